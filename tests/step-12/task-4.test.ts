import { onTestFinished, vi } from 'vitest';
import { aCourse, between, describe, expect, serve, test } from '../support/index.ts';
import { Server } from '../support/server.ts';

const from = (...addresses) => ({ 'x-forwarded-for': addresses.join(', ') });
const anAddress = (network) => `${network}.${between(1, 254)}`;
const list = (api, headers) => api.get('/api/courses', headers);
const one = { limit: 1, windowSeconds: 60 };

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
    vi.setSystemTime(Date.now() + rateLimit.windowSeconds * 1000);
    expect(await list(api)).toHaveStatus(200, { 429: 'The window is over.' });
  });

  test('two apps share no counter, and the probes are never limited', async ({ courses }) => {
    await usedUp(courses);
    const api = await usedUp(courses);

    for (const path of ['/health', '/ready'])
      expect(await api.get(path)).toHaveStatus(200, {
        429: 'A probe that is refused gets the service restarted. Mount the limiter after the probes.',
      });
  });

  test('a failed sign-in counts too', async ({ courses }) => {
    const api = await usedUp(courses);

    expect(await api.post('/api/courses', aCourse(), { authorization: 'Bearer guess' })).toBeProblem(429, {
      401: 'Guessing must be limited too. Mount the limiter before the routes.',
    });
  });

  test('X-Forwarded-For from anyone else is ignored', async ({ courses }) => {
    for (const trustedProxies of [undefined, ['10.0.0.0/8']]) {
      const api = await usedUp(courses, { trustedProxies });

      expect(await list(api, from(anAddress('203.0.113')))).toBeProblem(429, {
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

  test('the real service takes both from its settings', async ({ courses }) => {
    await usedUp(courses);
    const { api } = await Server.start({
      env: { CATALOG__RATELIMIT__LIMIT: '1', CATALOG__PROXY__TRUSTED: '10.0.0.0/8, 127.0.0.1' },
    });
    const advice =
      'Add the sections `rateLimit` and `proxy` to the settings, and pass both to `createApp` in src/server.ts.';

    await list(api, from('203.0.113.1'));

    expect(await list(api, from('203.0.113.1'))).toBeProblem(429, { 200: advice });
    expect(await list(api, from('203.0.113.2'))).toHaveStatus(200, { 429: advice });
  });
});
