import { onTestFinished, vi } from 'vitest';
import { Connection } from '../support/connection.ts';
import { courseRequests } from '../support/course-requests.ts';
import { evidence, lines, show } from '../support/failure.ts';
import { startFaultyServer } from '../support/faulty-server.ts';
import { printedDuring } from '../support/guard/output.ts';
import {
  aFault,
  alreadyTrue,
  anId,
  between,
  describe,
  eventually,
  expect,
  failing,
  hex,
  intercepted,
  onPurpose,
  serve,
  test,
} from '../support/index.ts';
import { aLog } from '../support/log.ts';
import { hasSettings } from '../support/server.ts';
import { whyLeftToExpress } from '../support/slips/error-handlers.ts';

const environments = ['development', 'production'];
const slips = {
  200: ({ calls }) =>
    calls.length > 0 && 'The repository threw, and the answer was sent with no status set. `problem(500, …)` has one.',
  500: whyLeftToExpress,
};

/** For an answer in development that lacks the error's message. The answer in production shows what the option does. */
async function whyHidden(repository, message, inDevelopment) {
  const { text, body } = await (await serve(repository, { environment: 'production' })).get('/api/courses');
  if (text.includes(message))
    return 'In production the answer does hold it, so the condition on the environment is the wrong way round.';
  return body?.detail === inDevelopment.body.detail
    ? 'It is the same as in production, so `environment` makes no difference to the handler. Look at what the handler is given, and what it compares that with.'
    : `It is ${show(inDevelopment.body.detail)}.`;
}

