import { onTestFinished, vi } from 'vitest';
import { Catalog, expectAnswer } from '../support/catalog.ts';
import { ManualClock } from '../support/clock.ts';
import { lines } from '../support/failure.ts';
import {
  allRoutes,
  docs,
  downloads,
  elsewhere,
  get,
  groupRefusals,
  probes,
  routes,
  V1,
  V2,
  ways,
} from '../support/grid.ts';
import { alreadyTrue, between, describe, expect, test } from '../support/index.ts';
import { Server } from '../support/server.ts';
import { middleware, whyNotRun } from '../support/slips/mounting.ts';
import { anonymous, asRole } from '../support/tokens.ts';
import { defaultOf, expectFromText, refusalOf, trySettings } from '../support/trial-settings.ts';
import { linksIn } from '../support/version-list.ts';

const DAY = 86_400_000;
const WORKS = 'Until the sunset, version 1 must work as it did.';
const SPARED = "This request is not for a retired version. Only version 1's group may have the filter.";

const REPLACED = 'One Link header has replaced the other. `res.set` does that, so `send` must `res.append` this one.';

/** A service whose dates lie so many days from now. They have a fraction of a second, which no header may show. */
async function retiring(days = { deprecatedAt: -1, sunsetAt: 1 }) {
  const now = Date.UTC(2100, 0, between(1, 300), between(1, 22), 0, 0, 250);
  const retirement = Object.fromEntries(
    Object.entries(days).map(([name, count]) => [name, new Date(now + count * DAY)]),
  );
  const clock = new ManualClock(now);
  return { retirement, clock, catalog: await Catalog.reachedBy(ways.plain, { retirement, clock }) };
}

function expectNotices(response, { deprecatedAt, sunsetAt }) {
  const { status, headers } = response;
  const lacks = (name) =>
    lines(
      `This ${status} lacks the ${name} header.`,
      !headers[name.toLowerCase()] && whyNotRun(middleware.retire, response),
    );

  if (deprecatedAt) {
    expect(headers.deprecation, lacks('Deprecation')).toBeDefined();
    const seconds = Math.floor(deprecatedAt.getTime() / 1000);
    expect(headers.deprecation, 'Deprecation is an @, then the time in seconds since 1970, as a whole number.').toBe(
      `@${seconds}`,
    );
  } else expect(headers.deprecation, 'There is no `deprecatedAt`, so send no Deprecation.').toBeUndefined();

  if (sunsetAt) {
    expect(headers.sunset, lacks('Sunset')).toBeDefined();
    expect(headers.sunset, 'Sunset is an HTTP date, as `toUTCString` writes it.').toBe(sunsetAt.toUTCString());
  } else expect(headers.sunset, 'There is no `sunsetAt`, so send no Sunset.').toBeUndefined();

  const advice = linksIn(response).first
    ? REPLACED
    : 'With either date, Link must name /api/v2/courses as the successor-version.';
  expect(linksIn(response)['successor-version'], advice).toBe(V2);
}

function expectNoNotices(response, advice) {
  const { deprecation, sunset } = response.headers;
  expect(deprecation ?? sunset ?? linksIn(response)['successor-version'], advice).toBeUndefined();
}

