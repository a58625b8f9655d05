import { setTimeout } from 'node:timers/promises';
import { readText } from '../../scripts/files/text.ts';
import { parseJson } from '../../scripts/http-file/send.ts';
import { endings } from '../support/endings.ts';
import { evidence } from '../support/failure.ts';
import { startFaultyServer } from '../support/faulty-server.ts';
import { printedDuring } from '../support/guard/output.ts';
import {
  aFault,
  alreadyTrue,
  anId,
  describe,
  eventually,
  expect,
  failing,
  hex,
  intercepted,
  serve,
  test,
} from '../support/index.ts';
import { LEVELS, logged } from '../support/log.ts';
import { inWorkspace } from '../support/settings.ts';
import { aToken } from '../support/tokens.ts';

const traceId = '4bf92f3577b34da6a3ce929d0e0e4736';
const traced = { headers: { traceparent: `00-${traceId}-00f067aa0ba902b7-01` } };

/** Makes the failure show this request, and not the last one that was sent. */
function about(outcome) {
  evidence.exchange = outcome.response?.exchange;
  return outcome;
}

function expectFields(outcome, traceAdvice = 'Mount the log after the scope is opened.') {
  const { line, method, path, response } = about(outcome);
  expect(line.method, 'The line needs `method`. With pino, the object comes first, and the message second.').toBe(
    method,
  );
  expect(
    line.path,
    '`path` must be the whole path. A router cuts its prefix off `req.path`, so read it before you call `next()`.',
  ).toBe(path);
  expect(typeof line.status, 'The line needs `status`, as a number.').toBe('number');
  expect(typeof line.durationMs, '`durationMs` must be a number.').toBe('number');
  expect(line.traceId, `The line needs the request's \`traceId\`. ${traceAdvice}`).toBe(traceId);
  if (!response) return;
  expect(line.status, 'The status is known only at the end. Write the line when the response closes.').toBe(
    response.status,
  );
  expect(line.aborted, 'This answer went out whole, so the line must not say `aborted: true`.').toBeFalsy();
}

function expectLevelOfStatus({ status, level }) {
  if (status >= 400)
    expect(level, `A ${status} is the client's mistake, and is logged with \`logger.warn\`.`).toBe(LEVELS.warn);
  else expect(level, `A ${status} with no error is logged with \`logger.info\`.`).toBe(LEVELS.info);
}

