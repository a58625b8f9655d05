// Words a failure of the learner's test on the correct service. A cause is named only if the notes show it.
import type { TestError } from 'vitest';
import type { Place } from '../../../scripts/files/code-frame.ts';
import { lines } from '../failure.ts';
import { idIn, shortPath } from '../request-slips.ts';
import { inWorkspace } from '../settings.ts';
import { type Comparison, comparisonIn, oneLine, slipInMatcher } from './comparison.ts';
import {
  APP_FOR_SUPERTEST,
  codeAt,
  nameOf,
  placeMatching,
  sentToUrl,
  shown,
  unsent,
  WITH_REPOSITORY,
} from './findings.ts';
import { LEARNER_TEST, TEST_LIMIT_S } from './names.ts';
import type { Finding, NotedRequest, Notes } from './notes.ts';
import { misreadHeader, whyRefused } from './refused-request.ts';
import { meaningOf, messageOf, placeOf } from './test-error.ts';

const MOST_REQUESTS_SHOWN = 4;

/** The request that went wrong, which is not one whose refusal the test looks for. */
function suspectAmong(requests: NotedRequest[], comparison?: Comparison, place?: Place): NotedRequest | undefined {
  const compared = requests.findLast(({ answer }) => answer && String(answer.status) === comparison?.found);
  // A test that expects some other refusal of a course has sent an invalid one on purpose.
  if (compared?.answer?.status === 400 && /^(422|5\d\d)$/.test(comparison?.expected ?? '')) return undefined;
  if (compared?.answer && compared.answer.status >= 400) return compared;

  const isForeseen = ({ answer, place: from }: NotedRequest) =>
    from && place && codeAt(from, place.line).includes(String(answer?.status));
  const isSuspect = (request: NotedRequest) =>
    request.isSent && (!request.answer || !request.path || (request.answer.status >= 400 && !isForeseen(request)));
  return requests.slice(-2).findLast(isSuspect);
}

/** For an assertion about a status: whose status it saw. */
function whoseStatus(requests: NotedRequest[], { expected, found }: Comparison, place?: Place): string | undefined {
  if (found === 'undefined' && place && /\.body\.status\b/.test(codeAt(place)))
    return 'The status of a response is its own `status`, and not a field of its `body`.';
  const seen = requests.filter(({ answer }) => String(answer?.status) === found);
  const [request, last] = [seen.at(-1), requests.at(-1)];
  if (!request || !last || Number(found) >= 500) return undefined;
  if (request.body && expected === '400' && /^20[14]$/.test(found) && request === last)
    return `${nameOf(request)} sent a course that breaks no rule: ${oneLine(request.body)}`;
  const hasDeleted = requests.some(({ method, path }) => method === 'DELETE' && path === request.path);
  if (request === last && expected === '404' && found === '200' && idIn(request.path ?? '') && !hasDeleted)
    return `${nameOf(request)} still finds the course. This test had sent no DELETE to that path.`;
  if (request === last) return `${nameOf(request)} was answered with ${found}, which is right for that request.`;
  return seen.length === 1 && String(last.answer?.status) === expected
    ? `${nameOf(request)} was answered with ${found}. ${nameOf(last)} got the ${expected}, but this line does not look at its response.`
    : undefined;
}

