import { onTestFinished, vi } from 'vitest';
import { Catalog } from '../support/catalog.ts';
import { docs, elsewhere, everyStatus, get, probes, reads, routes, writes } from '../support/grid.ts';
import { alreadyTrue, between, describe, eventually, expect, hex, serve, test } from '../support/index.ts';
import { Server } from '../support/server.ts';
import { asRole, forger } from '../support/tokens.ts';
import { defaultOf, refusalOf, settingOf } from '../support/trial-settings.ts';
import { aWholeLog } from '../support/whole-log.ts';

const from = (...addresses) => ({ 'x-forwarded-for': addresses.join(', ') });
const anAddress = (network) => `${network}.${between(1, 254)}`;
const list = (api, headers) => api.get('/api/courses', headers);
const one = { limit: 1, windowSeconds: 600 };
const NOT_PROBES = ['/health-report', '/api/courses/health', '/api/courses/ready', '/nowhere?then=/health'];

/** A service whose limit of one request this client has used up. */
async function usedUp(courses, options, headers) {
  const api = await serve(courses, { rateLimit: one, ...options });
  expect(await list(api, headers)).toHaveStatus(200, {
    429: 'This app is new, and has had no request. Make the limiter inside `createApp`, not once for the module.',
  });
  expect(await list(api, headers)).toBeProblem(429, { 200: 'The limit is 1, and this is the second request.' });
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
      expect(await list(api)).toHaveStatus(200, { 429: 'This request is within the limit.' });

    const refused = await list(api);

    expect(refused).toBeProblem(429, {
      200: `The limit is ${rateLimit.limit}, and this request is past it.`,
      429: 'Give the limiter a `handler` that sends a problem.',
    });
    expect(
      refused.headers['retry-after'],
      'Retry-After must be the seconds that are left of the window. The limiter takes milliseconds.',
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
    const advice = 'A probe that is refused gets the service restarted. Mount the limiter after the probes.';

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
      'This client has used up its limit. Mount one limiter on the app, ahead of everything but the probes, so that guessing is limited too.';
    for (const call of [...reads, ...writes, { ...routes.list, method: 'HEAD' }, ...others])
      await catalog.expectRefusal({ ...call, status: 429 }, 429, advice);

    const byAddress = 'This is the same client with other credentials. Count by `req.ip` alone, and skip nobody.';
    for (const headers of [forger, asRole('editor'), { 'x-api-key': adminApiKey }, { 'x-api-key': hex(32) }])
      for (const call of [routes.create, routes.stats]) await catalog.expectRefusal(call, 429, byAddress, headers);
  });

  test('every request counts, whatever its answer', async () => {
    const calls = [...everyStatus, ...elsewhere, docs[0]];
    const catalog = await Catalog.open({ rateLimit: { ...one, limit: calls.length }, environment: 'production' });

    for (const call of calls) await catalog.send(call);

    const advice = `The limit is ${calls.length}, and this client has sent that many requests. Count the refused ones too.`;
    await catalog.expectRefusal(routes.list, 429, advice);
  });

  test('a 429 has a trace id and a line in the log, as every answer does', async ({ courses }) => {
    const { logger, output } = aWholeLog();
    const api = await usedUp(courses, { logger });
    const traceId = `1${hex(31)}`;

    const { body } = await list(api, { traceparent: `00-${traceId}-1${hex(15)}-01` });

    expect(body.traceId, "The 429 must have its request's trace id. Build the problem inside the `handler`.").toBe(
      traceId,
    );
    await eventually(() => output().includes(traceId), 'This 429 is not in the log. Mount the limiter after the log.');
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
        200: "This client is no trusted proxy, and got a new counter by making up a header. Set 'trust proxy' to the list, never to true.",
      });
    }
  });

  test('behind a trusted proxy, each client has its own counter', async ({ courses }) => {
    const client = anAddress('203.0.113');
    const api = await usedUp(courses, { trustedProxies: ['127.0.0.1'] }, from(client));

    expect(await list(api, from(anAddress('198.51.100')))).toHaveStatus(200, {
      429: "This is another client behind the same proxy. Give Express the list: `app.set('trust proxy', …)`.",
    });
    expect(await list(api, from(anAddress('192.0.2'), client))).toBeProblem(429, {
      200: 'Only the last address was added by the proxy. The client made up the one before it.',
    });
  });

  test('the list can hold ranges, and a request can pass several of its proxies', async ({ courses }) => {
    const client = anAddress('203.0.113');
    const trustedProxies = ['10.0.0.0/8', '127.0.0.0/8'];
    const api = await usedUp(courses, { trustedProxies }, from(client, '10.0.0.1'));
    const advice = 'Give Express the whole list, and count by `req.ip`: it skips each proxy that is listed.';

    expect(await list(api, from(anAddress('198.51.100'), '10.0.0.1'))).toHaveStatus(200, { 429: advice });
    expect(await list(api, from(anAddress('192.0.2'), client))).toBeProblem(429, { 200: advice });
  });

  test('the settings have their defaults, and refuse what makes no sense', async () => {
    const defaults = { 'rateLimit.limit': 300, 'rateLimit.windowSeconds': 60, 'proxy.trusted': [] };
    for (const [name, value] of Object.entries(defaults))
      expect(await defaultOf(name), `The setting \`${name}\` must default to ${JSON.stringify(value)}.`).toEqual(value);

    for (const name of ['rateLimit.limit', 'rateLimit.windowSeconds']) {
      expect(await settingOf(name, '120'), `A variable is text, and \`${name}\` must become a number.`).toBe(120);
      await refusalOf(name, 'many', 'This setting is a number.');
    }

    const addresses = ['192.0.2.1', '10.0.0.0/8', '::1', 'fd00::/8'];
    expect(
      await settingOf('proxy.trusted', addresses.join(', ')),
      '`proxy.trusted` is a list of addresses and ranges. Read it with `listOf`.',
    ).toEqual(addresses);
    for (const text of ['proxy.example', '192.0.2.1, 192.0.2.999', '10.0.0.0/33'])
      await refusalOf('proxy.trusted', text, 'Express would throw for it. Check each item with `proxyAddress`.');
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
      'Add the sections `rateLimit` and `proxy` to the settings, and pass both to `createApp` in src/server.ts.';

    await list(api, from('203.0.113.1'));
    const refused = await list(api, from('203.0.113.1'));

    expect(refused).toBeProblem(429, { 200: advice });
    const seconds = Number(refused.headers['retry-after']);
    expect(
      seconds > 3000 && seconds <= 3600,
      `The window is set to 3600 seconds, but Retry-After is ${seconds}. Pass \`rateLimit.windowSeconds\` on as it is.`,
    ).toBe(true);
    expect(await list(api, from('203.0.113.2'))).toHaveStatus(200, { 429: advice });
    expect(await list(api, from('203.0.113.1', '192.0.2.1'))).toHaveStatus(200, { 429: advice });
  });
});
