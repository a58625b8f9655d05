import { ManualClock } from '../support/clock.ts';
import { aCourse, alreadyTrue, anId, between, describe, expect, serve, test } from '../support/index.ts';
import { Server } from '../support/server.ts';

const DAY = 86_400_000;

async function retiring(courses) {
  const now = Date.UTC(2100, 0, between(1, 300));
  const retirement = { deprecatedAt: new Date(now - DAY), sunsetAt: new Date(now + DAY) };
  const clock = new ManualClock(now);
  return { ...retirement, clock, api: await serve(courses, { retirement, clock }) };
}

const SUCCESSOR = /<[^>]*\/api\/v2\/courses>\s*;\s*rel="?successor-version/;

describe('14.3 Retire version 1', () => {
  test('version 1 announces its end, on refusals too', async ({ courses }) => {
    const { api, deprecatedAt, sunsetAt } = await retiring(courses);

    for (const request of [
      () => api.get(`/api/courses/${anId()}`),
      () => api.post('/api/courses', aCourse(), { authorization: undefined }),
    ]) {
      const { status, headers } = await request();

      expect(
        headers.deprecation,
        `This ${status} lacks the Deprecation header. Make the filter the first of version 1's group.`,
      ).toBeDefined();
      expect(headers.deprecation, 'Deprecation is an @, then the time in seconds since 1970.').toBe(
        `@${deprecatedAt.getTime() / 1000}`,
      );
      expect(headers.sunset, 'Sunset is an HTTP date, as `toUTCString` writes it.').toBe(sunsetAt.toUTCString());
      expect(headers.link ?? '', 'Link must name /api/v2/courses as the successor-version.').toMatch(SUCCESSOR);
    }
  });

  test("the list keeps its pages' links beside the successor", async ({ courses }) => {
    const { api } = await retiring(courses);

    const { link = '' } = (await api.get('/api/courses')).headers;

    const advice = 'One Link header has replaced the other. `send` uses `res.set`: let it `res.append` this one.';
    expect(link, advice).toMatch(SUCCESSOR);
    expect(link, advice).toMatch(/rel="?first/);
  });

  test('from the sunset on, version 1 is a 410', async ({ courses }) => {
    const { api, clock } = await retiring(courses);
    clock.advance(DAY - 1);
    expect(await api.get('/api/courses')).toHaveStatus(200, {
      410: 'It is deprecated, and the sunset is still a moment away.',
    });

    clock.advance(1);

    const advice = 'It is exactly the sunset now. Ask `clock.now()` for each request, never `new Date()`.';
    expect(await api.get('/api/courses')).toBeProblem(410, { 200: advice });
    const write = await api.post('/api/courses', aCourse());
    expect(write).toBeProblem(410, { 201: advice });
    expect(write.headers.link ?? '', 'The 410 must lead to the successor too.').toMatch(SUCCESSOR);
  });

  test('version 2 is untouched, and so is version 1 until dates are set', alreadyTrue, async ({ api, courses }) => {
    const retired = await retiring(courses);
    retired.clock.advance(2 * DAY);
    const requests = [
      () => retired.api.get('/api/v2/courses'),
      () => retired.api.get('/api/courses', { 'api-version': '2' }),
      () => api.get('/api/courses'),
    ];

    for (const request of requests) {
      const response = await request();

      expect(response).toHaveStatus(200, {
        410: "This request is not for a retired version. Put the filter on version 1's group alone.",
      });
      expect(
        response.headers.deprecation ?? response.headers.sunset,
        'This version is not being retired.',
      ).toBeUndefined();
    }
  });

  test('the real service takes the dates from its settings', async ({ courses }) => {
    expect(
      (await (await retiring(courses)).api.get('/api/courses')).headers.sunset,
      'Version 1 must send Sunset.',
    ).toBeDefined();
    const { api } = await Server.start({ env: { CATALOG__RETIREMENT__SUNSETAT: '2020-01-01T00:00:00Z' } });

    expect(await api.get('/api/courses')).toBeProblem(410, {
      200: 'Add the section `retirement` to the settings, and pass it to `createApp` in src/server.ts.',
    });
  });
});
