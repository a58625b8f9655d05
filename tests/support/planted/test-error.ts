// Words an error that the learner's test threw by itself, whatever its requests did.
import { stripVTControlCharacters } from 'node:util';
import type { TestError } from 'vitest';
import type { Place } from '../../../scripts/files/code-frame.ts';
import { lines } from '../failure.ts';
import { causeInImports, describeRefusedFile } from '../link/thrown-at-load.ts';
import { importsIn } from '../near-miss/import-statements.ts';
import { textOf } from '../near-miss/listing.ts';
import { inWorkspace, settings } from '../settings.ts';
import { placeIn } from '../thrown.ts';
import { APP_FOR_SUPERTEST, late, shown, WITH_REPOSITORY } from './findings.ts';
import { LEARNER_TEST } from './names.ts';
import type { Notes } from './notes.ts';

/** What these errors mean when a test throws them. */
const MEANINGS: [RegExp, string][] = [
  [/^(test|it|describe|expect|(before|after)(Each|All)) is not defined/, "Import that name from 'vitest'."],
  [/^(request|supertest) is not defined/, "Import it: `import request from 'supertest'`."],
  [/app\.address is not a function|\(reading 'address'\)/, `supertest did not get an app. Write ${APP_FOR_SUPERTEST}.`],
  [/^Cannot destructure property 'courses'/, `\`createApp\` got no options. ${WITH_REPOSITORY}`],
  [
    /^argument handler (is required|must be a function)/,
    'On the Express app itself, this method adds a route. Send requests through supertest: `request(app)`.',
  ],
  [/^default\.(get|post|put|delete) is not a function/, `Give supertest the app first: ${APP_FOR_SUPERTEST}.`],
  [
    /^Cannot read properties of undefined \(reading '(post|put|delete)'\)/,
    'The value before the marked method is undefined. It has to be what `request(app)` returns.',
  ],
  [/\.json is not a function/, 'In supertest, the parsed JSON of a response is its `body`.'],
  [/^done\(\) callback/, 'Vitest has no `done`. Make the test `async`, and `await` each request.'],
];

export function placeOf({ stack, stacks }: TestError): Place | undefined {
  const prefix = inWorkspace('tests/');
  const frame = stacks?.find(({ file }) => file.startsWith(prefix));
  return frame ? { ...frame, file: `tests/${frame.file.slice(prefix.length).replace(/\?.*/, '')}` } : placeIn(stack);
}

/** Without the names that Vitest gives to imports. */
export function messageOf({ message }: TestError): string {
  return stripVTControlCharacters(message)
    .replace(/\(0\s*,\s*__vite_ssr_import_\d+__\.(\w+)\)|__vite_ssr_import_\d+__\.(\w+)/g, '$1$2')
    .replace(/(\(0\s*,\s*)?__vite_ssr_import_\d+__\)?/g, 'The import')
    .slice(0, 400);
}

export function meaningOf(error: TestError, place: Place | undefined): string | undefined {
  const message = messageOf(error);
  const imports = importsIn(textOf(settings.workspace, LEARNER_TEST));
  const inBraces = imports.find(({ from, name }) => from === 'supertest' && message === `${name} is not a function`);
  if (inBraces)
    return `Line ${inBraces.line} imports it in braces. Write \`import ${inBraces.local} from 'supertest'\`.`;
  const meaning = MEANINGS.find(([pattern]) => pattern.test(message))?.[1];
  return meaning ?? (place && causeInImports(settings.workspace, error.message, place));
}

export function describeLoadError(error: TestError): string {
  const place = placeOf(error);
  const text = `${LEARNER_TEST} does not load: ${lines(messageOf(error), meaningOf(error, place))}`;
  return describeRefusedFile(settings.workspace, error.message) ?? shown({ text, place });
}

/** A crash that is the test's own doing, and not the service's. */
export function describeCrash(message: string, notes: Notes): string {
  const { listening } = notes;
  if (listening && message.includes('EADDRINUSE')) {
    const advice = 'A test needs no `listen`: give the app to supertest, which opens a free port by itself.';
    return shown({
      text: `Port ${listening.port} is in use when your test opens it. ${advice}`,
      place: listening.place,
    });
  }
  const unawaited = /done\(\) callback|expected /.test(message) && late(notes);
  return unawaited ? shown(unawaited) : message;
}
