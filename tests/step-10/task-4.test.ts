import { onTestFinished } from 'vitest';
import { ManualClock } from '../support/clock.ts';
import { aCourse, aFault, describe, eventually, expect, intercepted, load, test } from '../support/index.ts';
import { aLog } from '../support/log.ts';
import { Server } from '../support/server.ts';

const MINUTE = 60_000;
const START = Date.UTC(2100, 0, 1);
const after = (minutes) => new Date(START + minutes * MINUTE).toISOString();

async function scheduled(api, publishAt) {
  const response = await api.post('/api/courses', aCourse({ publishAt }));
  expect(response).toHaveStatus(201);
  expect(
    response.body.publishAt,
    'A course needs `publishAt`: in the schema, the model, the repository and the response.',
  ).toBe(publishAt ?? null);
  return `/api/courses/${response.body.id}`;
}

const statusOf = async (api, path) => (await api.get(path)).body.status;

/** Runs the publisher, with a round each minute of a clock that only `pass` moves. */
async function publisherOn(courses) {
  const runPublisher = await load(
    'src/courses/publisher.ts',
    'runPublisher',
    'It takes `{ courses, clock, logger, intervalMs, signal }`.',
  );
  const [clock, log, stop] = [new ManualClock(START), aLog(), new AbortController()];
  onTestFinished(() => stop.abort());
  const publisher = { log, stop, end: undefined };
  Promise.resolve(runPublisher({ courses, clock, logger: log.logger, intervalMs: MINUTE, signal: stop.signal })).then(
    () => Object.assign(publisher, { end: 'It returned.' }),
    (error) => Object.assign(publisher, { end: `It threw ${error}.` }),
  );

  async function pass(minutes) {
    clock.advance(minutes * MINUTE);
    await eventually(
      () => clock.hasSleeper || publisher.end,
      'Between rounds, wait with `clock.sleep(intervalMs, signal)`.',
      500,
    );
    expect(
      publisher.end,
      `The publisher must run until it is stopped, also after a round has failed. ${publisher.end}`,
    ).toBeUndefined();
  }
  await pass(0);
  return Object.assign(publisher, { pass });
}

describe('10.4 Publish on schedule', () => {
  test('publishAt can be set, changed and cleared', async ({ api }) => {
    const path = await scheduled(api, after(5));
    const publishAt = async () => (await api.get(path)).body.publishAt;

    await api.patch(path, { level: 'advanced' });
    expect(
      await publishAt(),
      "A patch that leaves `publishAt` out must keep it. Take the default off it in the patch's schema.",
    ).toBe(after(5));
    await api.patch(path, { publishAt: after(9) });
    expect(await publishAt(), 'The new `publishAt` was not stored. `replace` names the fields that it keeps.').toBe(
      after(9),
    );
    await api.patch(path, { publishAt: null });
    expect(await publishAt(), 'In a patch, `null` clears `publishAt`.').toBe(null);
    await api.put(path, aCourse({ publishAt: after(7) }));
    await api.put(path, aCourse());
    expect(await publishAt(), 'PUT replaces in full, so `publishAt` needs the default `null`.').toBe(null);

    expect(await api.post('/api/courses', aCourse({ publishAt: 'tomorrow' }))).toBeValidationProblem(['publishAt']);
  });

  test('a draft goes live when its time has come, and no sooner', async ({ api, courses }) => {
    const [soon, later, never] = [
      await scheduled(api, after(1)),
      await scheduled(api, after(3)),
      await scheduled(api, undefined),
    ];
    const { pass } = await publisherOn(courses);
    expect(await statusOf(api, soon), 'This course is not due yet.').toBe('draft');

    await pass(1);

    expect(
      await statusOf(api, soon),
      'This course is due at exactly `clock.now()`. Ask the clock in each round, never `new Date()`.',
    ).toBe('published');
    expect(await statusOf(api, later), 'This course is not due yet.').toBe('draft');
    expect(
      await statusOf(api, never),
      'A course with no `publishAt` is never due. Beware: `null <= now` is true.',
    ).toBe('draft');
  });

  test('an archived course stays archived', async ({ api, courses }) => {
    const path = await scheduled(api, after(1));
    await api.post(`${path}/publish`);
    await api.post(`${path}/archive`);

    await (await publisherOn(courses)).pass(1);

    expect(await statusOf(api, path), 'Only a draft can be published.').toBe('archived');
  });

  test('a failed round is logged, and the next one runs', async ({ api, courses }) => {
    const path = await scheduled(api, after(1));
    const fault = aFault();
    let isDown = false;
    const { pass, log } = await publisherOn(intercepted(courses, () => isDown && Promise.reject(fault)));

    isDown = true;
    await pass(1);
    expect(JSON.stringify(log.errors()), 'Log the failure with `logger.error({ err }, …)`.').toContain(fault.place);

    isDown = false;
    await pass(1);
    expect(await statusOf(api, path), 'The round after the failure must catch up.').toBe('published');
  });

  test('it stops as soon as the signal is aborted', async ({ courses }) => {
    const publisher = await publisherOn(courses);

    publisher.stop.abort();

    await eventually(
      () => publisher.end,
      'The signal was aborted, and the publisher did not stop. Give it to `clock.sleep`, and look at it in the loop.',
      500,
    );
    expect(publisher.end, 'Being stopped is no error.').toBe('It returned.');
  });

  test('it runs in the real service, and stops with it', async ({ api }) => {
    await scheduled(api, after(1));
    const server = await Server.start({
      env: { CATALOG__PUBLISHING__INTERVALSECONDS: '0.05', CATALOG__SHUTDOWN__DRAINSECONDS: '0' },
    });
    const path = await scheduled(server.api, '2020-01-01T00:00:00.000Z');

    await eventually(
      async () => (await statusOf(server.api, path)) === 'published',
      'This course is overdue. Start the publisher in src/server.ts, with `publishing.intervalSeconds`.',
      1000,
    );
    server.signal('SIGTERM');

    const code = await server.ended(
      'After SIGTERM, the process did not end. Give the publisher the signal that shuts the server down.',
    );
    expect(code, server.explain('A clean shutdown ends with exit code 0.')).toBe(0);
  });
});
