// What is wrong with a request that the learner wrote, when the service that refused it is known to work.
import { isRecord, lines, show } from './failure.ts';

const COLLECTION = '/api/courses';

export const isCollection = (path: string) => /^\/api\/courses\/?(\?.*)?$/.test(path);

/** The id in the path of one course. */
export const idIn = (path: string) => /^\/api\/courses\/([^/?]+)\/?(\?.*)?$/.exec(path)?.[1];

/** Why a method and a path lead to no route, if the path itself shows it. */
export function slipInPath(method: string, path: string): string | undefined {
  if (path.split(COLLECTION).length > 2)
    return `Its path has ${COLLECTION} twice. \`Location\` is the whole path of the course, so put no path before it.`;
  if (path.startsWith('//')) return 'Its path starts with two slashes.';
  if (isCollection(path))
    return /^(PUT|PATCH|DELETE)$/.test(method)
      ? `A ${method} goes to one course, at ${COLLECTION}/ and its id. This path has no id.`
      : undefined;
  if (idIn(path))
    return method === 'POST' ? `A POST goes to ${COLLECTION}, with no id. A PUT replaces a course.` : undefined;
  return `The service has nothing at ${show(path)}. The courses are at ${COLLECTION}, and each one at ${COLLECTION}/ and its id.`;
}

/** A path with its id cut short, so that a row of a list fits on a line. */
export const shortPath = (path: string) => path.replace(/([\da-f]{8})-[\da-f-]{27}/g, '$1…').slice(0, 50);

/** The fields that a validation problem names, each with its first message. */
export function refusedFields(problem: unknown): [field: string, message: string][] {
  const errors = isRecord(problem) && isRecord(problem.errors) ? Object.entries(problem.errors) : [];
  return errors.map(([field, messages]) => [field, String([messages].flat()[0]).slice(0, 200)]);
}

/** What the validator said, beside what the request had sent for each field. */
export function describeRefusedFields(problem: unknown, sent: unknown): string | undefined {
  const refused = refusedFields(problem);
  if (refused.length === 0) return undefined;
  const lead = 'The validator refused the course in it.';
  if (!isRecord(sent)) return `${lead} A course is a JSON object, and this is ${show(sent, 40)}.`;

  const names = (fields: string[]) => fields.map((field) => `\`${field}\``).join(', ');
  const missing = refused.map(([field]) => field).filter((field) => /^\w+$/.test(field) && !(field in sent));
  return lines(
    lead,
    ...refused
      .filter(([field]) => !missing.includes(field))
      .map(([field, message]) => (field in sent ? `\`${field}\` is ${show(sent[field], 40)}: ${message}` : message)),
    missing.length > 0 && `It lacks ${names(missing)}, and has ${names(Object.keys(sent).slice(0, 8)) || 'no field'}.`,
  );
}
