import { typecheck } from '../../scripts/engine/typecheck.ts';
import { Catalog } from '../support/catalog.ts';
import { lines } from '../support/failure.ts';
import { allReads, allRoutes, allWrites, downloads, get, routes, V1, V2, ways } from '../support/grid.ts';
import { GridDocument, nameOf } from '../support/grid-document.ts';
import { aCourse, alreadyTrue, describe, expect, test } from '../support/index.ts';
import { documented } from '../support/openapi.ts';
import { labRoot, settings } from '../support/settings.ts';
import { anonymous } from '../support/tokens.ts';
import { whereSet } from '../support/trace/makers.ts';
import { pathOf } from '../support/version-list.ts';
import { versionRules } from '../support/version-rules.ts';

const SAME = 'Version 2 must answer this as version 1 does.';
const UNCHANGED = 'Version 1 must stay exactly as it was.';

/** Names the first field of an envelope that is wrong. */
function expectFacts(envelope, facts, lead) {
  const { totalCount, pageSize, totalPages } = envelope ?? {};
  const isUnrounded = totalPages < Math.ceil(totalCount / pageSize) && totalPages >= Math.floor(totalCount / pageSize);
  for (const [field, value] of Object.entries(facts)) {
    const reason =
      field === 'totalPages' && isUnrounded && 'A page that is not full counts too. Round `totalPages` up.';
    const isMiscounted = /^(totalPages|has)/.test(field) && ![value, undefined].includes(envelope?.[field]);
    expect(
      envelope?.[field],
      lines(`${lead}, \`${field}\` is wrong.`, reason, isMiscounted && whereSet(field)),
    ).toEqual(value);
  }
}

