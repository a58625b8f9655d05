import { setTimeout } from 'node:timers/promises';
import { expectSetting, refusalOf, waysToSet } from '../support/configuration.ts';
import { lines, show } from '../support/failure.ts';
import { aCourse, aFault, alreadyTrue, describe, eventually, expect, intercepted, test } from '../support/index.ts';
import { documented } from '../support/openapi.ts';
import { atRound, INTERVAL_MS, mentions, Publisher } from '../support/publisher.ts';
import { Server } from '../support/server.ts';
import { expectCleanExit, untilNotReady } from '../support/shutdown.ts';
import { expectBusyPortToStopIt } from '../support/start-up.ts';

const OVERDUE = '2020-01-01T00:00:00.000Z';

const LOGGED = 'Each course that is published must be in the log, with its id or title.';
const SHOWN = 'A course needs `publishAt`. In a response it is ISO text, or `null`.';

/** Follows `publishAt` from a request, through the repository, to the response. */
function whereItIsLost({ calls = [] }, sent) {
  const write = calls.find(({ name }) => /^courses\.(add|replace)$/.test(name));
  if (!write || !sent) return undefined;
  const request = write.args.find((each) => typeof each === 'object');
  if (!request?.publishAt)
    return `It did not reach \`${write.name}\`. A schema drops the fields that it does not name.`;
  if (!(request.publishAt instanceof Date))
    return `\`${write.name}\` was given no \`Date\` for it. \`instantSchema\` gives one.`;
  if (Number(write.result?.publishAt) !== Number(request.publishAt))
    return `\`${write.name}\` was given it, and did not store it.`;
  return 'The repository has stored it, so it gets lost on the way to the response, which `toCourseResponse` makes.';
}

async function scheduled(api, publishAt) {
  const response = await api.post('/api/courses', aCourse({ publishAt }));
  expect(response).toHaveStatus(201, { 400: '`publishAt` is a moment or `null`, and may be left out.' });
  expect(response.body.publishAt, lines(SHOWN, whereItIsLost(response, publishAt))).toBe(publishAt ?? null);
  return { ...response.body, path: `/api/courses/${response.body.id}` };
}

const statusOf = async (api, { path }) => (await api.get(path)).body.status;

