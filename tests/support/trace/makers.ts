// Finds the learner's lines that a failure is about, although no request ran into them.
import type { Place } from '../../../scripts/files/code-frame.ts';
import { codeIn } from '../../../scripts/workspace/fingerprint.ts';
import { settings } from '../settings.ts';
import { codeAt, isOfTask, isWrittenByLearner, linesOf, quotedAt } from './authorship.ts';
import type { Journey } from './journey.ts';
import { pathPlaceOf } from './names.ts';

/** The lines of code in the task's files that the lab did not hand out. */
export function learnersLines(): Place[] {
  const files = [...codeIn(settings.workspace)]
    .map(([file]) => file)
    .filter((file) => /^src\/.*\.ts$/.test(file) && isOfTask(file));
  return files
    .flatMap((file) => linesOf(file).map((_code, index) => ({ file, line: index + 1 })))
    .filter((place) => isWrittenByLearner(place) && !/^(\/\/|\/?\*|import )/.test(codeAt(place)));
}

/** The line that gives a field its value or its schema, if there is just one such line. */
export function whereSet(field: string, { isSchema = false } = {}): string | undefined {
  if (!/^\w+$/.test(field)) return undefined;
  const sets = new RegExp(`(?<![\\w.])${field}(: (?!(string|number|boolean)\\b)| = )`);
  const [place, other] = learnersLines().filter(
    (each) =>
      sets.test(codeAt(each)) && /\bz\b|\.(trim|min|max|optional|default)\(.*,$/.test(codeAt(each)) === isSchema,
  );
  return place && !other ? `Your code for \`${field}\` is at ${quotedAt(place)}` : undefined;
}

/** A line that declares a route for this request, although the app has no route from that line. */
export function unusedRoute({ method, path, routes }: Journey): Place | undefined {
  const used = routes.flatMap(({ handler }) => pathPlaceOf(handler) ?? []);
  const wanted = path.split('/').filter(Boolean);
  const isId = (part = '') => /^[\da-f]{8}-/.test(part);
  const declaration = new RegExp(`\\.${method.toLowerCase()}\\(\\s*['"\`](/[^'"\`]*)['"\`],`);

  return learnersLines().find((place) => {
    const above = codeAt({ ...place, line: place.line - 1 });
    const parts = declaration
      .exec((above.endsWith('(') ? above : '') + codeAt(place))?.[1]
      ?.split('/')
      .filter(Boolean);
    if (!parts || used.some(({ file, line }) => file === place.file && line === place.line)) return false;
    // In a group or a router, the path is only the end of the address.
    if (parts.length === 0) return wanted.length > 0 && !isId(wanted.at(-1));
    const end = wanted.slice(-parts.length);
    return parts.every((part, index) => (part.startsWith(':') ? isId(end[index]) : part === end[index]));
  });
}