describe('14.1 Add version 2', () => {
  test('the list of version 2 is an envelope', async ({ api, courses }) => {
    await courses.add(aCourse({ level: 'beginner' }));
    const added = [];
    while (added.length < 5) added.push(await courses.add(aCourse({ level: 'advanced' })));
    const operation = await documented(api, `GET ${V2}`);

    for (const [page, hasPreviousPage, hasNextPage] of [
      [1, false, true],
      [2, true, true],
      [3, true, false],
      [4, true, false],
    ]) {
      const response = await api.get(`${V2}?level=advanced&pageSize=2&page=${page}`);

      expect(response).toHaveStatus(200);
      const { items, ...facts } = response.body;
      expect(
        items?.map(({ id }) => id),
        '`items` must hold the page.',
      ).toEqual(added.slice(page * 2 - 2, page * 2).map(({ id }) => id));
      expectFacts(
        facts,
        {
          page,
          pageSize: 2,
          totalCount: 5,
          totalPages: 3,
          hasPreviousPage,
          hasNextPage,
        },
        `In the envelope of page ${page} of 5 courses`,
      );
      await operation.expectToDescribe(response);
    }
  });

  test('an empty list has no pages, and the envelope shows the size that was used', async ({ api }) => {
    const response = await api.get(`${V2}?pageSize=999`);

    expect(response).toHaveStatus(200);
    expectFacts(
      response.body,
      {
        items: [],
        page: 1,
        pageSize: 100,
        totalCount: 0,
        totalPages: 0,
        hasPreviousPage: false,
        hasNextPage: false,
      },
      'In the envelope of an empty list',
    );
  });

  test('the envelope is right at the edges', async () => {
    const catalog = await Catalog.reachedBy(ways.path);
    const cases = {
      '': { page: 1, pageSize: 20, totalCount: 2, totalPages: 1, hasPreviousPage: false, hasNextPage: false },
      '?pageSize=2': { pageSize: 2, totalPages: 1, hasNextPage: false },
      '?pageSize=0': { pageSize: 1, totalPages: 2, hasNextPage: true },
      '?pageSize=1&page=2': { page: 2, totalPages: 2, hasPreviousPage: true, hasNextPage: false },
    };

    for (const [query, facts] of Object.entries(cases)) {
      const { body } = await catalog.expect(get(V1 + query), SAME);
      expectFacts(body, facts, 'In the envelope of this page of 2 courses');
    }
  });

  for (const [name, rule] of Object.entries(versionRules)) {
    test(`version 2 ${name}`, async () => rule(await Catalog.reachedBy(ways.path), ways.path, SAME));
    test(`version 1 still ${name}`, alreadyTrue, async () =>
      rule(await Catalog.reachedBy(ways.plain), ways.plain, UNCHANGED),
    );
  }

  test('a course is the same in both versions, apart from its links', async () => {
    const catalog = await Catalog.reachedBy(ways.plain);

    for (const call of allReads.filter((each) => each !== routes.list)) {
      const { text } = await catalog.expect(call, UNCHANGED);
      const second = await catalog.by(ways.path).expect(call, SAME);

      expect(second.text.replaceAll(V2, V1), `Only the list differs between the versions. ${SAME}`).toBe(text);
    }
    const { body } = await catalog.by(ways.path).send(routes.read);
    const { items } = (await catalog.by(ways.path).send(routes.list)).body;
    expect(items[0], 'An item of the list is a whole course, as it is shown alone.').toEqual(body);
  });

  test('the versions share one rate limit, the rules for browsers, and the lack of a jwt', async () => {
    const origin = 'https://app.example';
    const options = { rateLimit: { limit: 2, windowSeconds: 600 }, corsOrigins: [origin], jwt: undefined };
    const catalog = await Catalog.reachedBy(ways.path, options);

    await catalog.by(ways.plain).expect(routes.list, UNCHANGED);
    const { headers } = await catalog.expectRefusal(routes.create, 401, `With no \`jwt\`, nobody can write. ${SAME}`, {
      origin,
    });
    expect(headers['access-control-allow-origin'], `This origin is listed. ${SAME}`).toBe(origin);
    expect(headers['x-content-type-options'], `This answer lacks helmet's headers. ${SAME}`).toBe('nosniff');
    await catalog.expectRefusal(routes.list, 429, 'This client has used up its limit, which counts for both versions.');
  });

  test('the short link and the exports still work', alreadyTrue, async () => {
    const catalog = await Catalog.reachedBy(ways.plain);
    const [shortLink, ...files] = downloads;

    const { headers } = await catalog.expect(shortLink, 'The short link must work as it did.');
    expect(await catalog.api.get(pathOf(headers.location), anonymous)).toShowCourse(catalog.stock.draft);
    for (const call of files) await catalog.expect(call, 'The exports must work as they did.');
  });

  test('the document has both versions, and says that their writes need a token', async () => {
    const { api } = await Catalog.reachedBy(ways.plain);
    const document = await GridDocument.of(api);

    for (const prefix of [V2, V1]) {
      for (const call of allRoutes)
        expect(
          document.operation(call, prefix),
          `${nameOf(call, prefix)} is not in the OpenAPI document.`,
        ).toBeDefined();
      for (const call of allWrites) {
        const advice = `In the document, ${nameOf(call, prefix)} needs no token. \`documentBearer\` marks the routes under one prefix that were declared before it.`;
        expect(document.credentials(call, prefix), advice).toContain('bearer');
      }
    }
    const [first, second] = [V1, V2].map((prefix) =>
      document.operation(routes.list, prefix).parameters?.map(({ name }) => name),
    );
    expect(second ?? [], 'The document must show the same parameters for both lists.').toEqual(
      expect.arrayContaining(first ?? []),
    );
    await (await documented(api, `GET ${V1}`)).expectToDescribe(await api.get(V1));
  });

  test('the type of the group allows both prefixes', async ({ api }) => {
    expect(await api.get(V2)).toHaveStatus(200);

    const errors = await typecheck(labRoot, settings.workspace, ['src']);

    const { file, line } = errors.find(({ message }) => message.includes(V2)) ?? {};
    const advice = `The compiler refuses the second prefix at ${file}:${line}. Widen the type of the group to \`RouteGroup<'${V1}' | '${V2}'>\`.`;
    expect(file, advice).toBeUndefined();
  });
});
