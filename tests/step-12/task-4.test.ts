import { onTestFinished, vi } from 'vitest';
import { Catalog } from '../support/catalog.ts';
import { lines } from '../support/failure.ts';
import { docs, elsewhere, everyStatus, get, probes, reads, routes, writes } from '../support/grid.ts';
import { alreadyTrue, between, describe, eventually, expect, hex, serve, test } from '../support/index.ts';
import { Server } from '../support/server.ts';
import { middleware, whyNotRefused, whyNotRun } from '../support/slips/mounting.ts';
import { asRole, forger } from '../support/tokens.ts';
import { describeValue } from '../support/trace/values.ts';
import { expectDefault, expectFromText, refusalOf } from '../support/trial-settings.ts';
import { aWholeLog } from '../support/whole-log.ts';

const from = (...addresses) => ({ 'x-forwarded-for': addresses.join(', ') });
const anAddress = (network) => `${network}.${between(1, 254)}`;
const list = (api, headers) => api.get('/api/courses', headers);
const one = { limit: 1, windowSeconds: 600 };
const NOT_PROBES = ['/health-report', '/api/courses/health', '/api/courses/ready', '/nowhere?then=/health'];

const unlimited = (requirement) => ({
  200: (response) => lines(requirement, whyNotRefused(middleware.limiter, response)),
});

/** Express goes by its setting 'trust proxy' to find the client's address, and the limiter counts by that. */
function describeTrust({ response }) {
  const { app, ip } = response.req;
  return `The app's 'trust proxy' is ${describeValue(app.get('trust proxy'))}, so \`req.ip\` was ${ip}.`;
}

/** A service whose limit of one request this client has used up. */
async function usedUp(courses, options, headers) {
  const api = await serve(courses, { rateLimit: one, ...options });
  expect(await list(api, headers)).toHaveStatus(200, {
    429: 'This app is new, and has had no request. It must have a limiter of its own, with the limit in its `rateLimit` option.',
  });
  expect(await list(api, headers)).toBeProblem(429, unlimited('The limit is 1, and this is the second request.'));
  return api;
}

