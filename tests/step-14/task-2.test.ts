import { aCourse, alreadyTrue, anId, between, describe, expect, serve, test } from '../support/index.ts';

const asking = (version) => ({ 'api-version': version });
const versionOf = ({ body }) => (Array.isArray(body) ? 1 : body?.items ? 2 : undefined);

describe('14.2 Pick the version by header or query', () => {
  test('the header or the query chooses the version', async ({ api }) => {
    const requests = [
      ['/api/courses', '2', 2],
      ['/api/courses?api-version=2', undefined, 2],
      ['/api/courses?api-version=2', '2', 2],
      ['/api/v2/courses', '2', 2],
      ['/api/courses', '1', 1],
      ['/api/courses?api-version=', undefined, 1],
      ['/api/courses', undefined, 1],
    ];

    for (const [path, header, version] of requests) {
      const response = await api.get(path, asking(header));

      expect(response).toHaveStatus(200, { 400: 'These do not conflict, and an empty value counts as absent.' });
      expect(
        versionOf(response),
        `This request asks for version ${version}. Change \`req.url\` before the groups see it.`,
      ).toBe(version);
    }
  });

  test('the rest of the address is kept', async ({ api, courses }) => {
    await courses.add(aCourse({ level: 'beginner' }));
    const { id } = await courses.add(aCourse({ level: 'advanced' }));

    const list = await api.get('/api/courses?level=advanced', asking('2'));
    const one = await api.get(`/api/courses/${id}`, asking('2'));

    expect(
      list.body.totalCount,
      'The query was lost. Replace only the prefix in `req.url`: `req.path` has no query.',
    ).toBe(1);
    expect(one.body._links?.self.href ?? '', 'Every endpoint under the prefix must follow the version.').toContain(
      `/api/v2/courses/${id}`,
    );
  });

  test('an unknown or conflicting version is a 400', async ({ api }) => {
    const unknown = {
      200: 'There is no such version. Guessing would give the client a shape that it does not expect.',
    };
    const conflict = { 200: 'This request names two versions. The path /api/v2 names one too.' };

    expect(await api.get('/api/courses', asking(String(between(3, 99))))).toBeProblem(400, unknown);
    expect(await api.get('/api/courses?api-version=latest')).toBeProblem(400, unknown);
    expect(await api.get('/api/courses?api-version=1', asking('2'))).toBeProblem(400, conflict);
    expect(await api.get('/api/courses?api-version=1&api-version=2')).toBeProblem(400, conflict);
    expect(await api.get('/api/v2/courses', asking('1'))).toBeProblem(400, conflict);
  });

  test('every answer names the supported versions, and varies by the header', async ({ api }) => {
    for (const [path, header] of [
      ['/api/courses'],
      ['/api/v2/courses'],
      [`/api/courses/${anId()}`],
      ['/api/courses', '9'],
    ]) {
      const { headers } = await api.get(path, asking(header));

      expect(
        headers['api-supported-versions']?.replaceAll(' ', ''),
        'Set api-supported-versions first, so that refusals have it too.',
      ).toBe('1,2');
      expect(headers.vary ?? '', 'Without `Vary: api-version`, a cache could answer with the wrong version.').toMatch(
        /api-version/i,
      );
    }
  });

  test('so do a 405 and a 429, and Vary keeps what it had', async ({ courses }) => {
    const origin = 'https://app.example';
    const api = await serve(courses, { corsOrigins: [origin], rateLimit: { limit: 1, windowSeconds: 60 } });

    for (const status of [405, 429]) {
      const { headers } = await api.delete('/api/courses', { origin });

      expect(
        headers['api-supported-versions'],
        `This ${status} lacks api-supported-versions. Mount the middleware before the limiter and the 405.`,
      ).toBeDefined();
      expect(headers.vary ?? '', 'Vary has lost the Origin that CORS put there. Add to it with `res.vary`.').toMatch(
        /origin/i,
      );
    }
  });

  test('other addresses ignore the header', alreadyTrue, async ({ api }) => {
    expect(await api.get('/api/exports/courses.csv', asking('9'))).toHaveStatus(200, {
      400: 'Only the courses have versions.',
    });
  });

  test('each version has a document of its own, when the docs are on', async ({ api, courses }) => {
    const prefixes = { 1: '/api/courses', 2: '/api/v2/courses' };
    const closed = await serve(courses, { docs: false });

    for (const [version, prefix] of Object.entries(prefixes)) {
      const response = await api.get(`/openapi/v${version}.json`);

      expect(response).toHaveStatus(200);
      const lists = Object.keys(response.body.paths ?? {}).filter((path) => Object.values(prefixes).includes(path));
      expect(
        lists,
        `This document must have version ${version}, and not the other. Make it when it is asked for, after the routes exist.`,
      ).toEqual([prefix]);
      expect(await closed.get(`/openapi/v${version}.json`)).toHaveStatus(404, { 200: 'The docs are off.' });
    }
  });
});
