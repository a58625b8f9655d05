import { setTimeout } from 'node:timers/promises';
import { readText } from '../../scripts/files/text.ts';
import { parseJson } from '../../scripts/http-file/send.ts';
import { endings } from '../support/endings.ts';
import { evidence, lines, show } from '../support/failure.ts';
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

const IN_SCOPE =
  '`currentTraceId()` gives it only inside the scope, which is in middleware that is mounted after the one that opens it.';

/** Makes the failure show this request, and not the last one that was sent. */
function about(outcome) {
  evidence.exchange = outcome.response?.exchange;
  return outcome;
}

function expectFields(outcome, traceAdvice = IN_SCOPE) {
  const { line, method, path, response } = about(outcome);
  const expectField = (value, wanted, advice, cause?) =>
    expect(value, lines(advice, cause, `The line has the fields ${Object.keys(line).join(', ')}.`)).toBe(wanted);

  const isMessageFirst = Object.keys(line).every((key) => key === 'level' || key === 'msg');
  expectField(
    line.method,
    method,
    'The line needs `method`.',
    isMessageFirst && 'It has only a message. pino takes an object of fields first, and the message second.',
  );
  const isCut = typeof line.path === 'string' && (line.path === '/' || path.endsWith(line.path));
  expectField(
    line.path,
    path,
    'The line needs `path`: the whole path, without the query string.',
    isCut && 'A router cuts its prefix off `req.path`, so read it before you call `next()`.',
  );
  expectField(typeof line.status, 'number', 'The line needs `status`, as a number.');
  expectField(typeof line.durationMs, 'number', 'The line needs `durationMs`, as a number.');
  expectField(
    line.traceId,
    traceId,
    "The line needs the request's `traceId`.",
    line.traceId === undefined && traceAdvice,
  );
  if (!response) return;
  expectField(
    line.status,
    response.status,
    'The line must have the status of the answer.',
    line.status === 200 &&
      '`res.statusCode` is 200 until something answers, so it must be read when the response closes.',
  );
  expect(line.aborted, 'This answer went out whole, so the line must not say `aborted: true`.').toBeFalsy();
}

function whyNoStack(line) {
  if (line.err !== undefined) return `Its \`err\` is ${show(line.err)}, and not the error itself.`;
  return 'error' in line
    ? 'It has `error` instead, and pino shows a stack only under the key `err`.'
    : 'It has no `err`. The error handler that answers must leave the error in the place where the line looks for it.';
}

function expectLevel({ level }, wanted, advice) {
  const used = Object.keys(LEVELS).find((name) => LEVELS[name] === level);
  const found = used ? `This line was written with \`logger.${used}\`.` : `This line has the level ${show(level)}.`;
  expect(level === LEVELS[wanted], lines(advice, found)).toBe(true);
}

function expectLevelOfStatus(line) {
  if (line.status >= 400)
    expectLevel(line, 'warn', `A ${line.status} is the client's mistake, and is logged with \`logger.warn\`.`);
  else expectLevel(line, 'info', `A ${line.status} with no error is logged with \`logger.info\`.`);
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
      const advice = `This request took about ${Math.round(elapsed)} ms. \`durationMs\` is the time from its start to its end, in milliseconds, and the line has ${show(line.durationMs)}.`;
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
      expectLevel(line, 'error', 'A 5xx is logged with `logger.error`.');
      const advice = lines(
        `The line of this ${line.status} must have the error as \`err\`, with its stack.`,
        whyNoStack(line),
      );
      expect(String(line.err?.stack), advice).toContain(fault.place);
    }

    const thrown = `Planted text ${hex(8)}`;
    const { api, outcomeOf } = await logged(failing(courses, thrown));
    const { line } = await outcomeOf(() => api.get('/api/courses'));
    expectLevel(line, 'error', 'A 5xx is logged with `logger.error`.');
    expect(String(JSON.stringify(line.err)), 'A thrown value that is not an Error belongs in `err` too.').toContain(
      thrown,
    );
  });

  test('logs a 5xx as an error, also when nothing was thrown', async ({ courses }) => {
    const answerInstead = () => new Promise(() => api.response.status(500).end());
    const { api, outcomeOf } = await logged(intercepted(courses, answerInstead));

    const { line } = await outcomeOf(() => api.get('/api/courses'));

    expectLevel(line, 'error', 'Code can answer a 5xx without throwing, and that is logged with `logger.error` too.');
  });

  test('logs a request whose client has left', async ({ courses }) => {
    const outcome = await endings(courses, traced).left();

    expect(
      outcome.line.aborted,
      'The answer was never sent, so the line needs `aborted: true`. `res.writableFinished` tells.',
    ).toBe(true);
    expectFields(outcome, "'close' can come outside the scope, so the id must be read before `next()` is called.");
    expectLevelOfStatus(outcome.line);
  });

  test('logs an answer that failed halfway as an error', async ({ courses }) => {
    const outcome = await endings(courses, traced).failedHalfway();

    const { line, fault } = outcome;
    const advice =
      'This answer failed halfway, when its status was 200 already. Its line must still be an error, with the error as `err`.';
    expect(String(line.err?.stack), lines(advice, whyNoStack(line))).toContain(fault.place);
    expectLevel(line, 'error', advice);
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
        const field = Object.keys(line).find((name) => JSON.stringify(line[name]).includes(secret));
        const advice = lines(
          `In the line of a ${line.status}, a credential reached the log from ${place}. Leave that out.`,
          field ? `It is in the field \`${field}\`.` : 'It is in what your code printed.',
        );
        expect(JSON.stringify(line) + stdout + stderr, advice).not.toContain(secret);
      }
      const advice =
        'Your code still prints while it handles this request. Only the line in the log may tell of an error.';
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

      expect(stdout, "With no `logger`, the app must be silent, as `createLogger('silent')` is.").not.toContain(
        '"level":',
      );
    }
  });

  test('logs to standard output when src/server.ts runs', async () => {
    const servers = await Promise.all(['development', 'production'].map((NODE_ENV) => startFaultyServer({ NODE_ENV })));

    for (const { api, output, fail } of servers) {
      const [{ message }, secret] = [aFault(), hex(8)];
      const written = () => output().split('\n').map(parseJson);

      await api.get('/api/courses', traced.headers);
      await eventually(
        () => written().some((line) => line?.traceId === traceId),
        "The running service did not log this request. src/server.ts must pass `createLogger('info')` to `createApp` as `logger`.",
      );
      await fail(message, secret);
      await eventually(() => output().includes(message), 'The running service did not log the error of this request.');

      const advice =
        'The log shows a field of the error, which can hold a credential. The supplied `createLogger` leaves such fields out of `err`.';
      expect(output(), advice).not.toContain(secret);
    }
  });

  test('lists pino in the dependencies of package.json', () => {
    const { dependencies = {}, devDependencies } = JSON.parse(readText(inWorkspace('package.json')));

    const advice = lines(
      'Outside the lab, the service starts only if `pino` is among the `dependencies` in its package.json.',
      devDependencies?.pino && 'It is under `devDependencies`, which are not installed in production.',
    );
    expect(Object.keys(dependencies), advice).toContain('pino');
  });
});
