import helmet from 'helmet';
import { Catalog, namesIn } from '../support/catalog.ts';
import { lines } from '../support/failure.ts';
import { docs, elsewhere, everyStatus, get, probes, routes, writes } from '../support/grid.ts';
import { alreadyTrue, describe, eventually, expect, hex, test } from '../support/index.ts';
import { Server } from '../support/server.ts';
import { middleware, whyNotRun } from '../support/slips/mounting.ts';
import { anonymous } from '../support/tokens.ts';
import { expectDefault, expectFromText } from '../support/trial-settings.ts';
import { aWholeLog } from '../support/whole-log.ts';

const ENVIRONMENTS = ['development', 'production'];
const ASKED_HEADERS = ['authorization', 'content-type', 'if-match'];
const UPGRADE = 'upgrade-insecure-requests';
const EVERY_ORIGIN =
  'The answer allows every origin, with *. `cors` does that if it has no list in its option `origin`.';
const one = { limit: 1, windowSeconds: 600 };

const anOrigin = () => `https://app.${hex(8)}.example`;
const allowedBy = ({ headers }) => headers['access-control-allow-origin'];
const directivesIn = (policy = '') => policy.split(/\s*;\s*/);

function preflightFor({ method, path }) {
  const asks = { 'access-control-request-method': method, 'access-control-request-headers': ASKED_HEADERS.join() };
  return { method: 'OPTIONS', path, headers: { ...asks, ...anonymous } };
}

/** Origins that a loose comparison would take for the listed one. */
function nearMissesOf(origin) {
  const longer = [
    `${origin}.evil.example`,
    `${origin}:8443`,
    origin.replace('//', '//evil'),
    origin.replace('//', '//evil.'),
  ];
  return [...longer, origin.slice(0, -1), origin.replace('https', 'http'), origin.replace('.', '-')];
}

function expectAllowed(response, origin, requirement) {
  if (allowedBy(response) === origin) return;
  const ran =
    allowedBy(response) === '*'
      ? EVERY_ORIGIN
      : '`cors` ran, and did not find this origin in its option `origin`, which must be the list `corsOrigins`.';
  expect(allowedBy(response), lines(requirement, whyNotRun(middleware.cors, response) ?? ran)).toBe(origin);
}

function expectReadable(response, origin, requirement) {
  const { headers } = response;
  expectAllowed(response, origin, requirement);
  expect(namesIn(headers.vary), 'The answer depends on the origin, so Vary must name it.').toContain('origin');
  for (const name of ['Location', 'ETag', 'Link', 'X-Total-Count', 'Retry-After']) {
    expect(
      namesIn(headers['access-control-expose-headers']),
      `A page cannot read ${name} unless it is in \`exposedHeaders\`.`,
    ).toContain(name.toLowerCase());
  }
}

/** What helmet sets when it is given no options, by names in lower case. */
function helmetsHeaders() {
  const headers = {};
  const res = {
    setHeader: (name, value) => Object.assign(headers, { [name.toLowerCase()]: value }),
    removeHeader() {},
  };
  helmet()({}, res, () => {});
  return headers;
}

function expectHelmet(response, defaults) {
  const { status, headers } = response;
  const reason = !headers['x-content-type-options'] && whyNotRun(middleware.helmet, response);
  expect(headers['x-content-type-options'], lines(`This ${status} lacks the security headers.`, reason)).toBe(
    'nosniff',
  );
  expect(headers['x-powered-by'], 'X-Powered-By tells an attacker what to try.').toBeUndefined();

  const missing = Object.keys(defaults).filter((name) => !(name in headers));
  expect(missing, "Some of helmet's headers are missing. Do not switch any off.").toEqual([]);
  const policy = directivesIn(headers['content-security-policy']);
  const changed = directivesIn(defaults['content-security-policy']).filter(
    (each) => each !== UPGRADE && !policy.includes(each),
  );
  expect(changed, `Keep helmet's Content-Security-Policy as it is, apart from ${UPGRADE}.`).toEqual([]);
}

