// How the finished service refuses a token, whose tokens it takes, and what it logs of them.
import { createServer } from 'node:http';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { describe, expect, test } from 'vitest';
import { parseSettings } from '../../solution/complete/src/config/parse.ts';
import { aToken, jwt } from '../support/tokens.ts';
import { aCourse, startFinished } from './support/finished.ts';
import { originOf, serveFinished } from './support/finished-app.ts';

const create = (send, token) => send('POST', '/api/courses', aCourse(), { authorization: token && `Bearer ${token}` });
const inSeconds = (seconds) => Math.floor(Date.now() / 1000) + seconds;

test.each([
  ['no token', undefined, 401, 'Bearer realm="course-catalog"'],
  ['an expired token', aToken({ exp: inSeconds(-2) }), 401, 'Bearer realm="course-catalog", error="invalid_token"'],
  ['too weak a role', aToken({ role: 'reader' }), 403, 'Bearer realm="course-catalog", error="insufficient_scope"'],
])('%s gets the challenge of RFC 6750', async (_name, token, status, challenge) => {
  const { send } = await serveFinished();

  expect(await create(send, token)).toMatchObject({ status, headers: { 'www-authenticate': challenge } });
});

test('the log names who wrote and who was forbidden to, and believes no forged name', async () => {
  const { send, newCourse, log } = await serveFinished();
  const course = await newCourse();
  const tokens = [
    aToken({ sub: 'forged' }, { secret: 'another' }),
    aToken({ sub: 'user-1', role: 'editor' }),
    aToken({ sub: 'user-2' }),
  ];

  for (const token of tokens) await send('DELETE', course, undefined, { authorization: `Bearer ${token}` });

  await expect
    .poll(() => log.filter(({ method }) => method === 'DELETE').map(({ status, caller }) => [status, caller]))
    .toEqual([
      [401, undefined],
      [403, 'user-1'],
      [204, 'user-2'],
    ]);
});

describe('with a key server', () => {
  async function newProvider(alg = 'ES256') {
    const { publicKey, privateKey } = await generateKeyPair(alg);
    const keys = JSON.stringify({ keys: [{ ...(await exportJWK(publicKey)), kid: 'first' }] });
    const provider = {
      answer: (res) => res.end(keys),
      token: (claims = {}, kid = 'first') =>
        new SignJWT({ role: 'editor', iss: jwt.issuer, aud: jwt.audience, exp: inSeconds(600), ...claims })
          .setProtectedHeader({ alg, kid })
          .sign(privateKey),
      jwksUrl: `${await originOf(createServer((_req, res) => provider.answer(res)))}/keys`,
    };
    return provider;
  }

  test('the real service needs no secret, and takes no token that is signed with an empty one', async () => {
    const { jwksUrl, token } = await newProvider('RS256');
    const { send } = await startFinished({ CATALOG__JWT__SECRET: '', CATALOG__JWT__JWKSURL: jwksUrl });

    expect((await create(send, await token())).status).toBe(201);
    expect((await create(send, aToken({}, { secret: '' }))).status).toBe(401);
  });

  test('clocks may differ a little, and only its own keys count', async () => {
    const [provider, stranger] = [await newProvider(), await newProvider()];
    const { send } = await serveFinished({ jwt: { ...jwt, jwksUrl: provider.jwksUrl } });
    const cases = {
      'from a moment ahead': [await provider.token({ nbf: inSeconds(20) }), 201],
      'from far ahead': [await provider.token({ nbf: inSeconds(600) }), 401],
      'long expired': [await provider.token({ exp: inSeconds(-40) }), 401],
      'for another service': [await provider.token({ aud: 'other' }), 401],
      'with an unknown key': [await provider.token({}, 'second'), 401],
      "with a stranger's key": [await stranger.token(), 401],
      'with the secret': [aToken(), 401],
      unsigned: [aToken({}, { alg: 'none' }), 401],
    };

    for (const [name, [token, status]] of Object.entries(cases))
      expect([name, (await create(send, token)).status]).toEqual([name, status]);
  });

  test.each([
    ['hangs up', (res) => res.destroy()],
    ['fails', (res) => res.writeHead(500).end()],
    ['sends a page', (res) => res.end('<html>')],
    ['sends other JSON', (res) => res.end('{}')],
  ])('a write is a 503 while it %s, and works afterwards', async (_name, broken) => {
    const provider = await newProvider();
    const { send, log } = await serveFinished({ jwt: { ...jwt, jwksUrl: provider.jwksUrl } });
    const { answer } = provider;

    provider.answer = broken;
    expect(await create(send, await provider.token())).toMatchObject({ status: 503, headers: { 'retry-after': '5' } });
    expect((await send('GET', '/api/courses')).status).toBe(200);
    provider.answer = answer;

    expect((await create(send, await provider.token())).status).toBe(201);
    expect(log[0].err.message).toContain('jwt.jwksUrl');
  });

  test.each(['http://login.example/keys', 'login.example', 'https://name:word@login.example/keys'])(
    'the address %s is refused',
    (url) => expect(() => parseSettings({ 'jwt.jwksUrl': url })).toThrow(/jwt\.jwksUrl: Expected an https/),
  );
});