describe('12.4 Limit the rate behind a proxy', () => {
  test('past the limit, a request gets a 429 problem with Retry-After, until the window is over', async ({
    courses,
  }) => {
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => void vi.useRealTimers());
    const rateLimit = { limit: between(2, 5), windowSeconds: between(100, 900) };
    const api = await serve(courses, { rateLimit });
    for (let count = 0; count < rateLimit.limit; count++)
      expect(await list(api)).toHaveStatus(200, {
        429: `The limit is ${rateLimit.limit}, and this is request ${count + 1}.`,
      });

    const refused = await list(api);

    expect(refused).toBeProblem(429, {
      ...unlimited(`The limit is ${rateLimit.limit}, and this request is past it.`),
      429: 'The limiter needs a `handler` that sends a problem, with `send(res, problem(…))`.',
    });
    expect(
      refused.headers['retry-after'],
      lines(
        `Retry-After must be the seconds that are left of the window. \`windowSeconds\` is ${rateLimit.windowSeconds}.`,
        refused.headers['retry-after'] === '1' && 'The window is under a second long. The limiter takes milliseconds.',
        refused.headers['retry-after'] === '60' && 'A minute is what the limiter takes if it is given no `windowMs`.',
      ),
    ).toBe(String(rateLimit.windowSeconds));
    vi.setSystemTime(Date.now() + (rateLimit.windowSeconds - 1) * 1000);
    expect(await list(api)).toBeProblem(429, { 200: 'The window has one second left.' });
    vi.setSystemTime(Date.now() + 1000);
    expect(await list(api)).toHaveStatus(200, { 429: 'The window is over.' });
  });

  test('two apps share no counter', async ({ courses }) => {
    await usedUp(courses);
    await usedUp(courses);
  });

  test('the probes are neither counted nor limited', async () => {
    const catalog = await Catalog.open({ rateLimit: one });
    const advice =
      'The limit is 1, and probes must be neither counted nor refused. So the limiter must come after them.';

    for (const call of [...probes, ...probes, routes.list]) await catalog.expect(call, advice);
    await catalog.expectRefusal(routes.list, 429, 'The limit is 1, and this is the second request that counts.');
    for (const call of probes) await catalog.expect(call, advice);
  });

  test('every other address is limited, whoever asks', async () => {
    const adminApiKey = hex(32);
    const catalog = await Catalog.open({ rateLimit: one, adminApiKey });
    const others = [...docs, ...elsewhere, ...everyStatus, ...NOT_PROBES.map((path) => get(path))];
    await catalog.send(routes.list);

    const advice =
      'This client has used up its limit. One limiter must cover everything but the probes, so that guessing is limited too.';
    for (const call of [...reads, ...writes, { ...routes.list, method: 'HEAD' }, ...others])
      await catalog.expectRefusal({ ...call, status: 429 }, 429, advice);

    const byAddress =
      'This is the same client with other credentials. The limiter must count by `req.ip` alone, and skip nobody.';
    for (const headers of [forger, asRole('editor'), { 'x-api-key': adminApiKey }, { 'x-api-key': hex(32) }])
      for (const call of [routes.create, routes.stats]) await catalog.expectRefusal(call, 429, byAddress, headers);
  });

  test('every request counts, whatever its answer', async () => {
    const calls = [...everyStatus, ...elsewhere, docs[0]];
    const catalog = await Catalog.open({ rateLimit: { ...one, limit: calls.length }, environment: 'production' });

    for (const call of calls) await catalog.send(call);

    const advice = `The limit is ${calls.length}, and this client has sent that many requests. The refused ones count too.`;
    await catalog.expectRefusal(routes.list, 429, advice);
  });

  test('a 429 has a trace id and a line in the log, as every answer does', async ({ courses }) => {
    const { logger, output } = aWholeLog();
    const api = await usedUp(courses, { logger });
    const traceId = `1${hex(31)}`;

    const response = await list(api, { traceparent: `00-${traceId}-1${hex(15)}-01` });

    expect(
      response.body.traceId,
      lines(
        "The 429 must have its request's trace id, which `problem(…)` takes at the moment of its call.",
        whyNotRun(middleware.log, response),
      ),
    ).toBe(traceId);
    await eventually(
      () => output().includes(traceId),
      () => lines('This 429 is not in the log.', whyNotRun(middleware.log, response)),
    );
  });

  test('without the option, there is no limit', alreadyTrue, async ({ courses }) => {
    const api = await serve(courses, { rateLimit: undefined });

    // One more than the default of the setting, which is the likeliest limit to creep in.
    for (let count = 0; count <= 300; count++)
      expect(await list(api)).toHaveStatus(200, { 429: 'This app has no `rateLimit`, so it must have no limiter.' });
  });

  test('X-Forwarded-For from anyone else is ignored', async ({ courses }) => {
    for (const trustedProxies of [undefined, [], ['10.0.0.0/8']]) {
      const api = await usedUp(courses, { trustedProxies });
      const address = anAddress('203.0.113');

      expect(await list(api, { ...from(address), 'x-real-ip': address })).toBeProblem(429, {
        200: () =>
          lines(
            `\`trustedProxies\` is ${JSON.stringify(trustedProxies)}, and this client got a new counter by making up a header.`,
            describeTrust(api),
          ),
      });
    }
  });

  test('behind a trusted proxy, each client has its own counter', async ({ courses }) => {
    const client = anAddress('203.0.113');
    const api = await usedUp(courses, { trustedProxies: ['127.0.0.1'] }, from(client));

    expect(await list(api, from(anAddress('198.51.100')))).toHaveStatus(200, {
      429: () => lines('This is another client behind 127.0.0.1, which is in `trustedProxies`.', describeTrust(api)),
    });
    expect(await list(api, from(anAddress('192.0.2'), client))).toBeProblem(429, {
      200: () =>
        lines(
          'Only the last address was added by the proxy. The client made up the one before it.',
          describeTrust(api),
        ),
    });
  });

  test('the list can hold ranges, and a request can pass several of its proxies', async ({ courses }) => {
    const client = anAddress('203.0.113');
    const trustedProxies = ['10.0.0.0/8', '127.0.0.0/8'];
    const api = await usedUp(courses, { trustedProxies }, from(client, '10.0.0.1'));
    const advice = () =>
      lines(
        `The client is the last address that is not in ${trustedProxies.join(' or ')}, and each client has one counter.`,
        describeTrust(api),
      );

    expect(await list(api, from(anAddress('198.51.100'), '10.0.0.1'))).toHaveStatus(200, { 429: advice });
    expect(await list(api, from(anAddress('192.0.2'), client))).toBeProblem(429, { 200: advice });
  });

  test('the settings have their defaults, and refuse what makes no sense', async () => {
    const defaults = { 'rateLimit.limit': 300, 'rateLimit.windowSeconds': 60, 'proxy.trusted': [] };
    for (const [name, value] of Object.entries(defaults)) await expectDefault(name, value);

    for (const name of ['rateLimit.limit', 'rateLimit.windowSeconds']) {
      await expectFromText(name, '120', 120);
      await refusalOf(name, 'many', 'This setting is a number.');
    }

    const addresses = ['192.0.2.1', '10.0.0.0/8', '::1', 'fd00::/8'];
    await expectFromText('proxy.trusted', addresses.join(', '), addresses);
    for (const text of ['proxy.example', '192.0.2.1, 192.0.2.999', '10.0.0.0/33'])
      await refusalOf('proxy.trusted', text, 'Express would throw for it. Each item must fit `proxyAddress`.');
  });

  test('the real service takes all three from its settings', async ({ courses }) => {
    await usedUp(courses);
    const { api } = await Server.start({
      env: {
        CATALOG__RATELIMIT__LIMIT: '1',
        CATALOG__RATELIMIT__WINDOWSECONDS: '3600',
        CATALOG__PROXY__TRUSTED: '10.0.0.0/8, 127.0.0.1',
      },
    });
    const advice =
      'This is another client behind a proxy in `proxy.trusted`. src/server.ts must pass that setting to `createApp` as `trustedProxies`.';

    await list(api, from('203.0.113.1'));
    const refused = await list(api, from('203.0.113.1'));

    expect(refused).toBeProblem(429, {
      200: 'The setting `rateLimit.limit` is 1. src/server.ts must pass the section `rateLimit` to `createApp`.',
    });
    const seconds = Number(refused.headers['retry-after']);
    expect(
      seconds > 3000 && seconds <= 3600,
      `The window is set to 3600 seconds, but Retry-After is ${seconds}. src/server.ts must pass \`rateLimit.windowSeconds\` on as it is.`,
    ).toBe(true);
    expect(await list(api, from('203.0.113.2'))).toHaveStatus(200, { 429: advice });
    expect(await list(api, from('203.0.113.1', '192.0.2.1'))).toHaveStatus(200, { 429: advice });
  });
});
