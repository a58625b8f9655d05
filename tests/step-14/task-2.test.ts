import { Catalog, expectAnswer, namesIn } from '../support/catalog.ts';
import { lines } from '../support/failure.ts';
import {
  allRoutes,
  docs,
  downloads,
  elsewhere,
  everyStatus,
  get,
  probes,
  routes,
  V1,
  V2,
  ways,
} from '../support/grid.ts';
import { GridDocument, nameOf } from '../support/grid-document.ts';
import { aCourse, alreadyTrue, between, describe, expect, serve, test } from '../support/index.ts';
import { middleware, whyNotRun } from '../support/slips/mounting.ts';
import { anonymous } from '../support/tokens.ts';
import { versionOf } from '../support/version-list.ts';
import { versionRules } from '../support/version-rules.ts';

const origin = 'https://app.example';
const UNKNOWN = 'There is no such version. Guessing would give the client a shape that it does not expect.';
const CONFLICT = 'This request names two versions. The path /api/v2 names one too.';

/** A way that names these, each of which can be absent. */
function naming(prefix, header, query) {
  return {
    prefix,
    headers: { 'api-version': header },
    query: query === undefined ? undefined : `api-version=${query}`,
  };
}

/** Every combination of the three places, with the versions that it names. */
const combinations = [V1, V2].flatMap((prefix) =>
  ['2', '1', undefined, ''].flatMap((header) =>
    [undefined, '2', '1', ''].map((query) => ({
      way: naming(prefix, header, query),
      named: [...new Set([prefix === V2 && '2', header, query].filter(Boolean))],
    })),
  ),
);

function expectVersionHeaders(response, varied = ['origin']) {
  const { status, headers } = response;
  const reason = !headers['api-supported-versions'] && whyNotRun(middleware.selectVersion, response);
  expect(
    headers['api-supported-versions']?.replaceAll(' ', ''),
    lines(`This ${status} must have api-supported-versions, as every answer under the two prefixes must.`, reason),
  ).toBe('1,2');
  const vary = namesIn(headers.vary);
  expect(vary, 'Without `Vary: api-version`, a cache could answer with the wrong version.').toContain('api-version');
  for (const name of varied)
    expect(
      vary,
      lines(
        `Vary has lost ${name}.`,
        (name === 'origin' && !headers['access-control-allow-origin'] && whyNotRun(middleware.cors, response)) ||
          '`res.set` replaces that header, and `res.vary` adds to it.',
      ),
    ).toContain(name);
}

