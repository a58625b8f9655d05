// Words why a planted bug got past the learner's test, from the requests that the test made.
import { parseJson } from '../../../scripts/http-file/send.ts';
import { isRecord, lines } from '../failure.ts';
import { idIn, isCollection } from '../request-slips.ts';
import { late, nameOf, placeMatching, sentToUrl, shown, unsent } from './findings.ts';
import { otherTestFile } from './missing-test.ts';
import type { Finding, NotedRequest, Notes } from './notes.ts';

type Test = (request: NotedRequest, earlier: NotedRequest[]) => boolean;

interface Witness {
  /** The methods of the requests that it takes to see the bug. */
  methods: string[];
  /** Whether the bug changes the answer to this request. */
  shows: Test;
  /** What is wrong with that answer. */
  effect: string;
  /** What to add, if no request shows the bug. */
  needs: string;
}

const got = (method: string, status: number) => (request: NotedRequest) =>
  request.method === method && request.answer?.status === status;

function readsAfter(method: string): Test {
  return (request, earlier) =>
    request.method === 'GET' &&
    earlier.some(
      (write) =>
        got(method, 204)(write) &&
        write.repository === request.repository &&
        (isCollection(request.path ?? '') || idIn(write.path ?? '') === idIn(request.path ?? '')),
    );
}

const invalidCourse = (status: number): Witness => ({
  methods: ['POST'],
  shows: got('POST', 400),
  effect: `is answered with ${status}, not 400`,
  needs: 'No POST of your test was answered with 400. Send a course that breaks a rule, and expect 400.',
});

