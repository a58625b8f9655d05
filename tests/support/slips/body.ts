// What a body is, when it is not the course or the list that was expected.
import { parseJson } from '../../../scripts/http-file/send.ts';
import type { Response } from '../client.ts';
import type { StoredCourse } from '../data.ts';
import { isRecord } from '../failure.ts';

const isCourse = (value: unknown) => isRecord(value) && 'id' in value && 'title' in value;

export const idsOf = (items: unknown[]) => items.map((item) => (isRecord(item) ? item.id : undefined));

/** Whether the body lists just these courses, in this order. */
export function lists({ body }: Response, courses: StoredCourse[]): boolean {
  return Array.isArray(body) && idsOf(body).join() === idsOf(courses).join() && body.length === courses.length;
}

function describeWrapper(body: unknown, isWanted: (value: unknown) => boolean): string | undefined {
  const key = isRecord(body) && Object.keys(body).find((each) => isWanted(body[each]));
  return key ? `It is inside an object, under \`${key}\`. Send it with no braces around it.` : undefined;
}

function describeUnparsed({ text, body }: Response): string | undefined {
  if (text === '') return 'The body is empty, which is what sending `undefined`, or nothing, gives.';
  if (typeof body === 'string' && typeof parseJson(body) === 'object')
    return 'It was turned into JSON twice. `res.json` and `ok` take the value itself, with no `JSON.stringify`.';
  return undefined;
}

function describeUnasked({ reachedHandler, calls }: Response): string | undefined {
  return reachedHandler && calls.length === 0
    ? 'The repository was not asked during this request. The handler must call `list()` each time, on the repository that `createApp` was given.'
    : undefined;
}

/** The answer shows what was read, although the request went on to change it. */
function describeStale({ body, calls }: Response): string | undefined {
  const read = calls.find(({ name }) => name === 'courses.find');
  const write = calls.find(({ name }) => /^courses\.(replace|setStatus)$/.test(name));
  const shows = (course: unknown) =>
    isRecord(course) &&
    isRecord(body) &&
    ['title', 'description', 'level', 'durationMinutes', 'status'].every((field) => body[field] === course[field]);
  return write?.result && shows(read?.result) && !shows(write.result)
    ? `The answer shows the course as \`courses.find\` gave it, before the change. \`${write.name}\` gives back the changed one.`
    : undefined;
}

export function whyNoCourse(response: Response): string | undefined {
  const { body, headers } = response;
  if (headers.location?.includes('[object Object]'))
    return 'An object was written into Location. `created` takes the location first, and the body second.';
  if (Array.isArray(body) && body.some(isCourse))
    return 'The body is an array, and this answer must be the one course with nothing around it.';
  if (isRecord(body) && 'ok' in body && isCourse(body.value))
    return 'The body is the whole outcome. The course is its `value`.';
  if (isRecord(body) && 'title' in body && 'level' in body && !('id' in body) && !('createdAt' in body))
    return 'The body has no `id` and no `createdAt`, as a request has none. The repository gives back the whole course.';
  return describeStale(response) ?? describeWrapper(body, isCourse) ?? describeUnparsed(response);
}

export function whyNoArray(response: Response): string | undefined {
  return describeWrapper(response.body, Array.isArray) ?? describeUnasked(response) ?? describeUnparsed(response);
}

/** For an array whose items are not courses at all. */
export function describeItems(items: unknown[]): string | undefined {
  if (items.length === 0) return undefined;
  if (items.every((item) => item === null))
    return 'Each item is `null`, which is how JSON writes `undefined` or a function. A function given to `map` must return its value, and with braces around its body, that takes a `return`.';
  if (items.every((item) => isRecord(item) && Object.keys(item).length === 0))
    return 'Each item is {}, which is how JSON writes a promise. An `async` function given to `map` makes promises.';
  if (items.every(Array.isArray)) return 'The list is inside another array. Send it with no brackets around it.';
  if (items.every((item) => !isRecord(item))) return 'Each item must be a whole course, as a JSON object.';
  if (items.some(isCourse)) return undefined;
  const [first] = items;
  return isRecord(first)
    ? `Each item must be a course with all its public fields, and the first has only: ${Object.keys(first).join(', ')}.`
    : undefined;
}

/** How the courses that were listed relate to those that the repository gave for this request. */
export function describeChoice(response: Response, items: unknown[]): string | undefined {
  const found = idsOf(items);
  if (new Set(found).size < found.length) return 'It holds the same course more than once.';
  const given = response.calls.find(({ name }) => name === 'courses.list')?.result;
  if (!Array.isArray(given)) return describeUnasked(response);

  const stored = idsOf(given);
  if (found.some((id) => !stored.includes(id))) return 'It holds a course that `courses.list` did not give.';
  if (found.length === 0) return `\`courses.list\` gave ${stored.length}, and none of them reached the answer.`;
  if (stored.every((id) => found.includes(id)))
    return 'It holds every course that `courses.list` gave, so none was left out.';
  return undefined;
}