describe('12.5 Set the rules for browsers', () => {
  test('a listed origin may read the answers, with Location and ETag', async () => {
    const corsOrigins = [anOrigin(), anOrigin()];
    const advice = 'Access-Control-Allow-Origin must name this origin.';

    for (const environment of ENVIRONMENTS) {
      const catalog = await Catalog.open({ corsOrigins, environment });
      for (const origin of corsOrigins)
        for (const call of [routes.create, routes.list])
          expectReadable(await catalog.send(call, { origin }), origin, advice);
    }
  });

  test('no other origin may', alreadyTrue, async () => {
    const listed = anOrigin();
    const strangers = [anOrigin(), 'null', 'http://localhost:5173'];
    const cases = [
      [
        [listed],
        [...strangers, ...nearMissesOf(listed)],
        'An origin must equal one in the list, character for character.',
      ],
      [undefined, strangers, 'The app has no `corsOrigins`, which must count as an empty list.'],
      [[], strangers, 'An empty list allows none.'],
    ];

    for (const environment of ENVIRONMENTS) {
      for (const [corsOrigins, origins, advice] of cases) {
        const catalog = await Catalog.open({ corsOrigins, environment });
        for (const origin of origins) {
          for (const call of [routes.list, preflightFor(routes.create)]) {
            const allowed = allowedBy(await catalog.send(call, { origin }));
            expect(
              allowed,
              lines(`This origin is not listed, and the answer allows it. ${advice}`, allowed === '*' && EVERY_ORIGIN),
            ).toBeUndefined();
          }
        }
      }
    }
  });

  test('a preflight for any write needs no token', async () => {
    const origin = anOrigin();
    const catalog = await Catalog.open({ corsOrigins: [origin] });

    for (const call of writes) {
      const response = await catalog.send(preflightFor(call), { origin });

      expect(response).toHaveStatus('2xx');
      expectAllowed(response, origin, 'The preflight must allow this origin.');
      // A browser needs no permission for the method POST itself.
      const methods = ['post', ...namesIn(response.headers['access-control-allow-methods'])];
      expect(methods, `The preflight must allow ${call.method}.`).toContain(call.method.toLowerCase());
      const allowed = namesIn(response.headers['access-control-allow-headers']);
      for (const name of ASKED_HEADERS) expect(allowed, `The preflight must allow the header ${name}.`).toContain(name);
    }
  });

  test('a page can read refusals too', async () => {
    const origin = anOrigin();
    const calls = [...everyStatus, ...elsewhere];
    const catalog = await Catalog.open({ corsOrigins: [origin], rateLimit: { ...one, limit: calls.length } });

    for (const call of [...calls, { ...routes.list, status: 429 }]) {
      const response = await catalog.expect(call, 'CORS must not change this answer.', { origin });

      const advice = `A browser hides this ${call.status} from the page, since Access-Control-Allow-Origin does not name its origin.`;
      expectReadable(response, origin, advice);
    }
  });

  test('a preflight is logged, and is neither counted nor limited', async () => {
    const origin = anOrigin();
    const { logger, output } = aWholeLog();
    const catalog = await Catalog.open({ corsOrigins: [origin], rateLimit: one, logger });
    const slips = { 429: 'Preflights must be answered before the limiter, so that it does not count them.' };

    for (const call of [preflightFor(routes.create), routes.create, preflightFor(routes.create)])
      expect(await catalog.send(call, { origin })).toHaveStatus('2xx', slips);
    await eventually(
      () => output().includes('OPTIONS'),
      'The preflights are not in the log. The log must run before whatever answers them.',
    );
  });

  test('every answer has the security headers', async () => {
    const [origin, defaults] = [anOrigin(), helmetsHeaders()];
    const calls = [...everyStatus, ...elsewhere, ...docs, ...probes, preflightFor(routes.create)];
    const catalog = await Catalog.open({ corsOrigins: [origin] });
    const limited = await Catalog.open({ environment: 'production', rateLimit: one });

    for (const call of calls) expectHelmet(await catalog.send(call, { origin }), defaults);
    for (const call of [routes.list, routes.list]) expectHelmet(await limited.send(call), defaults);
  });

  test('Swagger UI can still load over plain HTTP', alreadyTrue, async () => {
    for (const environment of ENVIRONMENTS) {
      const catalog = await Catalog.open({ environment });

      for (const call of [get('/docs'), get('/docs/swagger-ui.css'), routes.list]) {
        const { headers } = await catalog.expect(call, 'This address must work as it did.');
        expect(
          headers['content-security-policy'] ?? '',
          "With this policy, a browser asks for the scripts over HTTPS, and the page stays blank. In helmet's `contentSecurityPolicy.directives`, `upgradeInsecureRequests` must be null.",
        ).not.toContain(UPGRADE);
      }
    }
  });

  test('the setting is a list, and is empty by default', async () => {
    const origins = [anOrigin(), 'http://localhost:5173'];

    await expectDefault('cors.origins', []);
    await expectFromText('cors.origins', origins.join(', '), origins);
  });

  test('the real service takes the origins from its settings', async () => {
    const origins = [anOrigin(), anOrigin()];
    const catalog = await Catalog.open({ corsOrigins: origins });
    const [origin] = origins;
    expectAllowed(await catalog.send(routes.list, { origin }), origin, 'This origin is in the option `corsOrigins`.');
    const { api } = await Server.start({ env: { CATALOG__CORS__ORIGINS: origins.join() } });

    const advice =
      'The real service must allow exactly the origins in `cors.origins`. src/server.ts must pass that setting to `createApp` as `corsOrigins`.';
    for (const origin of origins) expect(allowedBy(await api.get('/api/courses', { origin })), advice).toBe(origin);
    expect(allowedBy(await api.get('/api/courses', { origin: anOrigin() })), advice).toBeUndefined();
  });
});
