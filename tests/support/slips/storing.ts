// Why the repository does not hold what a request should have stored, judged by the calls that it got.
import { isDeepStrictEqual } from 'node:util';
import type { Response } from '../client.ts';
import type { CourseRequest } from '../data.ts';
import { isRecord, show } from '../failure.ts';
import { describeWrongId } from './lookups.ts';

const FIELDS = ['title', 'description', 'level', 'durationMinutes'] as const;

interface Write {
  /** The body as the client sent it, if cleaning changes it. */
  raw?: object;
  /** The course as it was before the request. */
  before?: CourseRequest;
}

function isUnchanged(given: unknown, before: CourseRequest | undefined): boolean {
  return before !== undefined && isRecord(given) && FIELDS.every((field) => given[field] === before[field]);
}

function describeCourseGiven(name: string, given: unknown, { raw, before }: Write): string | undefined {
  if (!isRecord(given)) return `\`${name}\` was given ${show(given)}, where it takes a course.`;
  if ('success' in given && 'data' in given)
    return `\`${name}\` was given the whole result of \`safeParse\`. The cleaned course is its \`data\`.`;
  if ('get' in given && 'set' in given)
    return `\`${name}\` was given the slot itself. Its \`get(req)\` gives the course that is in it.`;
  const wrapper = Object.keys(given).find((key) => isRecord(given[key]) && 'title' in given[key]);
  if (wrapper) return `\`${name}\` was given an object that has the course inside it, under \`${wrapper}\`.`;

  const has = (fields: object) => Object.entries(fields).every(([key, value]) => isDeepStrictEqual(given[key], value));
  const isRaw = raw && has(raw) && ('title' in raw ? given.title !== String(raw.title).trim() : false);
  if (isRaw || (raw && isDeepStrictEqual(given, raw)))
    return `\`${name}\` was given the raw body. The cleaned course is the \`data\` that \`safeParse\` gives, which goes through the slot to the handler.`;
  if (isUnchanged(given, before))
    return `\`${name}\` was given the course as it was before. Where two objects are spread into one, the later one wins.`;
  const missing = FIELDS.filter((field) => given[field] === undefined);
  if (missing.length > 0) return `\`${name}\` was given a course without \`${missing.join('`, `')}\`.`;
  return undefined;
}

export function whyNotStored(response: Response, method: 'add' | 'replace', write: Write = {}): string | undefined {
  const name = `courses.${method}`;
  const calls = response.calls.filter((call) => call.name === name);
  const [call] = calls;
  if (!call) return describeUncalled(response, name);
  if (calls.length > 1 && method === 'add') return `\`${name}\` was called ${calls.length} times for this one request.`;
  const isAsRead = response.calls.some((each) => each.name === 'courses.find' && each.result === call.args[1]);
  if (method === 'replace' && isAsRead && isUnchanged(call.args[1], write.before))
    return `\`${name}\` was given the course just as \`courses.find\` gave it, with nothing from the request.`;
  return method === 'add'
    ? describeCourseGiven(name, call.args[0], write)
    : (describeWrongId(response) ?? describeCourseGiven(name, call.args[1], write));
}

export function whyNotRemoved(response: Response): string | undefined {
  const isCalled = response.calls.some(({ name }) => name === 'courses.remove');
  return isCalled ? describeWrongId(response) : describeUncalled(response, 'courses.remove');
}

function describeUncalled({ calls, reachedHandler }: Response, name: string): string {
  if (!reachedHandler) return "The request was answered before it reached the endpoint's handler.";
  const lead = `\`${name}\` was not called for this request.`;
  if (calls.some((call) => call.name === 'courses.add'))
    return `${lead} \`courses.add\` was, which makes a new course.`;
  const hasOnlyRead = calls.length > 0 && calls.every((call) => /\.(find|list)$/.test(call.name));
  return hasOnlyRead ? `${lead} The repository was only read, and what it gives is a copy.` : lead;
}

/** For a field that a task adds to the model, and that the answer to a POST lacks. */
export function whyFieldIsMissing({ calls, body }: Response, field: string): string | undefined {
  const stored = calls.find(({ name }) => name === 'courses.add')?.result;
  if (!isRecord(stored) || !isRecord(body) || body[field] !== undefined) return undefined;
  return stored[field] === undefined
    ? `The course that \`courses.add\` gave has no \`${field}\`.`
    : `The stored course has its \`${field}\`, and the answer does not. \`toCourseResponse\` names each field that is sent.`;
}
