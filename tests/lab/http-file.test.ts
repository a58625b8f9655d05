import { createServer } from 'node:http';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { HttpFileError, parseHttpFile } from '../../scripts/http-file/parse.ts';
import { readHttpFile, runHttpFile } from '../../scripts/http-file/run.ts';
import { freePort } from '../../scripts/system/ports.ts';
import { check, lab, series, task, tempFolder, workspaceAfter, write } from './support/lab.ts';

const reference = series.after(task('5.1')).get('CourseCatalog.http').replace('"Caching"', '"Crème brûlée # 1 // 2"');
const crlf = reference.replaceAll('\n', '\r\n');
const savedAs = {
  'UTF-8 with a BOM and CRLF': Buffer.from(`\uFEFF${crlf}`),
  'UTF-16LE': Buffer.from(`\uFEFF${crlf}`, 'utf16le'),
  'UTF-16BE': Buffer.from(`\uFEFF${crlf}`, 'utf16le').swap16(),
  'UTF-16LE with no BOM': Buffer.from(crlf, 'utf16le'),
  'CR line ends': Buffer.from(reference.replaceAll('\n', '\r')),
  'loosely typed': Buffer.from(
    `${reference
      .replace(' = ', '=')
      .replace('# @name', '// @name')
      .replace(/^### .*/gm, '###\n\n# A comment')
      .replace(/^POST .*/gm, '$& HTTP/1.1  ')
      .replaceAll('Content-Type: ', 'content-type:')
      .replace('/api/courses/{{create.response.body.$.id}}', '{{create.response.headers.location}}')}\n###`,
  ),
};

/** The requests that a file makes, against a pretend service. */
async function requestsOf(content) {
  const file = join(tempFolder(), 'requests.http');
  write(file, content);
  const response = {
    status: 201,
    statusText: 'Created',
    headers: { location: '/api/courses/7' },
    text: 'T',
    body: { id: '7', tags: [{ n: 1 }] },
  };
  const requests = [];
  for await (const { request } of runHttpFile(readHttpFile(file), async () => response)) requests.push(request);
  return requests;
}

describe('reading a .http file', () => {
  test.each(Object.keys(savedAs))('%s makes the same requests', async (form) => {
    const requests = await requestsOf(savedAs[form]);

    expect(requests).toEqual(await requestsOf(reference));
    expect(JSON.parse(requests[1].body).title).toBe('Crème brûlée # 1 // 2');
    expect(requests[2].url).toBe('/api/courses/7');
  });

  test('variables can stand anywhere, refer to each other, and reach into a response', async () => {
    const [first, second] = await requestsOf(
      '# @name a\nGET localhost:1/x\n  ?q={{ q }}\n  &id={{$guid}}\n###\nPOST /{{deep}}\nA: 1\nA: {{a.response.body.*}}\n\n{"n":{"m":{{deep}}}}\n###\n@q = é\n@deep = {{a.response.body.$.tags[0].n}}',
    );

    expect(first.url).toMatch(/^\/x\?q=%C3%A9&id=[\da-f-]{36}$/);
    expect(second).toEqual({ method: 'POST', url: '/1', headers: { a: '1, T' }, body: '{"n":{"m":1}}' });
  });

  test('a request keeps only its path, whatever host it names', async () => {
    const requests = await requestsOf('GET https://user@other.invalid:1//third.invalid/x\nHost: other.invalid');

    expect(requests).toEqual([{ method: 'GET', url: '//third.invalid/x', headers: {} }]);
  });

  const bomb = Array.from({ length: 30 }, (_, n) => `@v${n} = {{v${n + 1}}}{{v${n + 1}}}`).join('\n');
  test.each([
    ['\nGET {{nope}}/x', 2, '{{nope}} is not defined'],
    ['GET /{{a.response.body.$.id}}', 1, 'No request is named "a"'],
    ['GET /{{a.response.body.$.id}}\n###\n# @name a\nGET /', 1, 'has not run yet'],
    ['# @name a\nGET /\n###\nGET /{{a.response.body.$.constructor}}', 4, 'has no $.constructor in its body'],
    ['# @name a\nGET /\n###\nGET /{{a.response.body.id}}', 4, 'Write one like $.id'],
    ['GET /{{$randomInt 1 5}}', 1, 'not supported'],
    ['GET /{{open', 1, 'never closed'],
    ['@a = {{a}}\nGET /{{a}}', 1, 'in terms of itself'],
    [`GET /{{v0}}\n@v30 =\n${bomb}`, expect.any(Number), 'grow too large'],
    ['FETCH /x', 1, 'Expected a request'],
    ['GET nowhere', 1, 'is not a URL'],
    ['GET /x # why', 1, 'a line of its own'],
    ['GET /x\n# @name late', 2, 'above its request line'],
    ['POST /x\n{}', 2, 'Leave a blank line'],
    ['POST /x\n\nContent-Type: a/b\n{}', 3, 'Remove the blank line'],
    ['GET /x\n\nGET /y', 3, 'Put a line of ###'],
    ['POST /x\n\n< ./body.json', 3, 'from a file is not supported'],
    ['GET /x\n\n> {% client.log(1) %}', 3, 'Scripts'],
    ['GET /x\nName: 日本', 2, 'does not allow'],
    [Buffer.from('POST /x\n\n"Café"', 'latin1'), 3, 'Save the file as UTF-8'],
    ['GET /\n###\n'.repeat(201), 401, '200 requests'],
    ['#'.repeat(2 ** 20 + 1), 1, '1 MB'],
  ])('fault %# gets its line and its cause', async (content, line, cause) => {
    await expect(requestsOf(content)).rejects.toMatchObject({ line, message: expect.stringContaining(cause) });
  });
});

