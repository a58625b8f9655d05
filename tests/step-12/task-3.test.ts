import { createHash } from 'node:crypto';
import { Catalog, expectAnswer } from '../support/catalog.ts';
import { docs, probes, reads, routes, writes } from '../support/grid.ts';
import { GridDocument, nameOf } from '../support/grid-document.ts';
import { aCourse, alreadyTrue, between, describe, expect, hex, serve, test } from '../support/index.ts';
import { documented } from '../support/openapi.ts';
import { expectDiscreetAnswer, expectDiscreetLog } from '../support/secrecy.ts';
import { Server } from '../support/server.ts';
import { anonymous, developmentSecrets, shownAs } from '../support/tokens.ts';
import { defaultOf, expectFromText, expectInDevelopment, refusalOf } from '../support/trial-settings.ts';
import { aWholeLog } from '../support/whole-log.ts';

const STATS = routes.stats.path;
const RIGHT = 'This is the key in `adminApiKey`, sent as X-API-Key.';
const withKey = (key) => ({ 'x-api-key': key, ...anonymous });

function aKey() {
  const key = `Key${hex(29)}`;
  shownAs.set(key, developmentSecrets.apiKey);
  return key;
}

function expectChallenge(response, advice) {
  expectAnswer(response, 401, advice);
  expect(
    response.headers['www-authenticate'] ?? '',
    'This 401 must have the header `WWW-Authenticate: ApiKey`.',
  ).toMatch(/^ApiKey\b/i);
}

