// Finds the learner's lines that a failure is about, by what they name. These are observations, and claim no cause.
import { codeFrame, type Place } from '../../../scripts/files/code-frame.ts';
import { codeIn } from '../../../scripts/workspace/fingerprint.ts';
import { settings } from '../settings.ts';
import { codeAt, isOfTask, isWrittenByLearner, linesOf } from './authorship.ts';
import { pathPlaceOf } from './names.ts';
import type { Journey } from './path.ts';

/** The lines of code in the task's files that the lab did not hand out. */
function learnersLines(): Place[] {
  const files = [...codeIn(settings.workspace)]
    .map(([file]) => file)
    .filter((file) => /^src\/.*\.ts$/.test(file) && isOfTask(file));
  return files
    .flatMap((file) => linesOf(file).map((_code, index) => ({ file, line: index + 1 })))
    .filter((place) => isWrittenByLearner(place) && !/^(\/\/|\/?\*|import )/.test(codeAt(place)));
}

const HEADERS = /\b(Allow|Deprecation|Link|Location|Retry-After|Sunset|Vary|X-Total-Count|Content-Disposition)\b/;

/** The value is there, and is wrong. One that is missing was lost on some other line. */
const WRONG_VALUE =
  /^ {2}Found +(?!undefined)|` is wrong|must be refused|was refused because|must come out|` must take/m;

/** The line that sets the first field or header which a failure names, if there is just one such line. */
export function whereSet(message: string): string | undefined {
  const [first = ''] = message.split('\n');
  const field = /`(?:\w+\.)*([a-z]\w+)`/.exec(first)?.[1];
  const name = field ?? HEADERS.exec(first)?.[1];
  // A header is put together from parts, so a failure that names one of them is about another line.
  if (!name || !WRONG_VALUE.test(message) || (!field && message.includes('`'))) return undefined;

  const sets = field
    ? new RegExp(`(?<![\\w?])(?<!\\? [\\w.]*)${name}(:(?! (string|number|boolean|[A-Z]\\w*(\\[\\])?)[;,) ])| =) `)
    : new RegExp(`(set|setHeader|append|header)\\(['"]${name}['"],|[{,] ['"]?${name}['"]?:`, 'i');
  const found = learnersLines().filter((place) => sets.test(codeAt(place)));
  // A schema of the same field only describes it, unless the schema is all there is.
  const plain = found.filter((place) => !/\bz\./.test(codeAt(place)));
  const [place, other] = plain.length > 0 ? plain : found;
  return place && !other ? `Your code sets \`${name}\` here.\n\n${codeFrame(settings.workspace, place)}` : undefined;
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
