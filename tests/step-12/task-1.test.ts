import { beforeEach, onTestFinished, vi } from 'vitest';
import { Catalog, expectAnswer } from '../support/catalog.ts';
import { AS_ADMIN } from '../support/client.ts';
import { valueIn } from '../support/configuration.ts';
import { lines } from '../support/failure.ts';
import { everyStatus, onMissingCourse, reads, routes, V1, withBadBodies, writes } from '../support/grid.ts';
import { GridDocument, nameOf } from '../support/grid-document.ts';
import { aCourse, alreadyTrue, aText, describe, expect, hex, test } from '../support/index.ts';
import { bugs } from '../support/planted/bugs.ts';
import { caughtBugs } from '../support/planted/learner-test.ts';
import { expectDiscreetAnswer, expectDiscreetLog, signatureIn } from '../support/secrecy.ts';
import { Server } from '../support/server.ts';
import { hasRun, middleware } from '../support/slips/mounting.ts';
import { watchSignatures, whyForgedGotIn, whyValidWasRefused } from '../support/slips/token.ts';
import { anonymous, aToken, developmentSecrets, forger, jwt } from '../support/tokens.ts';
import {
  expectDefault,
  expectFromText,
  expectInDevelopment,
  ownFiles,
  refusalOf,
  trySettings,
} from '../support/trial-settings.ts';
import { aWholeLog } from '../support/whole-log.ts';
import { Workflow } from '../support/workflow.ts';

const bearer = (token) => ({ authorization: `Bearer ${token}` });
const inSeconds = (seconds) => Math.floor(Date.now() / 1000) + seconds;
const FORGED = (response) =>
  lines(
    'This token is signed with another secret.',
    hasRun(middleware.authenticate, response) && whyForgedGotIn(response),
  );
const VALID = (response) =>
  lines(
    'This token is valid, and the word Bearer counts in any letter case.',
    response.status === 401 && whyValidWasRefused(response),
  );
const secrets = [
  ['the secret', jwt.secret],
  ['a valid token', signatureIn(AS_ADMIN)],
  ['a token that was refused', signatureIn(forger.authorization)],
];

async function expectChallenge(catalog, call, sent, advice) {
  const slips = {
    500: ({ thrown }) => /^ERR_J/.test(thrown?.code) && '`jwtVerify` rejects a bad token. Catch that, and answer 401.',
  };
  const { headers } = await catalog.expectRefusal(call, 401, advice, sent, slips);
  expect(headers['www-authenticate'] ?? '', 'A 401 must have the header `WWW-Authenticate: Bearer`.').toMatch(
    /^Bearer\b/i,
  );
}

