// What the descriptions of the learner's test share: its text, and the slips that can explain both a failure and a pass.
import { codeFrame, type Place } from '../../../scripts/files/code-frame.ts';
import { lines } from '../failure.ts';
import { textOf } from '../near-miss/listing.ts';
import { settings } from '../settings.ts';
import { LEARNER_TEST } from './names.ts';
import type { Finding, NotedRequest, Notes } from './notes.ts';

export function shown({ text, place }: Finding): string {
  return lines(text, place && `\n${codeFrame(settings.workspace, place)}`);
}

export function codeAt({ file, line }: Place, lastLine = line): string {
  return textOf(settings.workspace, file)
    .split('\n')
    .slice(line - 1, lastLine)
    .join('\n');
}

/** The first line of the learner's test that matches, and is not a comment. The first `skipped` lines are left out. */
export function placeMatching(pattern: RegExp, skipped = 0): Place | undefined {
  const index = textOf(settings.workspace, LEARNER_TEST)
    .split('\n')
    .findIndex((text, at) => at >= skipped && !/^\s*\/\//.test(text) && pattern.test(text));
  return index < 0 ? undefined : { file: LEARNER_TEST, line: index + 1 };
}

/** The nearest line above a request that gives a value to the variable which `use` finds in the request's line. */
export function originOf({ place }: NotedRequest, use: RegExp): Finding | undefined {
  const [, name] = (place && use.exec(codeAt(place))) ?? [];
  if (!place || !name) return undefined;
  const assignment = new RegExp(`^\\s*((const|let|var) )?${name}\\s*(:[^=]+)?=[^=>]`);
  const above = codeAt({ ...place, line: 1 }, place.line).split('\n');
  const line = above.findLastIndex((text) => assignment.test(text)) + 1;
  return line > 0
    ? { text: `\`${name}\` gets a value on line ${line}.`, place: { file: place.file, line } }
    : undefined;
}

export const nameOf = ({ method, place }: NotedRequest) =>
  place ? `The ${method} on line ${place.line}` : `A ${method}`;

export function unsent(request: NotedRequest): Finding {
  const { place } = request;
  const readsTooEarly = place && /await (?!expect)[\w$.]+\(.*\)\.(body|status|headers)\b/.test(codeAt(place));
  const advice = readsTooEarly
    ? 'The `await` applies to the field, and not to the request. Add parentheses: `(await api.get(…)).body`.'
    : 'supertest sends a request only when you `await` it.';
  return { text: `${nameOf(request)} was never sent. ${advice}`, place };
}

export function late({ requests }: Notes): Finding | undefined {
  const request = requests.find(({ isLate }) => isLate);
  if (!request) return undefined;
  const advice = 'Make the test `async`, and `await` the request, in the place of `.then(…)`, `.end(…)` or `done`.';
  return {
    text: `${nameOf(request)} had no answer yet when its test ended, so the test could not judge it. ${advice}`,
    place: request.place,
  };
}

export const WITH_REPOSITORY = 'Write `createApp({ courses: new InMemoryCourseRepository() })`.';
export const APP_FOR_SUPERTEST = '`request(createApp({ courses: new InMemoryCourseRepository() }))`';

export function sentToUrl(requests: NotedRequest[]): Finding | undefined {
  const request = requests.find(({ origin }) => origin !== undefined);
  if (!request) return undefined;
  return {
    text: `The test sends its requests to ${request.origin}. Give supertest the app itself, and not a URL: ${APP_FOR_SUPERTEST}.`,
    place: placeMatching(/['"`](https?:\/\/|localhost|127\.0\.0\.1)/) ?? request.place,
  };
}