describe('7.5 Log one line for each request', () => {
  test('logs every request as one line, with its fields and its level', async ({ courses }) => {
    for (const outcome of await endings(courses, traced).answered()) {
      expect(outcome.response).toHaveStatus(outcome.status);
      expectFields(outcome);
      expectLevelOfStatus(outcome.line);
    }
  });

  test('logs how long the request took, and the trace id that its client was given', async ({ courses }) => {
    const { api, outcomeOf } = await logged(intercepted(courses, () => setTimeout(60)));

    // The second request shows a clock that was started only once.
    for (const path of [`/api/courses/${anId()}`, '/api/courses']) {
      const began = performance.now();

      const { line, response } = await outcomeOf(() => api.get(path));

      const elapsed = performance.now() - began;
      const advice = `This request took about ${Math.round(elapsed)} ms. \`durationMs\` is the time from its start to its end, in milliseconds.`;
      // The margins allow for a coarse clock.
      expect(line.durationMs, advice).toBeGreaterThan(30);
      expect(line.durationMs, advice).toBeLessThan(elapsed + 30);
      if (response.status === 404)
        expect(line.traceId, 'The line and the problem must have the same `traceId`.').toBe(response.body.traceId);
    }
  });

  test('logs a 5xx as an error, with the stack, whichever handler answered', async ({ courses }) => {
    for (const outcome of await endings(courses, traced).failed()) {
      const { line, fault } = outcome;

      expectFields(outcome);
      expect(line.level, 'A 5xx is logged with `logger.error`.').toBe(LEVELS.error);
      const advice = `The line of this ${line.status} lacks the stack. Each error handler must leave the error for it, and pino shows a stack only under the key \`err\`.`;
      expect(String(line.err?.stack), advice).toContain(fault.place);
    }

    const thrown = `Planted text ${hex(8)}`;
    const { api, outcomeOf } = await logged(failing(courses, thrown));
    const { line } = await outcomeOf(() => api.get('/api/courses'));
    expect(line.level, 'A 5xx is logged with `logger.error`.').toBe(LEVELS.error);
    expect(String(JSON.stringify(line.err)), 'A thrown value that is not an Error belongs in `err` too.').toContain(
      thrown,
    );
  });

  test('logs a 5xx as an error, also when nothing was thrown', async ({ courses }) => {
    const answerInstead = () => new Promise(() => api.response.status(500).end());
    const { api, outcomeOf } = await logged(intercepted(courses, answerInstead));

    const { line } = await outcomeOf(() => api.get('/api/courses'));

    expect(line.level, 'Code can answer a 5xx without throwing. Look at the status too.').toBe(LEVELS.error);
  });

  test('logs a request whose client has left', async ({ courses }) => {
    const outcome = await endings(courses, traced).left();

    expect(
      outcome.line.aborted,
      'The answer was never sent, so the line needs `aborted: true`. `res.writableFinished` tells.',
    ).toBe(true);
    expectFields(outcome, "'close' can come outside the scope, so read the id before you call `next()`.");
    expectLevelOfStatus(outcome.line);
  });

  test('logs an answer that failed halfway as an error', async ({ courses }) => {
    const outcome = await endings(courses, traced).failedHalfway();

    const { line, fault } = outcome;
    const advice =
      'Its status was 200 when it failed. Leave the error for the log before you break the connection, and log it whatever the status.';
    expect(String(line.err?.stack), advice).toContain(fault.place);
    expect(line.level, advice).toBe(LEVELS.error);
    expect(line.aborted, 'Only half of this answer went out, so the line needs `aborted: true`.').toBe(true);
    expectFields(outcome);
  });

  test('logs no header, query string or body, and prints no error, however a request ends', async ({ courses }) => {
    const [token, inHeader, inQuery, text] = [aToken(), `h${hex(8)}`, `q${hex(8)}`, `b${hex(6)}z`];
    const names = ['cookie', 'x-api-key', 'user-agent', 'referer', 'x-request-id'];
    const headers = { ...Object.fromEntries(names.map((name) => [name, inHeader])), authorization: `Bearer ${token}` };
    const { answered, failed, left, failedHalfway } = endings(courses, { headers, query: `?token=${inQuery}`, text });
    const secrets = [
      ['the Authorization header', token],
      ['a header', inHeader],
      ['the query string', inQuery],
      ['the body, which an error can carry too', text],
    ];

    for (const outcome of [...(await answered()), ...(await failed()), await left(), await failedHalfway()]) {
      const { line, stdout, stderr, fault } = about(outcome);

      for (const [place, secret] of secrets) {
        const advice = `In the line of a ${line.status}, a credential reached the log from ${place}. Leave that out.`;
        expect(JSON.stringify(line) + stdout + stderr, advice).not.toContain(secret);
      }
      const advice = 'An error handler still prints. Take that out: the line of the request has the error.';
      if (fault) expect(stdout, advice).not.toContain(fault.message);
      // Node prints its own warnings there too.
      if (outcome.status >= 400 || fault) expect(stderr.replace(/^\((node:|Use ).*/gm, '').trim(), advice).toBe('');
    }
  });

  test('logs nothing when it is given no logger', alreadyTrue, async ({ courses }) => {
    for (const repository of [courses, failing(courses, aFault())]) {
      const api = await serve(repository);

      const { stdout } = await printedDuring(async () => {
        await api.get('/api/courses');
        await eventually(() => api.response.closed, 'The response was never ended.');
      });

      expect(stdout, "With no `logger`, the app must be silent. Default to `createLogger('silent')`.").not.toContain(
        '"level":',
      );
    }
  });

  test('logs to standard output when src/server.ts runs', async () => {
    const servers = await Promise.all(['development', 'production'].map((NODE_ENV) => startFaultyServer({ NODE_ENV })));

    for (const { api, output, fail } of servers) {
      const [{ message }, secret] = [aFault(), hex(8)];
      const lines = () => output().split('\n').map(parseJson);

      await api.get('/api/courses', traced.headers);
      await eventually(
        () => lines().some((line) => line?.traceId === traceId),
        "The running service did not log this request. In src/server.ts, pass `createLogger('info')` to `createApp` as `logger`.",
      );
      await fail(message, secret);
      await eventually(() => output().includes(message), 'The running service did not log the error of this request.');

      const advice =
        'The log shows a field of the error, which can hold a credential. The supplied `createLogger` leaves those out: use it in src/server.ts.';
      expect(output(), advice).not.toContain(secret);
    }
  });

  test('lists pino in the dependencies of package.json', () => {
    const { dependencies = {} } = JSON.parse(readText(inWorkspace('package.json')));

    const advice = 'Outside the lab, the service would not start. Add `pino` to the `dependencies` in package.json.';
    expect(Object.keys(dependencies), advice).toContain('pino');
  });
});
