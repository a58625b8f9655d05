import { aCourse, alreadyTrue, anId, describe, expect, hex, serve, test } from '../support/index.ts';
import { Server } from '../support/server.ts';

const anOrigin = () => `https://${hex(8)}.example`;
const namesIn = (header = '') => header.toLowerCase().split(/\s*,\s*/);
const allowedBy = ({ headers }) => headers['access-control-allow-origin'];

describe('12.5 Set the rules for browsers', () => {
  test('a listed origin may read the answers, with Location and ETag', async ({ courses }) => {
    const origin = anOrigin();
    const api = await serve(courses, { corsOrigins: [anOrigin(), origin] });

    const response = await api.post('/api/courses', aCourse(), { origin });

    expect(
      allowedBy(response),
      'Access-Control-Allow-Origin must name this origin. Give `cors` the list as `origin`.',
    ).toBe(origin);
    expect(namesIn(response.headers.vary), 'The answer depends on the origin, so Vary must name it.').toContain(
      'origin',
    );
    for (const name of ['Location', 'ETag', 'Link', 'X-Total-Count', 'Retry-After']) {
      expect(
        namesIn(response.headers['access-control-expose-headers']),
        `A page cannot read ${name} unless it is in \`exposedHeaders\`.`,
      ).toContain(name.toLowerCase());
    }
  });

  test('no other origin may', alreadyTrue, async ({ courses }) => {
    const listed = anOrigin();

    for (const corsOrigins of [[listed], undefined]) {
      const api = await serve(courses, { corsOrigins });
      for (const origin of [anOrigin(), `${listed}.evil.example`, 'null']) {
        expect(
          allowedBy(await api.get('/api/courses', { origin })),
          'This origin is not listed. With no list, `cors` allows every origin: default to an empty one.',
        ).toBeUndefined();
      }
    }
  });

  test('a preflight needs no token', async ({ courses }) => {
    const origin = anOrigin();
    const api = await serve(courses, { corsOrigins: [origin] });
    const asks = {
      'access-control-request-method': 'PATCH',
      'access-control-request-headers': 'authorization,content-type,if-match',
    };

    const response = await api.raw('OPTIONS', `/api/courses/${anId()}`, undefined, {
      ...asks,
      origin,
      authorization: undefined,
    });

    expect(response).toHaveStatus('2xx');
    expect(allowedBy(response), 'The preflight must allow this origin. Mount `cors` before the routes.').toBe(origin);
    expect(namesIn(response.headers['access-control-allow-methods']), 'The preflight must allow PATCH.').toContain(
      'patch',
    );
    for (const name of namesIn(asks['access-control-request-headers'])) {
      expect(
        namesIn(response.headers['access-control-allow-headers']),
        `The preflight must allow the header ${name}.`,
      ).toContain(name);
    }
  });

  test('a page can read refusals too', async ({ courses }) => {
    const origin = anOrigin();
    const api = await serve(courses, { corsOrigins: [origin], rateLimit: { limit: 1, windowSeconds: 60 } });

    for (const status of [401, 429]) {
      const response = await api.post('/api/courses', aCourse(), { origin, authorization: undefined });

      expect(response).toBeProblem(status);
      expect(
        allowedBy(response),
        `A browser hides this ${status} from the page. Mount \`cors\` before anything that can refuse, the limiter included.`,
      ).toBe(origin);
    }
  });

  test('every answer has the security headers', async ({ api }) => {
    for (const path of ['/api/courses', '/docs', `/${hex(8)}`]) {
      const { headers } = await api.get(path);

      expect(
        headers['x-content-type-options'],
        `${path} lacks the security headers. Mount \`helmet\` before anything that can answer.`,
      ).toBe('nosniff');
      expect(
        headers['content-security-policy'] ?? '',
        `${path} needs a Content-Security-Policy. Do not switch it off.`,
      ).toMatch(/script-src|default-src/);
      expect(headers['x-powered-by'], 'X-Powered-By tells an attacker what to try.').toBeUndefined();
    }
  });

  test('Swagger UI can still load over plain HTTP', alreadyTrue, async ({ api }) => {
    const policy = (await api.get('/docs')).headers['content-security-policy'] ?? '';

    expect(
      policy,
      'With this policy, a browser asks for the scripts over HTTPS, and the page stays blank. Set `upgradeInsecureRequests` to null.',
    ).not.toContain('upgrade-insecure-requests');
    expect(await api.get('/docs/swagger-ui.css')).toHaveStatus(200);
  });

  test('the real service takes the origins from its settings', async ({ courses }) => {
    const origin = anOrigin();
    expect(
      allowedBy(await (await serve(courses, { corsOrigins: [origin] })).get('/api/courses', { origin })),
      'Give `createApp` the option `corsOrigins`.',
    ).toBe(origin);
    const { api } = await Server.start({ env: { CATALOG__CORS__ORIGINS: `${anOrigin()},${origin}` } });

    expect(
      allowedBy(await api.get('/api/courses', { origin })),
      'Add the setting `cors.origins`, and pass it to `createApp` in src/server.ts.',
    ).toBe(origin);
  });
});