describe('properties of the parser', () => {
  const options = { seed: 2026, numRuns: 300 };
  const word = fc.stringMatching(/^[a-z][a-z0-9-]{0,8}$/);
  const aRequest = fc.record({
    method: fc.constantFrom('GET', 'POST', 'PUT', 'PATCH', 'DELETE'),
    url: word.map((path) => `http://localhost/${path}`),
    headers: fc.array(fc.tuple(word, word), { maxLength: 3 }),
    body: fc.option(
      fc.dictionary(word, fc.string()).map((value) => JSON.stringify(value, null, 2)),
      { nil: '' },
    ),
    comment: fc.constantFrom('', '# note\n', '// note\n', '\n\n'),
  });

  test('what is written is what is read', () => {
    fc.assert(
      fc.property(fc.array(aRequest, { maxLength: 5 }), (requests) => {
        const text = requests.map(
          ({ method, url, headers, body, comment }) =>
            `${comment}${method} ${url}\n${headers.map(([name, value]) => `${name}: ${value}\n`).join('')}\n${body}\n${comment}`,
        );

        const parsed = parseHttpFile(text.join('###\n')).requests.map(({ method, url, headers, body }) => ({
          method,
          url: url.text,
          headers: headers.map(({ name, value }) => [name, value.text]),
          body: body.map((line) => line.text).join('\n'),
        }));

        expect(parsed).toEqual(requests.map(({ comment, ...request }) => request));
      }),
      options,
    );
  });

  test('any text either runs, or is refused with one of its lines', async () => {
    const piece = fc.oneof(
      fc.string({ unit: 'grapheme', maxLength: 4 }),
      fc.constantFrom('\n', '\n', '###', 'GET /', '{{', '}}', '@a=', 'a', '# @name a', 'A:', '.response.body.$'),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(piece, { maxLength: 25 }), async (pieces) => {
        const text = pieces.join('');
        try {
          for await (const { request } of runHttpFile(parseHttpFile(text), async () => ({ headers: {} })))
            expect(request.url).toMatch(/^\//);
        } catch (error) {
          expect(error).toBeInstanceOf(HttpFileError);
          expect(text.split('\n')[error.line - 1]).toBeDefined();
        }
      }),
      options,
    );
  });
});

describe('running a .http file', () => {
  const statusesIn = (stdout) => [...stdout.matchAll(/< (\d{3}) /g)].map(([, status]) => Number(status));

  async function decoy() {
    const seen = [];
    const server = createServer((req, res) => res.end(String(seen.push(req.url))));
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    onTestFinished(() => server.close());
    return { seen, origin: `http://127.0.0.1:${server.address().port}` };
  }

  test('lab http and the check of 5.1 use an instance of their own, not the host in the file', async () => {
    const { seen, origin } = await decoy();
    const workspace = workspaceAfter('4.4');
    write(
      join(workspace, 'CourseCatalog.http'),
      Buffer.from(`\uFEFF${crlf.replace('http://localhost:3000', origin)}`, 'utf16le'),
    );

    const { code, stdout } = await lab(['http'], { workspace, env: { NODE_ENV: 'production', PORT: '1' } });

    expect({ code, statuses: statusesIn(stdout) }).toEqual({ code: 0, statuses: [200, 201, 200, 204, 204, 404, 400] });
    expect((await check('5.1', { workspace })).status).toBe('passed');
    expect(seen).toEqual([]);
  });

  test('--base-url sends to that service, and a fault ends the run with its line', async () => {
    const { seen, origin } = await decoy();
    const cwd = tempFolder();
    write(join(cwd, 'a.http'), 'GET http://localhost:3000/one\n###\nGET /{{two}}');

    const { code, stderr } = await lab(['http', 'a.http', '--base-url', `${origin}/`], { cwd });

    expect({ code, seen }).toEqual({ code: 1, seen: ['/one'] });
    expect(stderr).toMatch(/\{\{two\}\} is not defined[\s\S]*a\.http:3/);
  });

  test('a base URL where nothing listens, and a missing file, are wrong usage', async () => {
    const workspace = workspaceAfter('5.1');

    const silent = await lab(['http', '--base-url', `http://127.0.0.1:${await freePort()}`], { workspace });
    const missing = await lab(['http', 'nope.http'], { workspace });

    expect(silent).toMatchObject({ code: 2, stderr: expect.stringContaining('Nothing answers at') });
    expect(missing).toMatchObject({ code: 2, stderr: expect.stringContaining('There is no file') });
  });

  test('a service that does not start is shown with its error', async () => {
    const workspace = workspaceAfter('5.1', [{ find: 'return app;', replace: "throw new Error('no coffee');" }]);

    expect(await lab(['http'], { workspace })).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/no coffee[\s\S]*app\.ts/),
    });
  });
});