describe('12.1 Require a token for writes', () => {
  beforeEach(() => watchSignatures());

  test('every write needs a token, before anything else is looked at', async () => {
    const catalog = await Catalog.open();
    const advice = 'This request has no token, and only reads may pass without one.';

    for (const call of writes) {
      await expectChallenge(catalog, call, anonymous, advice);
      await expectChallenge(catalog, call, forger, FORGED);
      await expectChallenge(catalog, onMissingCourse(call), anonymous, advice);
    }
    await expectChallenge(catalog, withBadBodies(routes.create)[0], anonymous, advice);
    for (const path of [`${V1}/`, V1.toUpperCase()])
      await expectChallenge(catalog, { ...routes.create, path }, anonymous, advice);

    // At an address that exists, the 405 would answer first.
    const { status } = await catalog.send({ method: 'POST', path: `${V1}/:draft/new` }, anonymous);
    const listed = 'Only GET, HEAD and OPTIONS are open. Every other method must be refused as a POST is.';
    await catalog.expect({ method: 'COPY', path: `${V1}/:draft/new`, status }, listed, anonymous);
  });

  test('reads stay open, and a valid token gets in', alreadyTrue, async () => {
    const catalog = await Catalog.open();
    const open = { 401: 'GET, HEAD and OPTIONS need no token.' };

    for (const method of ['GET', 'HEAD', 'OPTIONS'])
      for (const call of reads) expect(await catalog.send({ ...call, method }, anonymous)).toHaveStatus('2xx', open);
    for (const call of writes) await catalog.expect(call, VALID);
    for (const word of ['bearer', 'BEARER'])
      await catalog.expect(routes.create, VALID, { authorization: `${word} ${aToken({ sub: undefined })}` });
  });

  test('a token that is forged, foreign or expired is refused', async () => {
    const catalog = await Catalog.open();
    const tokens = [
      ['This token is not signed at all.', aToken({}, { alg: 'none' })],
      [
        'This token is not HS256. `jwtVerify` refuses it only if the option `algorithms` lists HS256 alone.',
        ...['HS384', 'HS512'].map((alg) => aToken({}, { alg })),
      ],
      ['This token has expired.', aToken({ exp: 1_700_000_000 }), aToken({ exp: inSeconds(-1) })],
      [
        "This token would never expire. `jwtVerify` refuses it only with the option `requiredClaims: ['exp']`.",
        aToken({ exp: undefined }),
      ],
      [
        'This token is not from the issuer in `jwt`. `jwtVerify` tests that only with the option `issuer`.',
        ...[`${jwt.issuer}-2`, jwt.audience, undefined].map((iss) => aToken({ iss })),
      ],
      [
        'This token is not meant for this service. `jwtVerify` tests that only with the option `audience`.',
        ...[`${jwt.audience}-2`, jwt.issuer, undefined].map((aud) => aToken({ aud })),
      ],
      ['This is no token.', hex(20), 'a.b.c', ''],
    ];

    for (const [advice, ...each] of tokens)
      for (const token of each) await expectChallenge(catalog, routes.create, bearer(token), advice);

    const scheme = 'A token counts only in the header Authorization, after the word Bearer.';
    for (const start of ['Basic ', 'NotBearer ', ''])
      await expectChallenge(catalog, routes.create, { authorization: start + aToken() }, scheme);
    await expectChallenge(catalog, { ...routes.create, path: `${V1}?access_token=${aToken()}` }, anonymous, scheme);

    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => void vi.useRealTimers());
    const brief = bearer(aToken({ exp: inSeconds(5) }));
    await catalog.expect(routes.create, VALID, brief);
    vi.setSystemTime(Date.now() + 6000);
    await expectChallenge(
      catalog,
      routes.create,
      brief,
      'This token was valid for the last request, and has expired since.',
    );
  });

  test('each app goes by its own jwt option, and with none, nobody can write', async () => {
    const [bare, other] = [
      await Catalog.open({ jwt: undefined }),
      await Catalog.open({ jwt: { ...jwt, secret: aText(40) } }),
    ];
    const advice = 'With no `jwt`, no token can be verified. Forgetting it must not open the service.';
    const known = aToken({ iss: 'course-catalog', aud: 'course-catalog' }, { secret: developmentSecrets.jwt });

    for (const headers of [{}, anonymous, bearer(known), bearer(aToken({}, { alg: 'none' }))])
      await expectChallenge(bare, routes.create, headers, advice);
    await bare.expect(routes.list, 'With no `jwt`, reads are still open.', anonymous);
    await expectChallenge(
      other,
      routes.create,
      {},
      'This app has another secret than the one that signed this token. Each app must go by its own `jwt` option.',
    );
  });

  test('POST /dev/token gives a token in development, and does not exist in production', async () => {
    const catalog = await Catalog.open({ docs: false });
    const { body } = await catalog.expect(routes.devToken, 'In development, anyone can get a token.');
    await catalog.expect(routes.create, VALID, bearer(body.accessToken));

    const advice =
      'Anyone could make themselves an admin. `mapDevToken` may be called in development only, and only with a `jwt`.';
    for (const options of [{ environment: 'production' }, { environment: undefined }, { jwt: undefined }])
      expectAnswer(await (await Catalog.open(options)).send(routes.devToken), 404, advice);
  });

  test('the document lets Swagger UI authorize', async ({ api }) => {
    const document = await GridDocument.of(api);
    const advice = "`documentBearer(api, '/api/courses')` does that for the routes that were declared before it.";

    for (const call of writes)
      expect(document.credentials(call), `${nameOf(call)} must say that it needs a token. ${advice}`).toContain(
        'bearer',
      );
  });

  test('no answer and no line of the log shows the secret or a token', alreadyTrue, async () => {
    const { logger, output } = aWholeLog();
    const catalog = await Catalog.open({ logger });

    for (const call of [...everyStatus, { ...routes.create, fault: 'bug' }])
      expectDiscreetAnswer(await catalog.send(call), secrets);
    await expectDiscreetLog({ api: catalog.api, output }, secrets);
  });

  test('the secret has 32 characters or more and no default, and the other two settings have one', async () => {
    for (const name of ['jwt.issuer', 'jwt.audience']) await expectDefault(name, 'course-catalog');
    const secret = aText(32);
    await expectFromText('jwt.secret', secret, secret);
    const message = await refusalOf('jwt.secret', secret.slice(0, 31), 'The secret must have 32 characters or more.');
    expect(message, 'The message for a short secret must not show that secret.').not.toContain(secret.slice(0, 31));

    const development = { env: { NODE_ENV: 'development' } };
    const { settings } = await trySettings({ 'jwt.secret': undefined }, development);
    expect(valueIn(settings, 'jwt.secret') || undefined, 'Give `jwt.secret` no default.').toBeUndefined();
    await expectInDevelopment('jwt.secret', developmentSecrets.jwt);

    // A process is needed only if `loadSettings` has left the refusal to src/server.ts.
    if ((await trySettings({ 'jwt.secret': undefined }, ownFiles)).error) return;
    await (await Server.launch({ env: { CATALOG__JWT__SECRET: undefined } })).refused(
      'In production with no `jwt.secret`, the service must not start. So that setting can have no default, and no value in config/settings.json.',
    );
  });

  test('the real service takes its secret from the settings, and never logs it', async ({ api }) => {
    expect(await api.post('/dev/token', { role: 'admin' })).toHaveStatus(200);
    const server = await Server.start({ env: { CATALOG__LOGGING__LEVEL: 'debug' } });
    const advice =
      'This token fits the section `jwt` of the settings. src/server.ts must pass all of that section to `createApp`.';

    expectAnswer(await server.api.post(V1, aCourse()), 201, advice);
    expectAnswer(await server.api.post(V1, aCourse(), forger), 401, 'This token is signed with another secret.');
    expectAnswer(await server.api.post('/dev/token', { role: 'admin' }), 404, 'This service runs in production.');
    await expectDiscreetLog(server, secrets);
  });

  test('CourseCatalog.http still works', alreadyTrue, async ({ api }) => {
    const workflow = await Workflow.run(api);

    const paths = workflow.createdPaths();
    workflow.expect({ method: 'DELETE', status: 204, goal: 'deletes the course that it created', paths });
    workflow.expect({ method: 'PUT', status: 204, goal: 'replaces that course' });
    workflow.expect({ method: 'POST or PUT', status: 400, goal: 'shows an invalid course being refused' });
  });

  test('the life-cycle test still works', alreadyTrue, async () => {
    const caught = [...(await caughtBugs())];

    for (const bug of Object.keys(bugs))
      expect(caught, `Your life-cycle test no longer catches this bug: ${bug}.`).toContain(bug);
  });
});
