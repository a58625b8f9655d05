import { codeFrame, type Place } from '../../scripts/files/code-frame.ts';
import { lines, show } from './failure.ts';
import { settings } from './settings.ts';
import { codeAt, isWrittenByLearner, quotedAt } from './trace/authorship.ts';
import { learnersPlace, placesIn } from './trace/sites.ts';
import { aboutName } from './trace/unknown-names.ts';
import { withSourceNames } from './trace/values.ts';

/** Each message is matched with the line of code that threw after it, so that advice can depend on both. */
const ADVICE: [RegExp, string][] = [
  [
    /^function is not iterable.*\n.*endpoint\.(filters|onError)/,
    'A function stands where a list belongs. `filters` and `onError` are arrays: `filters: [validateCourse]`.',
  ],
  [
    /set property query|property 'query'/,
    'In Express 5, `req.query` is read-only. Keep the parsed query in a `requestSlot` instead.',
  ],
  [
    /Missing parameter name.*\*/,
    "In Express 5 a wildcard needs a name: write '/{*rest}', or use `app.use` with no path.",
  ],
  [
    /Unexpected [?(+[].* at index/,
    "Express 5 paths have no ?, + or ( ). Write an optional part in braces: '/courses{/:id}'.",
  ],
  [/Cannot set headers after/, 'The request was answered twice, or a header was set after its answer.'],
  [
    /undefined \(reading '(\w+)'\)\n.*\b_?res\s*\.\1\b/,
    '`res` is undefined here. A handler in a route group gets only `req`, and returns its answer, such as `ok(…)`.',
  ],
  [
    /^_?res\.\w+ is not a function\n[\s\S]*\(\s*_?res\b[^,)]*(,\s*_?req\b|\)\s*=>)/,
    'Express passes the request first and the response second, whatever the parameters are called.',
  ],
  [/api\.group is not a function/, '`api` must be what `createApi` gives. Look at what src/app.ts passes here.'],
  [
    /Input buffers must have the same byte length/,
    '`timingSafeEqual` needs two values of one length. Hashes of the two keys always have that.',
  ],
  [
    /Invalid character in header content/,
    'A header cannot hold a line break, or a letter outside Latin-1. Such text has to be encoded first.',
  ],
  [/invalid directive value/, 'To leave a directive out, set it to `null`.'],
];

/** The line to mark in a stack. A supplied file is marked only if the stack has nothing else. */
export function placeIn(stack: string | undefined): Place | undefined {
  const places = placesIn(stack);
  return learnersPlace(places) ?? places.find(({ file }) => file !== 'src/http/group.ts');
}

export function frameOf(stack: string | undefined): string | undefined {
  const place = placeIn(stack);
  return place && `\n${codeFrame(settings.workspace, place)}`;
}

interface Circumstances {
  /** One more sentence of evidence. */
  note?: string | false;
  /** The line to mark if the stack has none of the learner's. */
  fallback?: Place;
}

/** What is known about an error with this message and stack, and the learner's line. */
export function explainThrow(
  message: string,
  stack: string | undefined,
  { note, fallback }: Circumstances = {},
): string {
  const places = placesIn(stack);
  const [origin] = places;
  const marked = learnersPlace(places) ?? fallback ?? placeIn(stack);
  const code = [origin && codeAt(origin), fallback && codeAt(fallback)];
  const advice =
    ADVICE.find(([pattern]) => pattern.test([message, ...code].join('\n')))?.[1] ?? aboutName(message, origin);
  const isElsewhere = origin && marked && origin.file !== marked.file && origin.file !== 'src/http/group.ts';
  const isCallerOf = (place: Place) =>
    (place.file !== marked?.file || place.line !== marked.line) && isWrittenByLearner(place);
  const caller = marked && places.slice(places.indexOf(marked) + 1).find(isCallerOf);
  return lines(
    advice,
    note,
    isElsewhere && `It was thrown at ${origin.file}:${origin.line}, which your line below led to.`,
    caller && `The code below was called from ${quotedAt(caller)}`,
    marked && `\n${codeFrame(settings.workspace, marked)}`,
  );
}

/** What was thrown, what is known about it, and the learner's line. `lead` starts the first sentence. */
export function describeThrown(lead: string, thrown: unknown, circumstances: Circumstances = {}): string {
  if (!(thrown instanceof Error))
    return lines(`${lead} ${show(thrown)}, which is not an Error.`, explainThrow('', undefined, circumstances));
  const message = withSourceNames(thrown.message).slice(0, 600);
  return lines(`${lead} ${thrown.name}: ${message}`, explainThrow(message, thrown.stack, circumstances));
}
