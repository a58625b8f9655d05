import { Connection } from '../support/connection.ts';
import {
  aFault,
  alreadyTrue,
  between,
  describe,
  eventually,
  expect,
  failing,
  hex,
  intercepted,
  serve,
  test,
} from '../support/index.ts';

const slips = {
  500: "That is Express's own error page, so no handler of yours answered. An error handler has four parameters, and is mounted after the routes.",
};

describe('7.1 Catch what nobody expected', () => {
  test('answers a 500 problem when code throws, or a promise is rejected', async ({ courses }) => {
    const fault = aFault();
    const throwing = intercepted(courses, () => {
      throw fault;
    });

    for (const repository of [throwing, failing(courses, fault)]) {
      const api = await serve(repository);
      expect(await api.get('/api/courses')).toBeProblem(500, slips);
    }
  });

  test('answers a 500 problem for a thrown value that is not an Error', async ({ courses }) => {
    for (const environment of ['development', 'production']) {
      for (const thrown of [`Planted text ${hex(8)}`, { code: between(1, 99) }]) {
        const api = await serve(failing(courses, thrown), { environment });
        expect(await api.get('/api/courses')).toBeProblem(500, slips);
      }
    }
  });

  test('shows the message and the stack in development', async ({ courses }) => {
    const fault = aFault();
    const api = await serve(failing(courses, fault), { environment: 'development' });

    const response = await api.get('/api/courses');

    expect(response).toBeProblem(500, slips);
    expect(String(response.body.detail), "In development, `detail` must hold the error's message.").toContain(
      fault.message,
    );
    expect(String(response.body.stack), "In development, `stack` must hold the error's stack.").toContain(fault.place);
  });

  for (const environment of ['production', undefined]) {
    test(`shows neither ${environment ? 'in production' : 'when no environment is given'}`, async ({ courses }) => {
      const fault = aFault();
      const api = await serve(failing(courses, fault), { environment });

      const response = await api.get('/api/courses');

      expect(response).toBeProblem(500, slips);
      const advice = "Show them only when `environment` is 'development', and let it default to 'production'.";
      expect(response.text, `The error's message reached the client. ${advice}`).not.toContain(fault.message);
      expect(response.text, `The error's stack reached the client. ${advice}`).not.toContain(fault.place);
    });
  }

  test('breaks the connection when an answer fails halfway, and goes on serving', alreadyTrue, async ({ courses }) => {
    const fault = aFault();
    const failHalfway = () => new Promise((_resolve, reject) => api.response.write('[{"half":', () => reject(fault)));
    const api = await serve(intercepted(courses, failHalfway));

    const connection = new Connection(api.origin).begin('GET', '/api/courses');

    const lead = 'An error came after the headers had gone out';
    const isEnded = () => connection.received.endsWith('\r\n0\r\n\r\n');
    await eventually(
      () => connection.isClosed || isEnded(),
      `${lead}, and the client was left waiting. Call \`res.destroy()\`.`,
    );
    expect(
      isEnded(),
      `${lead}, and the answer was ended as if it were whole. Call \`res.destroy()\`, not \`res.end()\`.`,
    ).toBe(false);
    expect(
      api.trail.thrown,
      `${lead}, and your handler tried to answer again. Look at \`res.headersSent\` first.`,
    ).toBeUndefined();
    expect(await api.get('/health')).toHaveStatus(200);
  });
});
