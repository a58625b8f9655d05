import { aCourse, between, describe, expect, hex, serve, test } from '../support/index.ts';
import { documented } from '../support/openapi.ts';
import { Server } from '../support/server.ts';
import { shownAs } from '../support/tokens.ts';

const STATS = '/api/admin/stats';
const withKey = (key) => ({ 'x-api-key': key, authorization: undefined });

function aKey() {
  const key = hex(32);
  shownAs.set(key, 'development-only-key-for-the-stats');
  return key;
}

describe('12.3 Guard the admin routes with a key', () => {
  test('the right key gets the stats', async ({ courses }) => {
    const adminApiKey = aKey();
    const api = await serve(courses, { adminApiKey });
    const courseCount = between(21, 24);
    for (let count = 0; count < courseCount; count++) await courses.add(aCourse());

    const response = await api.get(STATS, withKey(adminApiKey));

    expect(response).toHaveStatus(200, { 401: 'This is the key in `adminApiKey`, sent as X-API-Key.' });
    expect(response.body, '`courseCount` counts all the courses, not one page of them.').toMatchObject({ courseCount });
    const operation = await documented(api, `GET ${STATS}`);
    await operation.expectToDescribe(response);
    expect(
      operation.declared.security,
      'The document must ask for the key. Call `documentApiKey` after the route.',
    ).toBeDefined();
  });

  test('a wrong key of any length is a 401, and so is a token', async ({ courses }) => {
    const adminApiKey = aKey();
    const api = await serve(courses, { adminApiKey });
    expect(await api.get(STATS, withKey(adminApiKey))).toHaveStatus(200);
    const slips = {
      200: 'This is not the key.',
      500: '`timingSafeEqual` throws unless both have one length in bytes. Compare their hashes.',
    };

    for (const key of [hex(32), adminApiKey.slice(0, -1), `${adminApiKey}0`, `é${hex(31)}`, '', undefined]) {
      const response = await api.get(STATS, withKey(key));

      expect(response).toBeProblem(401, slips);
      expect(
        response.headers['www-authenticate'],
        'A 401 must have a WWW-Authenticate header, such as `ApiKey`.',
      ).toBeDefined();
    }
    expect(await api.get(STATS)).toBeProblem(401, { 200: "An admin's token does not replace the key." });
  });

  test('with no key configured, nobody gets in', async ({ courses }) => {
    for (const adminApiKey of [undefined, '']) {
      const api = await serve(courses, { adminApiKey });

      for (const key of [undefined, '', 'undefined']) {
        expect(await api.get(STATS, withKey(key))).toBeProblem(401, {
          200: 'No key is configured, and nothing was equal to nothing. Refuse before you compare.',
        });
      }
    }
  });

  test('the real service takes the key from its settings, and never logs it', async ({ courses }) => {
    const adminApiKey = aKey();
    expect(await (await serve(courses, { adminApiKey })).get(STATS, withKey(adminApiKey))).toHaveStatus(200);
    const server = await Server.start({ env: { CATALOG__ADMIN__APIKEY: adminApiKey } });

    expect(await server.api.get(STATS, withKey(adminApiKey))).toHaveStatus(200, {
      401: 'Add the setting `admin.apiKey`, and pass it to `createApp` in src/server.ts.',
    });
    expect(server.output(), 'The key is in the log.').not.toContain(adminApiKey);
  });
});