/** By the name of the bug. */
const WITNESSES: Record<string, Witness> = {
  'POST answers 200 instead of 201': {
    methods: ['POST'],
    shows: got('POST', 201),
    effect: 'is answered with 200, not 201',
    needs: 'No POST of your test created a course. Create one, and expect 201.',
  },
  'Location leads to no course': {
    methods: ['GET'],
    shows: got('POST', 201),
    effect: 'gets a `Location` with the wrong id',
    needs: 'No POST of your test created a course. Create one, and read it at its `Location`.',
  },
  'the list stays empty': {
    methods: ['GET'],
    shows: ({ method, path = '', answer }) =>
      method === 'GET' && isCollection(path) && /^\[\s*\{/.test(answer?.text ?? ''),
    effect: 'gets an empty list',
    needs:
      'Your test never reads the list while a course is in it. After the POST, GET /api/courses and look for the course.',
  },
  'PUT answers 204 but changes nothing': {
    methods: ['PUT', 'GET'],
    // Once the course has been deleted, a read shows nothing of the PUT.
    shows: (request, earlier) => readsAfter('PUT')(request, earlier) && Boolean(request.answer?.text.includes('"id"')),
    effect: 'gets the course as it was before the PUT',
    needs: 'Your test never reads a course after a PUT has changed it. Send a PUT, then a GET, and expect the change.',
  },
  'DELETE answers 204 but removes nothing': {
    methods: ['DELETE', 'GET'],
    shows: readsAfter('DELETE'),
    effect: 'still finds the course',
    needs: 'Your test never reads a course after it has deleted it. Send a DELETE, then a GET, and expect 404.',
  },
  'a deleted course is answered with 500': {
    methods: ['GET'],
    shows: (request) => got('GET', 404)(request) && idIn(request.path ?? '') !== undefined,
    effect: 'is answered with 500, not 404',
    needs: 'No GET of your test was answered with 404. After the DELETE, GET that course, and expect 404.',
  },
  'an invalid course is answered with 500': invalidCourse(500),
  'an invalid course is answered with 201': invalidCourse(201),
};

/** An `expect(…)` that is a whole statement, or whose matcher is never called, can never fail. */
function idleExpect(after = 0, before = Number.POSITIVE_INFINITY): Finding | undefined {
  const place = placeMatching(/^\s*expect\((?!.*\)\s*\.\w+(\.\w+)*\().*(\);|\)(\.not)?\.to\w+;?)\s*$/, after);
  const advice = 'It needs a matcher that is called, as in `expect(response.status).toBe(201)`.';
  return place && place.line <= before ? { text: `This \`expect\` can never fail. ${advice}`, place } : undefined;
}

function skippedTests(): Finding | undefined {
  const only = placeMatching(/\b(test|it|describe)\.only\(/);
  if (only) return { text: 'With `.only` here, Vitest skips your other tests.', place: only };
  const skipped = placeMatching(/\b(test|it|describe)\.(skip|todo)\(.*(=>|function)/);
  return skipped && { text: 'Vitest does not run this test, because of its `.skip` or `.todo`.', place: skipped };
}

/** A PUT that sends the values which the course already has. */
function idlePut(requests: NotedRequest[]): Finding | undefined {
  const puts = requests.filter(got('PUT', 204));
  const changesNothing = ({ body = '', path = '' }: NotedRequest) => {
    const post = requests.find(({ answer }) => answer?.status === 201 && answer.text.includes(`"${idIn(path)}"`));
    const [stored, sent] = [parseJson(post?.answer?.text ?? ''), parseJson(body)];
    return isRecord(stored) && isRecord(sent) && Object.keys(sent).every((field) => sent[field] === stored[field]);
  };
  const [put] = puts;
  if (!put || !puts.every(changesNothing)) return undefined;
  return {
    text: `${nameOf(put)} sends the values that the course already has. Change one, such as the title.`,
    place: put.place,
  };
}

function findingFor(bug: string, notes: Notes): Finding | undefined {
  const { requests } = notes;
  const witness = WITNESSES[bug];
  if (!witness) return undefined;
  const seen = requests.find((request, index) => witness.shows(request, requests.slice(0, index)));
  if (!seen) {
    const forgotten = requests.find(({ isSent, method }) => !isSent && witness.methods.includes(method));
    if (forgotten) return unsent(forgotten);
    const aside = skippedTests() ?? otherTestFile();
    if (!aside) return late(notes) ?? { text: witness.needs };
    return {
      text: lines(aside.text, 'No test that ran sends the requests that would show this bug.'),
      place: aside.place,
    };
  }
  if (seen.isLate) return late({ ...notes, requests: [seen] });

  const line = seen.place?.line ?? 0;
  const next = requests.map(({ place }) => place?.line ?? 0).find((each) => each > line);
  const lead = `With this bug, ${nameOf(seen).replace(/^\w/, (letter) => letter.toLowerCase())} ${witness.effect}, and your test still passes.`;
  const slip = idleExpect(line - 1, next) ?? (bug.startsWith('PUT') ? idlePut(requests) : undefined);
  if (slip) return { text: `${lead} ${slip.text}`, place: slip.place };
  const advice = bug.startsWith('Location')
    ? 'Send a GET to `headers.location`, and expect the course.'
    : 'Expect something of that answer which would then be false.';
  return { text: `${lead} ${advice}`, place: seen.place };
}

export function describeMissedBug(bug: string, notes: Notes): string {
  const finding = findingFor(bug, notes);
  return lines(`This bug got through: ${bug}.`, finding && shown(finding));
}

/** For a test that no bug makes fail. */
export function describeBlindTest(notes: Notes): string {
  const { requests } = notes;
  const forgotten = requests.find(({ isSent }) => !isSent);
  const swallowing = placeMatching(/\bcatch\b/);
  const finding =
    late(notes) ??
    (forgotten && unsent(forgotten)) ??
    sentToUrl(requests) ??
    idleExpect() ??
    skippedTests() ??
    (requests.length === 0
      ? (otherTestFile() ?? {
          text: 'It sent no request through supertest. Send requests to an app from `createApp`, and `expect` something of each answer.',
        })
      : undefined) ??
    (requests.every(({ repository }) => repository === undefined)
      ? {
          text: 'None of its requests went straight to an app from `createApp`, which is where the check plants its bugs.',
          place: requests[0]?.place,
        }
      : undefined) ??
    (swallowing && {
      text: 'A failed `expect` throws an error. If this `catch` takes it, the test passes.',
      place: swallowing,
    }) ??
    findingFor('POST answers 200 instead of 201', notes);
  return lines('Your test passes on every broken service too.', finding && shown(finding));
}