describe('10.4 Publish on schedule', () => {
  test('publishAt can be set, changed and cleared', async ({ api, courses }) => {
    const { id, path } = await scheduled(api, atRound(5));
    await scheduled(api, null);
    const stored = 'A PUT or a patch with a new `publishAt` must store it.';
    const zoned = 'A moment can be in any time zone, which `instantSchema` takes care of.';
    const changes = [
      [
        'patch',
        { level: 'advanced' },
        atRound(5),
        "A patch that leaves `publishAt` out must keep it, so the field can have no default in the patch's schema.",
      ],
      ['patch', { publishAt: atRound(9) }, atRound(9), stored],
      ['patch', { publishAt: null }, null, 'In a patch, `null` clears `publishAt`.'],
      ['put', aCourse({ publishAt: atRound(7) }), atRound(7), stored],
      ['put', aCourse(), null, 'PUT replaces in full, so `publishAt` needs the default `null`.'],
      ['patch', { publishAt: '2100-01-01T02:00:00+02:00' }, atRound(0), zoned],
      ['put', aCourse({ publishAt: '2100-01-01T02:00:00+02:00' }), atRound(0), zoned],
      ['put', aCourse({ publishAt: null }), null, 'In a PUT, `null` clears `publishAt`.'],
    ];

    for (const [method, body, expected, advice] of changes) {
      const response = await api[method](path, body);
      expect(response).toHaveStatus('2xx', { 400: advice });
      const lost = whereItIsLost(response, body.publishAt);
      expect((await api.get(path)).body.publishAt, lines(advice, lost)).toBe(expected);
      const { publishAt = null } = await courses.find(id);
      expect(publishAt, 'The repository holds `publishAt` as a `Date`.').toEqual(expected && new Date(expected));
    }
  });

  test('a publishAt that is no moment is refused, and every answer shows the field', async ({ api, courses }) => {
    const { path } = await scheduled(api, atRound(1));
    const advice = 'This `publishAt` is not a date with a time and a zone, which `instantSchema` demands.';

    for (const [method, url] of Object.entries({ post: '/api/courses', put: path, patch: path })) {
      for (const publishAt of ['tomorrow', '2030-01-31T09:00:00', true]) {
        const response = await api[method](url, aCourse({ publishAt }));
        expect(response).toBeValidationProblem(['publishAt'], { 200: advice, 201: advice, 204: advice });
      }
    }

    await courses.add(aCourse());
    const list = await api.get('/api/courses');
    const shown = list.body.map(({ publishAt }) => publishAt);
    expect(shown, 'In a response, `publishAt` is ISO text, or `null` if the course has none.').toEqual([
      atRound(1),
      null,
    ]);
    await (await documented(api, 'GET /api/courses')).expectToDescribe(list);
  });

  test('publishDue publishes each draft that is due, and nothing else', async ({ api, courses }) => {
    const now = new Date(atRound(1));
    const add = async (publishAt, ...moves) => {
      const { id, path } = await scheduled(api, publishAt);
      for (const move of moves) await api.post(`${path}/${move}`);
      return courses.find(id);
    };
    const due = [await add(OVERDUE), await add(atRound(1))];
    const others = {
      'This course is not due yet.': await add(new Date(now.getTime() + 1).toISOString()),
      'A course with no `publishAt` is never due. In JavaScript, `null <= now` is true.': await add(undefined),
      'Only a draft can be published, and this course is published already.': await add(OVERDUE, 'publish'),
      'Only a draft can be published, and this course is archived.': await add(OVERDUE, 'publish', 'archive'),
    };
    expect(typeof courses.publishDue, 'The repository needs the method `publishDue(now)`.').toBe('function');
    const setUp = Date.now();
    await eventually(() => Date.now() > setUp, 'The time stands still.');

    const given = await courses.publishDue(now);

    for (const [advice, course] of Object.entries(others))
      expect(await courses.find(course.id), advice).toEqual(course);
    for (const { id, title, createdAt, updatedAt } of due) {
      const stored = await courses.find(id);
      expect(stored.status, '`publishDue` publishes each draft whose `publishAt` is `now` or earlier.').toBe(
        'published',
      );
      expect(stored, 'Publishing must leave the rest of the course as it is.').toMatchObject({ title, createdAt });
      expect(stored.updatedAt > updatedAt, '`publishDue` must move `updatedAt` on, as any change does.').toBe(true);
      expect(given, '`publishDue` gives the courses that it has published, as they are now.').toContainEqual(stored);
    }
    expect(given.length, '`publishDue` gives only the courses that it has published.').toBe(due.length);
  });

  test('each round publishes what is due by the clock, and logs each such course', async ({ api, courses }) => {
    const all = [];
    for (const round of [0, 1, 1, 2]) all.push({ round, ...(await scheduled(api, atRound(round))) });
    const publisher = await Publisher.start(courses);

    for (const round of [0, 1, 2]) {
      const log = JSON.stringify(publisher.log.lines);
      for (const course of all) {
        const isDue = course.round <= round;
        const advice = lines(
          `By the clock, this course is ${isDue ? 'due' : 'not due yet'}.`,
          publisher.describeRound(),
        );
        expect(await statusOf(api, course), advice).toBe(isDue ? 'published' : 'draft');
        if (isDue) expect(mentions(log, course), `${LOGGED} The log has ${show(publisher.log.lines, 200)}.`).toBe(true);
      }
      await publisher.nextRound();
    }
    expect(publisher.log.errors(), 'No round has failed, so nothing may be logged as an error.').toEqual([]);
  });

  test('a failed round is logged, and the next one runs', async ({ api, courses }) => {
    const course = await scheduled(api, atRound(1));
    let fault = aFault();
    const publisher = await Publisher.start(intercepted(courses, () => fault && Promise.reject(fault)));

    for (const next of [aFault(), aFault(), undefined]) {
      const logged = JSON.stringify(publisher.log.errors().map(({ err }) => err));
      const rule = 'A round that fails must be logged as an error, with the error under the key `err`.';
      expect(logged, `${rule} The log has ${show(publisher.log.lines, 200)}.`).toContain(fault.place);
      fault = next;
      await publisher.nextRound();
    }

    expect(await statusOf(api, course), 'The round after the failure must catch up.').toBe('published');
  });

  test('rounds never overlap, and it stops as soon as the signal is aborted', async ({ courses }) => {
    const waiting = [];
    const asleep = await Publisher.start(courses);
    const busy = await Publisher.launch(intercepted(courses, () => new Promise((resolve) => waiting.push(resolve))));
    await eventually(() => waiting.length > 0, 'The publisher must begin with a round.', 500);
    busy.clock.advance(INTERVAL_MS);
    await setTimeout(1);
    expect(waiting.length, 'A round began while the last one was still waiting for the repository.').toBe(1);

    for (const publisher of [asleep, busy]) {
      publisher.stop.abort();
      await eventually(
        () => waiting.shift()?.() ?? publisher.end,
        () =>
          lines(
            'The signal was aborted, and the publisher did not stop.',
            publisher.clock.hasSleptWithoutSignal
              ? '`clock.sleep` was called without the signal, so nothing could wake it.'
              : 'Its loop must end when `signal.aborted` is true.',
          ),
        500,
      );
      expect(publisher.end, 'Being stopped is no error.').toBe('It returned.');
    }
  });

  test('the interval is any number above 0, and 10 by default', async () => {
    const name = 'publishing.intervalSeconds';

    await expectSetting(name, {}, 10, `\`${name}\` must default to 10.`);
    for (const value of [0.001, 86_400]) {
      for (const [way, sources] of waysToSet(name, value))
        await expectSetting(name, sources, value, `\`${name}\` must take ${value} from ${way}.`);
    }
    for (const value of [0, -1]) {
      const refusal = await refusalOf({ args: [`--${name}=${value}`] });
      expect(refusal, `\`${name}\` must be above 0, so ${value} must be refused.`).toBeDefined();
    }
  });

  test('it runs in the real service, at its interval, until the shutdown signal', async ({ api }) => {
    await scheduled(api, OVERDUE);
    const start = (interval, drain) =>
      Server.start({
        args: [`--publishing.intervalSeconds=${interval}`, `--shutdown.drainSeconds=${drain}`, '--logging.level=debug'],
      });
    const [fast, slow] = await Promise.all([start(0.02, 600), start(100, 0)]);

    const first = await scheduled(fast.api, OVERDUE);
    await eventually(
      async () => (await statusOf(fast.api, first)) === 'published',
      "This course is overdue, and the real service has not published it. src/server.ts must run the publisher while it serves, on the app's repository, every `publishing.intervalSeconds`.",
    );
    const isItsLine = (line) => mentions(line, first) && !line.includes('/api/courses');
    await eventually(
      () => fast.output().split('\n').some(isItsLine),
      "The real service has published this course, and its log does not say so. The publisher must write to the service's logger.",
    );

    fast.signal('SIGTERM');
    await untilNotReady(fast);
    const [tooLate, tooSoon] = [await scheduled(fast.api, OVERDUE), await scheduled(slow.api, OVERDUE)];
    // Nothing may happen in this time, so a slow machine cannot fail for it.
    await setTimeout(250);
    expect(
      await statusOf(slow.api, tooSoon),
      'The interval is 100 s, and a round came sooner. `intervalMs` is in milliseconds.',
    ).toBe('draft');
    const giveSignal = 'The publisher must stop on the signal that shuts the server down.';
    expect(await statusOf(fast.api, tooLate), `It went on publishing after SIGTERM. ${giveSignal}`).toBe('draft');

    slow.signal('SIGINT');
    await expectCleanExit(slow, 'After SIGINT, the process did not end.');
  });

  test('a busy port still stops start-up', alreadyTrue, () =>
    expectBusyPortToStopIt('The publisher must not run unless the service is listening.'),
  );
});