/** For a list that has fewer or more courses than the test expects. */
function slipInList({ requests, passed }: Notes, message: string): string | undefined {
  const last = requests.at(-1);
  const list = last?.answer?.text ?? '';
  const created = requests.filter(({ answer }) => answer?.status === 201);
  const post = created.at(-1);
  if (list === '[]' && post && post.repository !== last?.repository)
    return `${nameOf(post)} created its course in another app. Each new repository starts empty, so send both requests to one app.`;

  const isAboutNumber = /to have a length of|to (deeply equal|strictly equal|match object) \[|^expected \d to /.test(
    message,
  );
  const leftOver = created.find(
    (request) =>
      requests.indexOf(request) < passed && list.includes(`"${request.answer?.location?.split('/').at(-1)}"`),
  );
  return isAboutNumber && leftOver && list.startsWith('[')
    ? `${nameOf(leftOver)}, in an earlier test, created a course that is still in this list.`
    : undefined;
}

function causeInRequests(error: TestError, notes: Notes, place: Place | undefined): Finding | undefined {
  const requests = notes.requests.slice(notes.passed);
  const message = messageOf(error);
  const comparison = comparisonIn(error);

  // supertest throws this before it has made a request that could be noted.
  const [, method] =
    (/"url(Object)?" argument/.test(message) && place && /\.(get|post|put|delete)\(/.exec(codeAt(place))) || [];
  if (method) return whyRefused({ method: method.toUpperCase(), place, isSent: false }, notes.requests);

  const isAssertion = error.name === 'AssertionError' || message.startsWith('expected ');
  const readsNothing =
    /^Cannot read properties of undefined/.test(message) && !(place && /^\s*\.|\.send\(/.test(codeAt(place)));
  const forgotten = requests.find(({ isSent }) => !isSent);
  const suspect = suspectAmong(requests, comparison, place);
  if (forgotten && (isAssertion || readsNothing || suspect)) return unsent(forgotten);
  if (suspect && !suspect.answer && suspect.origin) return sentToUrl(requests);

  const matcher = slipInMatcher(message, comparison, requests.at(-1));
  const isOwnError =
    error.name === 'ReferenceError' || /is not a function|^Invalid Chai|^expected Response/.test(message);
  const refused =
    suspect && !isOwnError && whyRefused(suspect, notes.requests.slice(0, notes.requests.indexOf(suspect)));
  if (refused && !(matcher && comparison?.found === String(suspect.answer?.status))) return refused;

  const header = misreadHeader();
  if (header && header.place?.line === place?.line) return header;
  const text =
    matcher ?? (comparison && whoseStatus(requests, comparison, place)) ?? (isAssertion && slipInList(notes, message));
  return text ? { text, place } : undefined;
}

function describeTimeout(requests: NotedRequest[], place: Place | undefined): Finding {
  const lead = `It did not finish in ${TEST_LIMIT_S} s.`;
  const waiting = requests.find(({ isSent, answer }) => isSent && !answer);
  if (waiting) return { text: `${lead} ${nameOf(waiting)} was never answered.`, place: waiting.place };
  const last = requests.findLast(({ answer }) => answer);
  const next = last?.place?.file === LEARNER_TEST ? placeMatching(/\bawait\b/, last.place.line) : undefined;
  if (last && next && /new Promise|setTimeout/.test(codeAt(next)))
    return {
      text: `${lead} ${nameOf(last)} was answered, and the next \`await\` is on line ${next.line}.`,
      place: next,
    };
  const since = last
    ? `${nameOf(last)} was answered, and the test was waiting for something after that.`
    : 'It was not waiting for a request.';
  return { text: `${lead} ${since}`, place: last?.place ?? place };
}

/** A test whose app cannot work fails in many ways, and this is the cause of them all. */
function slipInApp({ gotFactory, withoutRepository, requests }: Notes, error: TestError): Finding | undefined {
  if (gotFactory)
    return {
      text: `supertest got the function \`createApp\` itself, so nothing answers its requests. Call it, and pass the app that it returns: ${APP_FOR_SUPERTEST}.`,
      place: placeMatching(/(\(|=)\s*createApp\s*(\)|;|$)|=>\s*createApp\(/) ?? requests[0]?.place,
    };
  const hasBroken = requests.some(({ answer }) => answer?.status === 500) || error.stack?.includes(inWorkspace('src/'));
  if (!withoutRepository || !hasBroken) return undefined;
  return {
    ...withoutRepository,
    text: `The app that it builds has no repository. ${withoutRepository.text} ${WITH_REPOSITORY}`,
  };
}

function rowFor({ method, path, place, isSent, answer }: NotedRequest): string {
  const outcome = answer?.status ?? (isSent ? 'no answer' : 'never sent');
  return `  line ${place?.line ?? '?'}  ${method} ${path ? shortPath(path) : '(no path)'} → ${outcome}`;
}

export function describeFailure(error: TestError, notes: Notes): string {
  const inApp = slipInApp(notes, error);
  if (inApp) return shown(inApp);

  const requests = notes.requests.slice(notes.passed);
  const place = placeOf(error);
  if (/^(Test|Hook) timed out/.test(error.message)) return shown(describeTimeout(requests, place));

  const comparison = comparisonIn(error);
  const cause = causeInRequests(error, notes, place);
  const observed = comparison
    ? `On line ${place?.line ?? '?'}:\n  Expected  ${oneLine(comparison.expected)}\n  Found     ${oneLine(comparison.found)}`
    : `${place ? `On line ${place.line}: ` : ''}${messageOf(error)}`;
  const rows = requests.slice(-MOST_REQUESTS_SHOWN).map(rowFor);
  return lines(
    shown({ text: lines(observed, cause?.text ?? meaningOf(error, place)), place: cause?.place ?? place }),
    rows.length > 1 && lines('\nThe latest requests of that test:', ...rows),
  );
}
