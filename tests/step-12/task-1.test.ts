import { aCourse, alreadyTrue, aText, describe, expect, hex, serve, test } from '../support/index.ts';
import { documented } from '../support/openapi.ts';
import { caughtBugs } from '../support/planted/learner-test.ts';
import { Server } from '../support/server.ts';
import { aToken } from '../support/tokens.ts';
import { Workflow } from '../support/workflow.ts';

const anonymous = { authorization: undefined };
const bearer = (token) => ({ authorization: `Bearer ${token}` });

function expectChallenge(response, advice) {
  expect(response).toBeProblem(401, {
    200: advice,
    201: advice,
    204: advice,
    500: '`jwtVerify` rejects a bad token. Catch that, and answer 401.',
  });
  expect(response.headers['www-authenticate'] ?? '', 'A 401 must have the header `WWW-Authenticate: Bearer`.').toMatch(
    /^Bearer\b/i,
  );
}

describe('12.1 Require a token for writes', () => {
  test('every write needs a token', async ({ api, courses }) => {
    const course = await courses.add(aCourse());
    const path = `/api/courses/${course.id}`;
    const advice = 'This request has no token. Put a filter first on the group, and let only reads past it.';

    expectChallenge(await api.post('/api/courses', aCourse(), anonymous), advice);
    expectChallenge(await api.put(path, aCourse(), anonymous), advice);
    expectChallenge(await api.patch(path, aCourse(), anonymous), advice);
    expectChallenge(await api.post(`${path}/publish`, undefined, anonymous), advice);
    expectChallenge(
      await api.post(`${path}/lessons`, { title: 'A', durationMinutes: 5 }, anonymous),
      "This request has no token. The lessons' group must be nested in the courses' group, after its filters.",
    );
    expectChallenge(await api.delete(path, anonymous), advice);
    expect(await courses.list(), 'The requests were refused, and the catalog changed all the same.').toEqual([course]);
  });

  test('reads stay open, and a valid token gets in', alreadyTrue, async ({ api }) => {
    const open = { 401: 'GET, HEAD and OPTIONS need no token.' };
    const valid = {
      401: 'This token is valid. Take what follows "Bearer ", in any letter case, and verify it with `keyOf(jwt)`.',
    };

    expect(await api.get('/api/courses', anonymous)).toHaveStatus(200, open);
    expect(await api.raw('HEAD', '/api/courses', undefined, anonymous)).toHaveStatus(200, open);
    expect(await api.post('/api/courses', aCourse())).toHaveStatus(201, valid);
    expect(await api.post('/api/courses', aCourse(), { authorization: `bearer ${aToken()}` })).toHaveStatus(201, valid);
  });

  test('a token that is forged, foreign or expired is refused', async ({ api }) => {
    const tokens = [
      [
        aToken({}, { secret: aText(40) }),
        'This token is signed with another secret. Decoding is not verifying: use `jwtVerify`.',
      ],
      [aToken({}, { alg: 'none' }), 'This token is not signed at all.'],
      [aToken({}, { alg: 'HS512' }), 'This token uses another algorithm. Give `jwtVerify` the option `algorithms`.'],
      [aToken({ exp: 1_700_000_000 }), 'This token has expired.'],
      [
        aToken({ exp: undefined }),
        "This token would never expire. Give `jwtVerify` the option `requiredClaims: ['exp']`.",
      ],
      [aToken({ iss: hex(8) }), 'This token is from another issuer. Give `jwtVerify` the option `issuer`.'],
      [aToken({ aud: hex(8) }), 'This token is meant for another service. Give `jwtVerify` the option `audience`.'],
      [hex(20), 'This is no token.'],
    ];

    for (const [token, advice] of tokens)
      expectChallenge(await api.post('/api/courses', aCourse(), bearer(token)), advice);
  });

  test('with no jwt option, nobody can write', async ({ courses }) => {
    const api = await serve(courses, { jwt: undefined });

    expectChallenge(
      await api.post('/api/courses', aCourse()),
      'With no `jwt`, no token can be verified. Forgetting it must not open the service.',
    );
  });

  test('POST /dev/token gives a token in development, and does not exist in production', async ({ api, courses }) => {
    const response = await api.post('/dev/token', { role: 'admin' }, anonymous);
    expect(response).toHaveStatus(200);
    expect(await api.post('/api/courses', aCourse(), bearer(response.body.accessToken))).toHaveStatus(201);

    const production = await serve(courses, { environment: 'production' });
    expect(await production.post('/dev/token', { role: 'admin' }, anonymous)).toHaveStatus(404, {
      200: 'In production, anyone could make themselves an admin. Call `mapDevToken` in development only.',
    });
  });

  test('the document lets Swagger UI authorize', async ({ api }) => {
    const advice = "Call `documentBearer(api, '/api/courses')` after the routes.";

    for (const name of ['POST /api/courses', 'POST /api/courses/{id}/lessons']) {
      expect(
        (await documented(api, name)).declared.security?.length ?? 0,
        `${name} must say that it needs a token. ${advice}`,
      ).toBeGreaterThan(0);
    }
  });

  test('the real service takes its secret from the settings', async ({ api }) => {
    expect(await api.post('/dev/token', { role: 'admin' })).toHaveStatus(200);
    const [server, secretless] = await Promise.all([
      Server.launch(),
      Server.launch({ env: { CATALOG__JWT__SECRET: undefined } }),
    ]);

    await server.listening();
    expect(await server.api.post('/api/courses', aCourse())).toHaveStatus(201, {
      401: 'Add the section `jwt` to the settings, and pass it to `createApp` in src/server.ts.',
    });
    await secretless.refused(
      'In production with no `jwt.secret`, the service must not start. Give that setting no default.',
    );
  });

  test('CourseCatalog.http still works', alreadyTrue, async ({ api }) => {
    const workflow = await Workflow.run(api);

    workflow.expect({
      method: 'DELETE',
      status: 204,
      goal: 'deletes the course that it created',
      paths: workflow.createdPaths(),
    });
    workflow.expect({ method: 'PUT', status: 204, goal: 'replaces that course' });
    workflow.expect({ method: 'POST or PUT', status: 400, goal: 'shows an invalid course being refused' });
  });

  test('the life-cycle test still works', alreadyTrue, async () => {
    expect((await caughtBugs()).size, 'Your life-cycle test no longer catches any bug.').toBeGreaterThan(0);
  });
});