describe('14.3 Retire version 1', () => {
  test('version 1 announces its end, on refusals too', async () => {
    const { catalog, retirement } = await retiring();

    for (const call of [routes.read, ...groupRefusals, ...allRoutes])
      expectNotices(await catalog.expect(call, WORKS), retirement);
  });

  test('each date counts alone, and is announced before it comes', async () => {
    for (const days of [{ deprecatedAt: -1 }, { deprecatedAt: 1 }, { sunsetAt: 1 }, { deprecatedAt: 1, sunsetAt: 2 }]) {
      const { catalog, retirement } = await retiring(days);

      for (const way of [ways.plain, ways.header1, ways.query1])
        expectNotices(await catalog.by(way).expect(routes.read, WORKS), retirement);
    }
  });

  test("the list keeps its pages' links beside the successor", async () => {
    const { catalog } = await retiring();
    const hasSuccessor = linksIn(await catalog.send(routes.read))['successor-version'];

    for (const [page, neighbour] of [
      [1, 'next'],
      [2, 'prev'],
    ]) {
      const response = await catalog.expect(get(`${V1}?pageSize=1&page=${page}`), WORKS);

      const relations = [...(response.headers.link?.matchAll(/rel="?([\w-]+)/g) ?? [])].map(([, relation]) => relation);
      const isReplaced = hasSuccessor && relations.includes('first') !== relations.includes('successor-version');
      const advice = lines("The list's Link must have its pages and the successor.", isReplaced && REPLACED);
      expect(relations.sort(), advice).toEqual(['first', 'last', neighbour, 'successor-version']);
    }
  });

  test('from the sunset on, version 1 is a 410, with the same headers', async () => {
    const { catalog, clock, retirement } = await retiring();
    clock.advance(DAY - 1);
    await catalog.expect(routes.list, 'It is deprecated, and the sunset is still a moment away.');

    clock.advance(1);

    const first = await catalog.send(routes.list);
    if (first.status !== 410) {
      clock.advance(DAY);
      const reason =
        (await catalog.send(routes.list)).status === 410
          ? 'A day later it is a 410. The moment of the sunset itself counts too.'
          : "A day later it is no 410 either. The time must come from the app's `clock.now()`, for each request.";
      expectAnswer(first, 410, lines('By the clock, it is exactly the sunset now.', reason));
    }
    const advice = 'All of version 1 is gone, whoever asks and however.';
    for (const way of [ways.plain, ways.header1, ways.query1])
      for (const call of allRoutes) expectNotices(await catalog.by(way).expectRefusal(call, 410, advice), retirement);
    for (const caller of [anonymous, asRole('reader')]) await catalog.expectRefusal(routes.create, 410, advice, caller);

    const alone = await retiring({ sunsetAt: -1 });
    const gone = await alone.catalog.expectRefusal(routes.list, 410, 'The sunset counts without a `deprecatedAt` too.');
    expectNotices(gone, alone.retirement);
  });

  test("with no clock, it goes by the system's", async () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => void vi.useRealTimers());
    const catalog = await Catalog.reachedBy(ways.plain, { retirement: { sunsetAt: new Date(Date.now() + 1000) } });
    const advice = 'This app has no `clock`, so it must go by the `systemClock`.';

    await catalog.expect(routes.list, advice);
    vi.setSystemTime(Date.now() + 1000);
    await catalog.expectRefusal(routes.list, 410, advice);
  });

  test('version 2 is untouched, however it is asked for, and so is every other address', alreadyTrue, async () => {
    const expectSpared = async (catalog, calls) => {
      for (const call of calls) expectNoNotices(await catalog.expect(call, SPARED), SPARED);
    };

    for (const way of [ways.path, ways.header2, ways.query2]) {
      const { catalog, clock } = await retiring();
      await expectSpared(catalog.by(way), [routes.list]);
      clock.advance(2 * DAY);

      await expectSpared(catalog.by(way), allRoutes);
      const list = await catalog.by(way).send(routes.list);
      expect(linksIn(list).first, 'The list must keep its paging links where no filter has set a Link.').toBeDefined();
      expect(list.headers['api-supported-versions'], 'Version 2 is still supported.').toMatch(/\b2\b/);
      const { link = '<' } = (await catalog.by(way).send(routes.read)).headers;
      expect(link, '`send` must add a Link only if the result has one.').toMatch(/^</);
    }
    await expectSpared((await retiring({ sunsetAt: -1 })).catalog, [...probes, docs[0], ...elsewhere, ...downloads]);
  });

  test('until a date is set, version 1 announces nothing', alreadyTrue, async () => {
    for (const retirement of [undefined, {}]) {
      const catalog = await Catalog.reachedBy(ways.plain, { retirement });

      for (const call of [routes.list, routes.read])
        expectNoNotices(await catalog.expect(call, WORKS), 'No date is set, so this version is not being retired.');
    }
  });

  test('the two settings are optional moments', async () => {
    const text = '2099-06-01T12:00:00+02:00';

    for (const name of ['retirement.deprecatedAt', 'retirement.sunsetAt']) {
      await expectFromText(name, text, new Date(text));
      for (const vague of ['soon', '2099-06-01', '2099-06-01T12:00:00'])
        await refusalOf(name, vague, 'A moment needs a time and a zone, which `instantSchema` demands.');
      expect(await defaultOf(name), `The setting \`${name}\` must have no default.`).toBeUndefined();
    }
    const { error } = await trySettings({ 'retirement.deprecatedAt': text, 'retirement.sunsetAt': text });
    expect(error?.message, 'The two settings may name the same moment.').toBeUndefined();
  });

  test('the real service takes the dates from its settings', async () => {
    const { catalog, retirement } = await retiring();
    expectNotices(await catalog.send(routes.read), retirement);
    const [deprecatedAt, sunsetAt] = [new Date('2019-01-01T00:00:00Z'), new Date('2020-01-01T00:00:00Z')];
    const { api } = await Server.start({
      env: {
        CATALOG__RETIREMENT__DEPRECATEDAT: deprecatedAt.toISOString(),
        CATALOG__RETIREMENT__SUNSETAT: sunsetAt.toISOString(),
      },
    });
    const advice =
      'Both dates of the section `retirement` are set, and have passed. src/server.ts must pass all of it to `createApp`.';

    const response = await api.get(V1);

    expect(response).toBeProblem(410, { 200: advice });
    expect(response.headers.deprecation, advice).toBeDefined();
    expectNotices(response, { deprecatedAt, sunsetAt });
  });
});
