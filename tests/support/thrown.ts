import { fileURLToPath } from 'node:url';
import { codeFrame, type Place } from '../../scripts/files/code-frame.ts';
import { withSlashes } from '../../scripts/files/paths.ts';
import { lines, show } from './failure.ts';
import { inWorkspace, settings } from './settings.ts';

const ADVICE: [RegExp, string][] = [
  [
    /^function is not iterable/,
    'A function stands where a list belongs. `filters` is an array: `filters: [validateCourse]`.',
  ],
  [
    /set property query|property 'query'/,
    'In Express 5, `req.query` is read-only. Keep the parsed query in a `requestSlot` instead.',
  ],
  [/Missing parameter name/, "In Express 5 a wildcard needs a name: write '/{*rest}', or use `app.use` with no path."],
  [
    /Unexpected [?(+[].* at index/,
    "Express 5 paths have no ?, + or ( ). Write an optional part in braces: '/courses{/:id}'.",
  ],
  [
    /Cannot set headers after/,
    'The request was answered twice. That usually means a missing `return` after the first answer.',
  ],
  [
    /\.(map|filter|find) is not a function|return value is not iterable|reading 'toISOString'/,
    'That usually means a missing `await`: the repository gives promises.',
  ],
  [
    /undefined \(reading '(json|status|send|sendStatus)'\)/,
    'A handler in a route group gets no `res`. It returns its answer, such as `ok(…)`.',
  ],
  [/undefined \(reading 'id'\)/, 'That usually means that no course was found, and the code went on as if one was.'],
  [
    /api\.group is not a function/,
    'That is the Express app, which has no groups. Pass `api` to `mapCourseRoutes` in src/app.ts.',
  ],
  [
    /no column named|no such (column|table)/,
    'Is the migration listed in src/database/migrations/index.ts, and does it add this?',
  ],
  [/invalid directive value/, 'To leave a directive out, set it to `null`.'],
  [/is not defined$/, 'That usually means a missing import, or a misspelt name.'],
];

const PLUMBING = /^src\/(http\/(group|request-slot|results|api|endpoint)|database\/(sqlite|postgres))\.ts$/;

/** The innermost place in a stack that is the learner's own. The starter's plumbing is rarely where the fault is. */
export function placeIn(stack: string | undefined): Place | undefined {
  const prefix = `${inWorkspace('.')}/`;
  const places = (stack ?? '').split('\n').flatMap((frame) => {
    const [, location = '', line, column] = /^\s+at (?:async )?(?:[^(/\\]*\()?(.+):(\d+):(\d+)\)?$/.exec(frame) ?? [];
    const path = withSlashes(location.startsWith('file://') ? fileURLToPath(location) : location).replace(
      /\?round=\d+$/,
      '',
    );
    const file = path.slice(prefix.length);
    return path.startsWith(prefix) && !file.includes('node_modules/')
      ? [{ file, line: Number(line), column: Number(column) }]
      : [];
  });
  return places.find(({ file }) => !PLUMBING.test(file)) ?? places.find(({ file }) => file !== 'src/http/group.ts');
}

export function frameOf(stack: string | undefined): string | undefined {
  const place = placeIn(stack);
  return place && `\n${codeFrame(settings.workspace, place)}`;
}

export function adviceFor(message: string): string | undefined {
  return ADVICE.find(([pattern]) => pattern.test(message))?.[1];
}

/** What was thrown, the likely reason, and the learner's line. `lead` starts the first sentence. */
export function describeThrown(lead: string, thrown: unknown): string {
  if (!(thrown instanceof Error)) return `${lead} ${show(thrown)}. It is not an Error, so there is no line to show.`;
  const message = thrown.message
    .replace(/\(0\s*,\s*__vite_ssr_import_\d+__\.(\w+)\)|__vite_ssr_import_\d+__\.(\w+)/g, '$1$2')
    .slice(0, 600);
  return lines(`${lead} ${thrown.name}: ${message}`, adviceFor(message), frameOf(thrown.stack));
}
