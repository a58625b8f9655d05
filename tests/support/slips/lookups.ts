// Why a request for one course was answered as if the course were missing, or were there, judged by the repository's calls.
import type { Response } from '../client.ts';
import { isRecord, show } from '../failure.ts';

const callsById = ({ calls }: Response) => calls.filter(({ name }) => /^courses\.(find|replace|remove)$/.test(name));

/** The id that the request's path names. */
const idIn = ({ exchange }: Response) => exchange.request.path.split(/[/?]/)[3];

/** A call that was not given the id in the path. */
export function describeWrongId(response: Response): string | undefined {
  const id = idIn(response);
  const stray = callsById(response).find(({ args }) => args[0] !== id);
  if (!stray) return undefined;

  const [given, second] = stray.args;
  const lead = `\`${stray.name}\` was given ${typeof given === 'number' ? given : show(given, 60)} as the id`;
  if (second === id) return `\`${stray.name}\` takes the id first, and the course second. It was given them swapped.`;
  if (given === undefined || given === 'undefined')
    return `${lead}. The id is in \`req.params\`, under the name that follows the colon in the route's path.`;
  if (typeof given === 'number') return `${lead}. An id is text, so it must not be turned into a number.`;
  if (typeof given === 'function')
    return `\`${stray.name}\` was given a function. Unlike an array's \`find\`, it takes the id itself.`;
  if (isRecord(given)) return `${lead}. It takes the id alone, as text, and not an object.`;
  return `${lead}. It must get the id in the request's path, which is in \`req.params\`.`;
}

/** For a 404, when the course exists. */
export function whyNotFound(response: Response): string | undefined {
  const calls = callsById(response);
  const [hit, miss] = [calls.find(({ result }) => result), calls.findLast(({ result }) => !result)];
  const wrongId = describeWrongId(response);
  if (wrongId) return wrongId;
  if (calls.length === 0 && response.calls.some(({ name }) => name === 'courses.list'))
    return 'This course is among those that `courses.list` gave, so the code that looks through them missed it. `courses.find(id)` looks one up for you.';
  if (!hit) return 'A course with this id exists.';
  if (miss && hit.name === 'courses.remove')
    return `\`courses.remove\` removed the course. \`${miss.name}\` was called after that, and so found nothing.`;
  const gave = hit.result === true ? '`true`' : 'the course';
  return `\`${hit.name}\` gave ${gave}, and the answer was 404 all the same. Look at the condition that chooses the answer.`;
}

/** For a success, when no course has the id. */
export function whyFound(response: Response): string {
  const { status, text, body, calls } = response;
  const miss = callsById(response).find(({ result }) => !result);
  if (calls.some(({ name }) => name === 'courses.add'))
    return 'No course has this id, and `courses.add` was called. Only POST creates a course.';
  if (isRecord(body) && 'id' in body && 'title' in body)
    return 'No course has this id, and the answer shows one that has another. Only the whole id names a course.';
  if (status === 200 && (isRecord(body) || (body === undefined && text !== '')))
    return 'The answer has a body, but its status was not set before it was sent. `problem(404, …)` has both.';
  if (!miss) return 'No course has this id, so the answer must be a 404 problem.';

  const gave = `\`${miss.name}\` gave \`${String(miss.result)}\`, which means that no course has this id`;
  return `${gave}, and the answer was ${status} all the same. The answer must depend on that value.`;
}