describe('7.1 Catch what nobody expected', () => {
  test('answers a 500 problem when code throws, or a promise is rejected', async ({ courses }) => {
    const fault = aFault();
    const throwing = intercepted(courses, () => {
      throw fault;
    });

    for (const repository of [throwing, failing(courses, fault)]) {
      const api = await serve(repository);
      for (const request of Object.values(courseRequests(api, anId()))) expect(await request()).toBeProblem(500, slips);
    }
  });

  test('answers a 500 problem whatever is thrown, and wherever', async ({ api, courses }) => {
    const withStatus = Object.assign(aFault(), { status: 404, statusCode: 404 });
    const trustsStatus = 'This error has a `status` of its own. Whatever is thrown gets a 500 all the same.';

    for (const environment of environments) {
      for (const thrown of [`Planted text ${hex(8)}`, { code: between(1, 99) }, withStatus]) {
        const broken = await serve(failing(courses, thrown), { environment });
        expect(await broken.get('/api/courses')).toBeProblem(500, {
          ...slips,
          404: thrown === withStatus && trustsStatus,
        });
      }
    }

    // The body parser throws here. Task 7.2 gives that another status, so any will do.
    const outside = onPurpose(await api.raw('POST', `/${hex(8)}`, '{', { 'content-type': 'application/json' }));
    // A parser that is mounted only on the group never sees this request.
    if (outside.status === 404) return;
    expect(outside).toBeProblem(outside.status, {
      [outside.status]:
        'This error came from outside the course routes. Only a handler that is mounted on the app, with no path, sees it.',
    });
  });

  test('shows the message and the stack in development', async ({ courses }) => {
    const fault = aFault();
    const api = await serve(failing(courses, fault), { environment: 'development' });

    const response = await api.get('/api/courses');

    expect(response).toBeProblem(500, slips);
    const { detail, stack } = response.body;
    const lead = "`createApp` was given `environment: 'development'`, so";
    const found = `The body of the problem has the fields ${Object.keys(response.body).join(', ')}.`;
    const showsNothing = !response.text.includes(fault.message);
    const cause = showsNothing ? await whyHidden(failing(courses, fault), fault.message, response) : found;
    evidence.exchange = response.exchange;
    expect(String(detail), lines(`${lead} \`detail\` must hold the error's message.`, cause)).toContain(fault.message);
    expect(String(stack), lines(`${lead} \`stack\` must hold the error's stack.`, found)).toContain(fault.place);
    expect(String(detail), '`detail` is for the message alone. The stack goes in `stack`.').not.toContain(fault.place);
  });

  for (const environment of ['production', undefined]) {
    test(`shows neither ${environment ? 'in production' : 'when no environment is given'}`, async ({ courses }) => {
      // Only the option may decide.
      vi.stubEnv('NODE_ENV', 'development');
      onTestFinished(() => void vi.unstubAllEnvs());
      const { message, place } = aFault();
      const advice = environment
        ? "`createApp` was given `environment: 'production'`, and only that option may decide. NODE_ENV is `development` in this check."
        : "`createApp` was given no `environment`, which must default to 'production', whatever NODE_ENV says.";
      const errors = [new Error(message), new TypeError(message)].map(aFault);

      for (const thrown of [...errors, message, { message, stack: place }]) {
        const api = await serve(failing(courses, thrown), { environment });

        const response = await api.get('/api/courses');

        expect(response).toBeProblem(500, slips);
        const sent = JSON.stringify([response.headers, response.text]);
        const what = thrown instanceof Error ? "The error's message" : 'A thrown value that is not an Error';
        expect(sent, `${what} reached the client. ${advice}`).not.toContain(message);
        expect(sent, `The error's stack reached the client. ${advice}`).not.toMatch(/planted-\w+\.ts|\\n +at /);
      }
    });
  }

  test('breaks the connection when an answer fails halfway, and goes on serving', alreadyTrue, async ({ courses }) => {
    for (const environment of environments) {
      const fault = aFault();
      const failHalfway = () => new Promise((_resolve, reject) => api.response.write('[{"half":', () => reject(fault)));
      const api = await serve(intercepted(courses, failHalfway), { environment });

      const connection = new Connection(api.origin).begin('GET', '/api/courses');

      const lead = `In ${environment}, an error came after the headers had gone out`;
      const isEnded = () => connection.received.endsWith('\r\n0\r\n\r\n');
      await eventually(
        () => connection.isClosed || isEnded(),
        `${lead}, and the client was left waiting. The connection must be broken, which \`res.destroy()\` does.`,
      );
      expect(
        isEnded(),
        `${lead}, and the answer was ended as if it were whole. \`res.end()\` does that, and \`res.destroy()\` breaks the connection.`,
      ).toBe(false);
      expect(
        api.trail.thrown,
        `${lead}, and your handler threw. Once \`res.headersSent\` is true, it must break the connection and return, with no attempt to answer.`,
      ).toBeUndefined();
      expect(await api.get('/health')).toHaveStatus(200);
    }
  });

  test('prints the error, in both environments', async ({ courses }) => {
    for (const environment of environments) {
      const fault = aFault();
      // From task 7.5 on, the error goes to the log instead.
      const log = aLog();
      const api = await serve(failing(courses, fault), { environment, logger: log.logger });

      const { stdout, stderr } = await printedDuring(async () =>
        expect(await api.get('/api/courses')).toBeProblem(500, slips),
      );

      await eventually(
        () => (stderr + JSON.stringify(log.lines)).includes(fault.message),
        stdout.includes(fault.message)
          ? 'The error went to standard output, as with `console.log`. It belongs on standard error, where `console.error` prints.'
          : `In ${environment}, the error was not printed, so nobody would learn of it. Its message must be printed with \`console.error\`, or logged from task 7.5 on.`,
        500,
      );
    }
  });

  test('lets NODE_ENV choose the environment in src/server.ts', async () => {
    // From step 10 on, a name other than `development` means production.
    const names = ['production', ...(hasSettings() ? ['development'] : [undefined, 'staging'])];
    const servers = await Promise.all(names.map((NODE_ENV) => startFaultyServer({ NODE_ENV })));

    for (const [index, name] of names.entries()) {
      const { message } = aFault();

      const response = await servers[index].fail(message);

      expect(response).toBeProblem(500, slips);
      const lead = `With NODE_ENV ${name ? `set to ${name}` : 'not set'}, the running service`;
      const advice =
        name === 'production'
          ? `${lead} shows its errors to clients. src/server.ts must pass 'production' to \`createApp\` then.`
          : `${lead} hides its errors. src/server.ts must pass 'development' to \`createApp\` then.`;
      expect(response.text.includes(message), advice).toBe(name !== 'production');
    }
    expect(await servers[0].api.get('/api/courses')).toListCourses([], {
      advice: 'In production, src/server.ts must still leave out the sample courses.',
    });
  });
});