describe('12.3 Guard the admin routes with a key', () => {
  test('the right key gets the stats', async ({ courses }) => {
    const adminApiKey = aKey();
    const api = await serve(courses, { adminApiKey, environment: 'production' });
    const expectCount = async (courseCount, advice) => {
      const response = await api.get(STATS, withKey(adminApiKey));
      expect(response).toHaveStatus(200, { 401: RIGHT });
      expect(response.body, advice).toMatchObject({ courseCount });
      return response;
    };

    await expectCount(0, 'With no courses, `courseCount` is 0.');

    const added = [];
    for (let left = between(101, 110); left > 0; left--) added.push(await courses.add(aCourse()));
    await courses.setStatus(added[0].id, 'draft', 'published');
    await courses.setStatus(added[1].id, 'draft', 'archived');
    const response = await expectCount(
      added.length,
      '`courseCount` counts all the courses that there are now, of any status, and not one page of them.',
    );
    await (await documented(api, `GET ${STATS}`)).expectToDescribe(response);
  });

  test('the document asks for the key there, and nowhere else', async ({ api }) => {
    const document = await GridDocument.of(api);
    const advice =
      "`documentApiKey(api, '/api/admin', 'X-API-Key')` marks the routes under that prefix that were declared before it.";

    expect(document.credentials(routes.stats), `The document must ask for the key. ${advice}`).toEqual(['x-api-key']);
    for (const call of [...reads, ...writes])
      expect(document.credentials(call), `${nameOf(call)} takes no key. ${advice}`).not.toContain('x-api-key');
  });

  test('a wrong key of any length is a 401, and so is a token', async ({ courses }) => {
    const adminApiKey = aKey();
    const api = await serve(courses, { adminApiKey });
    expect(await api.get(STATS, withKey(adminApiKey))).toHaveStatus(200);
    const nearMisses = [
      adminApiKey.slice(0, -1),
      `${adminApiKey.slice(0, -1)}x`,
      `${adminApiKey}0`,
      adminApiKey.toLowerCase(),
      createHash('sha256').update(adminApiKey).digest('hex'),
    ];

    for (const key of [hex(32), ...nearMisses, `é${hex(31)}`, developmentSecrets.apiKey, '', undefined])
      expectChallenge(await api.get(STATS, withKey(key)), `This is not the key, which is ${adminApiKey}.`);
    expectChallenge(await api.raw('HEAD', STATS, undefined, anonymous), 'HEAD needs the key as GET does.');
    for (const key of [undefined, hex(32)])
      expectChallenge(await api.get(STATS, { 'x-api-key': key }), "An admin's token does not replace the key.");

    const query = ['apiKey', 'api_key', 'key', 'x-api-key'].map((name) => `${name}=${adminApiKey}`).join('&');
    expectChallenge(await api.get(`${STATS}?${query}`, anonymous), 'The key counts only in the header X-API-Key.');
  });

  test('with no key configured, nobody gets in', async ({ courses }) => {
    for (const environment of ['development', 'production']) {
      for (const adminApiKey of [undefined, '']) {
        const api = await serve(courses, { adminApiKey, environment });

        for (const key of [undefined, '', 'undefined', developmentSecrets.apiKey])
          expectChallenge(
            await api.get(STATS, withKey(key)),
            `\`adminApiKey\` is ${JSON.stringify(adminApiKey)}, so no key is right, not even an empty or a missing one.`,
          );
      }
    }
  });

  test('the other routes do not need the key, and it does not open them', alreadyTrue, async () => {
    const adminApiKey = aKey();
    const catalog = await Catalog.open({ adminApiKey });

    for (const call of writes)
      await catalog.expectRefusal(call, 401, 'The key does not replace a token.', withKey(adminApiKey));
    for (const call of [...probes, docs[0], ...reads, ...writes, routes.devToken])
      await catalog.expect(call, 'Only /api/admin needs the key.');
    await catalog.expect({ method: 'GET', path: '/api/nowhere', status: 404 }, 'Only /api/admin needs the key.');
  });

  test('no answer and no line of the log shows a key', async () => {
    const [adminApiKey, wrongKey] = [aKey(), hex(32)];
    const { logger, output } = aWholeLog();
    const catalog = await Catalog.open({ adminApiKey, logger });
    const secrets = [
      ['the key', adminApiKey],
      ['a key that was refused', wrongKey],
    ];

    await catalog.expect({ ...routes.stats, status: 200 }, RIGHT, withKey(adminApiKey));
    for (const call of [routes.stats, { ...routes.stats, fault: 'bug' }, { ...routes.stats, method: 'POST' }])
      for (const key of [adminApiKey, wrongKey, undefined])
        expectDiscreetAnswer(await catalog.send(call, withKey(key)), secrets);
    await expectDiscreetLog({ api: catalog.api, output }, secrets);
  });

  test('the setting is optional, and has 32 characters or more', async () => {
    const key = aKey();

    await expectFromText('admin.apiKey', key, key);
    const message = await refusalOf('admin.apiKey', key.slice(0, 31), 'The key must have 32 characters or more.');
    expect(message, 'The message for a short key must not show that key.').not.toContain(key.slice(0, 31));
    expect(
      (await defaultOf('admin.apiKey')) || undefined,
      'Production must have no key until somebody sets one. So `admin.apiKey` can have no default, and no value in config/settings.json.',
    ).toBeUndefined();
    await expectInDevelopment('admin.apiKey', developmentSecrets.apiKey);
  });

  test('the real service takes the key from its settings, and never logs it', async ({ courses }) => {
    const [adminApiKey, wrongKey] = [aKey(), hex(32)];
    expect(await (await serve(courses, { adminApiKey })).get(STATS, withKey(adminApiKey))).toHaveStatus(200);
    const [server, keyless] = await Promise.all([
      Server.start({ env: { CATALOG__ADMIN__APIKEY: adminApiKey, CATALOG__LOGGING__LEVEL: 'debug' } }),
      Server.start({}, 'The setting `admin.apiKey` is optional, so the service must start without it.'),
    ]);

    expect(await server.api.get(STATS, withKey(adminApiKey))).toHaveStatus(200, {
      401: 'This is the key in the setting `admin.apiKey`. src/server.ts must pass that to `createApp` as `adminApiKey`.',
    });
    expectChallenge(await server.api.get(STATS, withKey(wrongKey)), 'This is not the key.');
    for (const key of [undefined, 'undefined', developmentSecrets.apiKey])
      expectChallenge(
        await keyless.api.get(STATS, withKey(key)),
        'This service has no `admin.apiKey`, so no key is right. src/server.ts must pass the setting as it is.',
      );
    await expectDiscreetLog(server, [
      ['the key', adminApiKey],
      ['a key that was refused', wrongKey],
    ]);
  });
});
