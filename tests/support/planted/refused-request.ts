// Why the correct service refused a request of the learner's test.
import { parseJson } from '../../../scripts/http-file/send.ts';
import { isRecord, lines, show } from '../failure.ts';
import { describeRefusedFields, idIn, slipInPath } from '../request-slips.ts';
import { nameOf, originOf, placeMatching } from './findings.ts';
import type { Finding, NotedRequest } from './notes.ts';

const AT_LOCATION = "The course is at `headers.location` of the POST's response.";
const TOKEN =
  "Writes need an admin's token. Give `createApp` the options `jwt` and `environment: 'development'`, and fetch one from POST /dev/token.";

export function misreadHeader(): Finding | undefined {
  const capital = placeMatching(/\.headers?(\.|\[['"])Location\b/);
  if (capital) return { text: 'In supertest, header names are in lower case: `headers.location`.', place: capital };
  const elsewhere = placeMatching(/\.body\.[lL]ocation\b|\.headers\.get\(|(?<!\.headers?\??)\.[lL]ocation\b/);
  return elsewhere && { text: 'The `Location` header of a response is `headers.location`.', place: elsewhere };
}

function whyUnread({ body, type = '' }: NotedRequest): string | undefined {
  if (body === undefined) return 'It had no body. Give the course to `.send(course)`.';
  if (!type.includes('json'))
    return `Its body was sent as ${type || 'text'}, and not as JSON. Give \`.send(…)\` the object itself, and supertest sends JSON.`;
  return undefined;
}

/** Both the path and the body of a request are often in a variable, and the slip is where that is set. */
const PATH_VARIABLE = /\.(?:get|post|put|patch|delete)\((\w+)[ !)]/;
const BODY_VARIABLE = /\.send\((\w+)\)/;

function tracedBack(request: NotedRequest, text: string, variable: RegExp): Finding {
  const origin = originOf(request, variable);
  return { text: lines(text, origin?.text), place: origin?.place ?? request.place };
}

/** Why a request to the path of one course found nothing there. */
function whyNotFound(request: NotedRequest, id: string, earlier: NotedRequest[], lead: string): Finding {
  const { method, place, repository } = request;
  const created = earlier.find(({ answer }) => answer?.status === 201 && answer.text.includes(`"${id}"`));
  if (!created) {
    const reason = id.includes('${')
      ? 'Its path has a placeholder in it as text. Placeholders work only between backticks.'
      : `No course that the test created has the id ${show(id)}. ${AT_LOCATION}`;
    return tracedBack(request, `${lead} ${reason}`, PATH_VARIABLE);
  }
  if (created.repository !== repository)
    return {
      text: `${lead} ${nameOf(created)} created that course in another app. Each new repository starts empty, so send both requests to one app.`,
      place,
    };
  const deleted = earlier.find(
    (each) => each.method === 'DELETE' && each.answer?.status === 204 && idIn(each.path ?? '') === id,
  );
  if (deleted) return { text: `${lead} ${nameOf(deleted)} had already deleted that course.`, place };
  const reason = method === 'PATCH' ? ' The service has no route for PATCH. A PUT replaces a course.' : '';
  return { text: lead + reason, place };
}

/** For a path that is empty, or was made from a value that is missing. */
function whyNoPath(request: NotedRequest, earlier: NotedRequest[]): Finding {
  const { path } = request;
  const lead = `${nameOf(request)} has ${path === undefined ? 'no string as its path' : `the path ${show(path)}`}.`;
  const post = earlier.findLast(({ method, path }) => method === 'POST' && path !== '/dev/token');
  const refusedPost =
    post?.answer && post.answer.status >= 400 && whyRefused(post, earlier.slice(0, earlier.indexOf(post)));
  const cause = refusedPost || (post && misreadHeader());
  if (cause) return { text: `${lead} ${cause.text}`, place: cause.place };
  return tracedBack(request, post?.answer?.location ? `${lead} ${AT_LOCATION}` : lead, PATH_VARIABLE);
}

/** `earlier` holds the requests before this one, those of earlier tests too. */
export function whyRefused(request: NotedRequest, earlier: NotedRequest[]): Finding | undefined {
  const { method, path, place, answer } = request;
  if (!path || /undefined|\[object/.test(path)) return whyNoPath(request, earlier);
  if (!path.startsWith('/')) {
    const isId = earlier.some(({ answer }) => answer?.location?.endsWith(`/${path}`) && !path.includes('/'));
    const reason = isId ? `That is only the id. ${AT_LOCATION}` : 'A path starts with a slash, and has no host.';
    return tracedBack(request, `${nameOf(request)} has the path ${show(path)}. ${reason}`, PATH_VARIABLE);
  }
  if (!answer) return undefined;

  const lead = `${nameOf(request)} was answered with ${answer.status}.`;
  if (answer.status === 401 || answer.status === 403) return { text: `${lead} ${TOKEN}`, place };
  if (answer.status === 404 || answer.status === 405) {
    const [slip, id] = [slipInPath(method, path), idIn(path)];
    if (!slip) return id ? whyNotFound(request, id, earlier, lead) : undefined;
    return id ? { text: `${lead} ${slip}`, place } : tracedBack(request, `${lead} ${slip}`, PATH_VARIABLE);
  }
  const problem = parseJson(answer.text);
  const isWrite = /^(POST|PUT)$/.test(method) && (answer.status === 400 || answer.status === 415);
  const unread = isWrite && whyUnread(request);
  if (unread) return { text: `${lead} ${unread}`, place };
  const fields = isWrite && describeRefusedFields(problem, parseJson(request.body ?? ''));
  if (fields) return tracedBack(request, `${lead} ${fields}`, BODY_VARIABLE);
  return isRecord(problem) && typeof problem.detail === 'string'
    ? { text: `${lead} ${problem.detail}`, place }
    : undefined;
}