describe('14.2 Pick the version by header or query', () => {
  test('the header or the query chooses the version', async () => {
    const catalog = await Catalog.reachedBy(ways.plain);
    const expectVersion = async (way, call, version) => {
      const response = await catalog
        .by(way)
        .expect(call, 'These do not conflict, and an empty value counts as absent.');
      if (versionOf(response) === version) return;
      const reason =
        whyNotRun(middleware.selectVersion, response) ??
        'The groups go by `req.url`, which did not have the prefix of that version.';
      expect(versionOf(response), lines(`This request asks for version ${version}.`, reason)).toBe(version);
    };

    for (const { way, named } of combinations)
      if (named.length <= 1) await expectVersion(way, routes.list, Number(named[0] ?? 1));
    for (const way of [ways.header2, ways.query2]) await expectVersion(way, get(`${V1}/`), 2);
  });

  test('the rest of the address is kept', async ({ api, courses }) => {
    await courses.add(aCourse({ level: 'beginner', description: `About ${V1}.` }));
    await courses.add(aCourse({ level: 'advanced' }));

    for (const [name, value] of Object.entries({ level: 'advanced', search: V1 })) {
      const { body, calls } = await api.get(`${V1}?${name}=${value}`, ways.header2.headers);
      const query = calls.find((call) => call.name === 'courses.search')?.args[0];
      const reason =
        query?.[name] === undefined
          ? `\`${name}\` was lost on the way. The new \`req.url\` needs the query too, and \`req.path\` has no query.`
          : String(query[name]) !== value &&
            `\`${name}\` arrived as ${query[name]}. Only the prefix in \`req.url\` may change.`;
      expect(body.totalCount, lines('One course matches this query, in version 2.', query && reason)).toBe(1);
    }
  });

  test('an unknown or conflicting version is a 400, and changes nothing', async () => {
    const catalog = await Catalog.reachedBy(ways.plain);
    const expectRefused = (way, advice, call = routes.list) => catalog.by(way).expectRefusal(call, 400, advice);

    for (const name of [String(between(3, 99)), '0', '1.5', '2nd', 'latest', 'constructor'])
      for (const way of [naming(V1, name), naming(V1, undefined, name)]) await expectRefused(way, UNKNOWN);
    for (const { way, named } of combinations) if (named.length > 1) await expectRefused(way, CONFLICT);
    for (const way of [naming(V2, '9'), naming(V2, undefined, '9'), naming(V1, '2', '9'), naming(V1, '9', '2')])
      await expectRefused(way, UNKNOWN);
    for (const way of [naming(V1, '1, 2'), naming(V1, undefined, '1&api-version=2')])
      await expectRefused(way, CONFLICT);
    for (const call of allRoutes) await expectRefused(naming(V1, '9'), UNKNOWN, call);
    await expectRefused(naming(V2, '1'), CONFLICT, routes.remove);
  });

  for (const way of [ways.header2, ways.query2]) {
    for (const [name, rule] of Object.entries(versionRules)) {
      test(`${way.name} ${name}`, async () => {
        const catalog = await Catalog.reachedBy(way);
        expect(versionOf(await catalog.send(routes.list)), 'This request asks for version 2.').toBe(2);

        await rule(catalog, way, `This must be answered as it is under ${V2}.`);
      });
    }
  }

  test('version 1 has every endpoint, whether or not it is named', alreadyTrue, async () => {
    const [endpoints] = Object.values(versionRules);

    for (const way of [ways.plain, ways.header1, ways.query1])
      await endpoints(await Catalog.reachedBy(way), way, 'Version 1 must stay exactly as it was.');
  });

  test('every answer names the supported versions, and varies by the header', async () => {
    const catalog = await Catalog.reachedBy(ways.plain, { corsOrigins: [origin] });

    for (const way of [ways.plain, ways.path]) {
      for (const call of everyStatus) expectVersionHeaders(await catalog.by(way).send(call, { origin }));
      expectVersionHeaders(await catalog.by(way).send(routes.read, { origin }), ['origin', 'accept']);
    }
    for (const way of [ways.header1, ways.header2, ways.query2, naming(V1, '9'), naming(V2, '1')])
      expectVersionHeaders(await catalog.by(way).send(routes.list, { origin }));
  });

  test('so does a 429, and no way of naming a version gets round the limit', async () => {
    const catalog = await Catalog.reachedBy(ways.plain, {
      corsOrigins: [origin],
      rateLimit: { limit: 1, windowSeconds: 600 },
    });
    const advice = 'This client has used up its limit, which covers every request but the probes.';
    await catalog.send(routes.list);

    for (const way of Object.values(ways))
      expectVersionHeaders(await catalog.by(way).expectRefusal(routes.create, 429, advice, { origin }));
    for (const version of [1, 2]) await catalog.expect(get(`/openapi/v${version}.json`, 429), advice);
  });

  test('a preflight is not refused, and other addresses ignore both', alreadyTrue, async () => {
    const catalog = await Catalog.reachedBy(ways.plain, { corsOrigins: [origin] });
    const preflight = {
      method: 'OPTIONS',
      path: V1,
      headers: { origin, 'access-control-request-method': 'POST', ...anonymous },
    };
    const nearMisses = [`${V1}-old`, `/old${V1}`, '/api/v2/rooms'].map((path) => get(path, 404));

    expect(await catalog.by(naming(V1, undefined, '9')).send(preflight)).toHaveStatus('2xx', {
      400: 'A preflight must not be refused for its version, or a browser would hide the real answer from the page. CORS must answer it first.',
    });
    for (const way of [naming(V1, '9', '8'), naming(V1, '2', '2')])
      for (const call of [...probes, docs[0], ...elsewhere, ...downloads, ...nearMisses])
        await catalog.by(way).expect(call, `Only ${V1} and ${V2} have versions.`);
  });

  test('each version has a document of its own, and /openapi.json keeps both', async ({ courses }) => {
    const api = await serve(courses, { environment: 'production', docs: true });

    for (const [version, own, other] of [
      [1, V1, V2],
      [2, V2, V1],
    ]) {
      const document = await GridDocument.of(api, `/openapi/v${version}.json`);
      const advice = `/openapi/v${version}.json must have version ${version}, and not the other.`;

      const lacking = allRoutes.filter((call) => !document.operation(call, own)).map((call) => nameOf(call, own));
      const isEmpty = lacking.length === allRoutes.length && !document.operation(routes.list, other);
      const early =
        isEmpty && 'It has no route of either version, as does one that is made before the routes are declared.';
      expect(lacking, lines(advice, early, 'These are missing.')).toEqual([]);
      const foreign = allRoutes.filter((call) => document.operation(call, other)).map((call) => nameOf(call, other));
      expect(foreign, `${advice} These belong to the other.`).toEqual([]);
      expect(document.version, `/openapi/v${version}.json calls itself the other version.`).not.toBe(
        String(3 - version),
      );
    }
    const whole = await GridDocument.of(api);
    for (const prefix of [V1, V2])
      expect(whole.operation(routes.list, prefix), `/openapi.json must still have ${prefix}.`).toBeDefined();
  });

  test('when the docs are off, so are those documents', alreadyTrue, async ({ courses }) => {
    for (const options of [{ docs: false }, { docs: undefined, environment: 'production' }]) {
      const api = await serve(courses, options);

      for (const version of [1, 2]) expectAnswer(await api.get(`/openapi/v${version}.json`), 404, 'The docs are off.');
    }
  });
});
