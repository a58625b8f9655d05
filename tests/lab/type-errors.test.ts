import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { besideVerdict } from '../../scripts/engine/type-errors/relevance.ts';
import { findTypeErrors, reportTypes } from '../../scripts/engine/type-errors/report.ts';
import { shorten } from '../../scripts/engine/type-errors/shorten.ts';
import { abbreviate, insideBrackets, splitType } from '../../scripts/engine/type-errors/type-text.ts';
import { typecheck } from '../../scripts/engine/typecheck.ts';
import { writeTree } from '../../scripts/files/tree.ts';
import { excerptOf } from '../../scripts/terminal/type-errors.ts';
import { linkModules } from '../../scripts/workspace/modules.ts';
import { check, lab, read, root, task, tempFolder, unwrapped, workspaceAfter, write } from './support/lab.ts';
import { browserTest, newPage, violationsIn } from './support/needs.ts';
import { recordedFiles, releasedWorkspace } from './support/releases.ts';
import { grade, HEALTH, serviceAfter } from './support/submissions.ts';
import { startWeb } from './support/workshop.ts';

const ROUTES = 'src/courses/routes.ts';
const MARKUP = '<img src=x onerror=alert(1)>';
const MISSPELT = { find: HEALTH, replace: "res.jsno({ status: 'ok' });" };
const HARMLESS = { file: 'src/aside.ts', replace: `export const size: 1 = '${MARKUP}';\n` };
const GONE = {
  file: ROUTES,
  find: 'return ok(all.map(toCourseResponse));',
  replace: 'return all.length > 1000 ? problem(410) : ok(all.map(toCourseResponse));',
};

const seeded = { seed: 2026, numRuns: 200 };
const times = (text, part) => text.split(part).length - 1;

function linked(id, edits) {
  const workspace = workspaceAfter(id, edits);
  linkModules(root, workspace);
  return workspace;
}

describe('check', () => {
  test("shows the task's own error after the verdict, with no second frame for its line, and the others in brief", async () => {
    const many = { ...HARMLESS, replace: [1, 2, 3, 4].map((n) => `export const n${n}: string = ${n};\n`).join('') };
    const aFirst = { ...many, file: 'src/a.ts' };

    const { code, stdout } = await lab(['check', '1.1'], { workspace: workspaceAfter('1.1', [MISSPELT, aFirst]) });

    expect(code).toBe(1);
    expect(unwrapped(stdout)).toMatch(
      /✗ answers GET \/health.*! 5 type errors Property 'jsno' does not exist.*src\/app\.ts:\d+:9 .*a\.ts:1 Type .*a\.ts:2 Type .*and 2 more.*Stuck\?/,
    );
    expect(times(stdout, MISSPELT.replace)).toBe(1);
  });

  test('warns on a pass, once for several tasks, and changes neither the exit code nor the JSON verdict', async () => {
    const workspace = workspaceAfter('2.1', [HARMLESS]);

    const { code, stdout } = await lab(['check', '1.1', '2.1'], { workspace });
    const { json } = await check('2.1', { workspace });

    expect(code).toBe(0);
    expect(stdout).toMatch(/2 of 2 tasks pass\.\s+! Warning: the checks pass, but the code has 1 type error\n/);
    expect(times(stdout, 'aside.ts')).toBe(1);
    expect(stdout).toMatch(/aside\.ts:1:14\n +1 \| export const size.*\n +\| {14}\^/);
    expect(json.passed).toBe(true);
    expect(json.types).toEqual({
      errors: [
        {
          file: 'src/aside.ts',
          line: 1,
          column: 14,
          code: 2322,
          message: `Type '"${MARKUP}"' is not assignable to type '1'.`,
          source: HARMLESS.replace.trim(),
        },
      ],
    });
  });

  test('says nothing of types that are right', async () => {
    const { stdout } = await lab(['check', '1.1'], { workspace: workspaceAfter('1.1') });

    expect(stdout).toContain('checks pass');
    expect(stdout).not.toMatch(/type error|not checked/);
  });

  test('a task that demands right types fails with the sentence, and it is not repeated', async () => {
    const { code, stdout } = await lab(['check', '2.3'], { workspace: workspaceAfter('2.3', [GONE, HARMLESS]) });

    expect(code).toBe(1);
    expect(times(unwrapped(stdout), 'This handler returns 410, which its responses do not declare (200).')).toBe(1);
    expect(times(stdout, 'aside.ts')).toBe(1);
    expect(stdout).toContain('1 more type error');
  });

  test.each([
    ['a syntax error', { find: HEALTH, replace: "res.json({ status: 'ok' );" }],
    ['a missing file', { find: "'./http/docs.ts'", replace: "'./http/nothing.ts'" }],
    [
      'a use of require',
      {
        find: "import express, { type Express } from 'express';",
        replace: "import type { Express } from 'express'; const express = require('express');",
      },
    ],
  ])('%s is reported once', async (_name, edit) => {
    const workspace = workspaceAfter('1.1', [edit]);

    const { stdout } = await lab(['check', '1.1'], { workspace });

    expect(stdout).toContain('does not load');
    expect(stdout).not.toContain('type error');
    expect((await reportTypes(root, workspace)).errors).not.toEqual([]);
  });
});

describe('beside a failure', () => {
  const error = (line, code, message, file = ROUTES) => ({ file, line, column: 1, code, message, source: 'code' });
  const [NO_OK, ANY] = ["Cannot find name 'ok'.", "Parameter 'req' implicitly has an 'any' type."];
  const shown = (errors, message, more = {}) =>
    besideVerdict({ errors }, task('2.2'), { status: 'failed', checks: [{ status: 'failed', message, ...more }] })
      .errors;

  test('a missing name is told once, and not at all if the failure has told it', () => {
    const errors = [error(3, 2304, NO_OK), error(9, 2304, NO_OK), error(12, 7006, ANY)];

    expect(shown(errors, 'Expected 200.')).toEqual([errors[0]]);
    expect(shown(errors, `It threw ReferenceError: ok is not defined\n  ${ROUTES}:9:3`)).toEqual([]);
    expect(shown(errors, `It threw TypeError.\n  ${ROUTES}:9:3`)).toMatchObject([{ line: 9 }]);
    expect(besideVerdict({ errors }, task('2.2'), undefined).errors).toEqual(errors);
  });

  test('a line gets one error, and an untyped parameter stays if nothing explains it', () => {
    const errors = [error(3, 2554, 'Too few.'), error(3, 2322, 'So, no.'), error(12, 7006, ANY)];

    expect(shown(errors, 'Expected 200.')).toEqual([errors[0], errors[2]]);
  });

  test('only a line that the failure has framed loses its code', () => {
    const errors = [1, 12, 20].map((line) => error(line, 2322, 'No.'));

    expect(
      shown(errors, `It began at ${ROUTES}:20.\n  ${ROUTES}:12:3`).map(({ line, source }) => [line, source]),
    ).toEqual([
      [12, undefined],
      [20, 'code'],
      [1, 'code'],
    ]);
  });

  test("an error on the request's path comes first", () => {
    const errors = [error(1, 2322, 'No.'), error(7, 2322, 'No.', 'src/filter.ts')];
    const steps = [{ acts: [{ kind: 'answered', place: { file: 'src/filter.ts', line: 7 } }], calls: [] }];

    expect(shown(errors, 'Expected 200.', { exchange: { path: { steps } } })).toEqual(errors.toReversed());
  });
});

describe('a type checker', () => {
  test('that is too slow is stopped', async () => {
    const report = await reportTypes(root, linked('1.1', [HARMLESS]), { limitSeconds: 0 });

    expect(report).toEqual({ errors: [], notChecked: expect.stringContaining('was stopped after 0 s') });
  });

  test('that cannot run gives its reason', async () => {
    const home = tempFolder();
    const config = 'steps/01-baseline/starter/tsconfig.json';
    write(join(home, config), read(root, config));
    for (const name of ['typescript', '@types/node']) write(join(home, 'node_modules', name, 'package.json'), '{}');
    write(join(home, 'node_modules/typescript/bin/tsc'), "console.error('Unsupported platform'); process.exit(1);");

    const report = await reportTypes(home, linked('1.1'));

    expect(report).toEqual({ errors: [], notChecked: expect.stringContaining('could not run: Unsupported platform') });
  });
});

describe('the first error', () => {
  const at = (file, line) => ({ file, line, column: 1, code: 2322, message: 'No.' });
  const errors = [at('tests/a.ts', 1), at('src/a.ts', 1), at(ROUTES, 1), at('src/b.ts', 1), at('src/b.ts', 12)];
  const order = (message) =>
    besideVerdict({ errors }, task('2.2'), { status: 'failed', checks: [{ status: 'failed', message }] }).errors.map(
      ({ file, line }) => `${file}:${line}`,
    );

  test("is on the line that the failure names, or else in the task's files", () => {
    expect(order('It threw.\n  src/b.ts:12:3')).toEqual([
      'src/b.ts:12',
      `${ROUTES}:1`,
      'src/b.ts:1',
      'src/a.ts:1',
      'tests/a.ts:1',
    ]);
    expect(order('Expected 200.')[0]).toBe(`${ROUTES}:1`);
  });

  test('is a cause, and not what follows from it', async () => {
    const replace = 'export const double = (n) => n * 2;\nexport const a: string = 1;\nmissing(1);';
    const found = await findTypeErrors(root, linked('1.1', [{ file: 'src/a.ts', replace }]), ['src']);

    expect(found.map(({ line }) => line)).toEqual([3, 2, 1]);
  });
});

describe('a handler that does not fit its endpoint gets one sentence', () => {
  const RESULT = 'a result, such as `ok(…)`.';
  const UNDECLARED = 'which its responses do not declare (200, 204, 404).';
  const NOT_ALLOWED = 'its responses do not allow.';
  const RES = 'takes `res`, but in a group a handler gets only `req`, and returns a result such as `ok(…)`.';
  const body = (fault) => `returns 200, but ${fault}`;
  const handlers = {
    'async (req) => { if (req.query.a) return problem(410); return ok(good); }': `returns 410, ${UNDECLARED}`,
    'async () => problem(410)': `returns 410, ${UNDECLARED}`,
    "() => created('/a', good)": `returns 201, ${UNDECLARED}`,
    '(req) => problem(req.query.a ? 404 : 409)': `returns 409, ${UNDECLARED}`,
    '(req) => problem(Number(req.query.a))': `returns any number as its status, ${UNDECLARED}`,
    "() => { return ok({ ...good, n: 'one' }); }": body(
      'the field `n` is a string, where its responses declare a number.',
    ),
    '() => ok({ ...good, inner: { at: new Date() } })': body(
      'the field `at` is a Date, where its responses declare a string.',
    ),
    '() => ok({ ...good, tags: [1] })': body(
      'an item of the field `tags` is a number, where its responses declare a string.',
    ),
    "() => ok({ ...good, kind: String('a') })": body(`the field \`kind\` can have a value that ${NOT_ALLOWED}`),
    '() => { const { n, ...rest } = good; return ok(rest); }': body(
      'its body is missing `n`, which its responses declare.',
    ),
    'async () => ok([good])': body('its body is a list, where its responses declare an object.'),
    'async () => ok([good][0])': body(`its body can be undefined, which ${NOT_ALLOWED}`),
    'async () => { return ok(Promise.resolve(good)); }': body('its body is a promise, so an `await` is missing.'),
    '() => ok({ ...good, n: Promise.resolve(1) })': body('the field `n` is a promise, so an `await` is missing.'),
    'async (req) => { if (req.query.a) return ok(good); }': `can end without returning ${RESULT}`,
    '() => { ok(good); }': `can end without returning ${RESULT}`,
    'async () => { return good; }': `returns a plain value, but it must return ${RESULT}`,
    'async () => { return noContent; }': `returns a function, but it must return ${RESULT}`,
    'async (req, res) => { res.json(good); }': RES,
    '(req, res, next) => ok(good)': RES,
  };
  const prelude = `import { z } from 'zod'; import type { Api } from './http/api.ts'; import { created, noContent, ok, problem, problemSchema } from './http/results.ts'; declare const api: Api; const group = api.group('/a', { tags: [] }); const schema = z.object({ n: z.number(), kind: z.enum(['a', 'b']), tags: z.array(z.string()), inner: z.object({ at: z.string() }) }); declare const good: z.infer<typeof schema>;`;
  const lines = Object.keys(handlers).map(
    (handler) => `group.get('/:id', { responses: { 200: schema, 204: null, 404: problemSchema } }, ${handler});`,
  );
  const cases = { file: 'src/cases.ts', replace: [prelude, ...lines].join('\n') };
  const sentences = Object.values(handlers).map((sentence) => `This handler ${sentence}`);
  const messagesOf = (errors) => errors.toSorted((a, b) => a.line - b.line).map(({ message }) => message);

  test('from the lab', async () => {
    expect(messagesOf(await findTypeErrors(root, linked(undefined, [cases]), ['src']))).toEqual(sentences);
  });

  test('from the compiler itself, which is what an editor shows', async () => {
    const messages = messagesOf(
      (await typecheck(root, linked(undefined, [cases]), ['src'])).filter(({ code }) => code !== 7006),
    );

    expect(messages).toEqual(sentences.map((sentence) => expect.stringContaining(`'"${sentence}"'`)));
    expect(Math.max(...messages.map(({ length }) => length))).toBeLessThan(600);
  });

  test("from the lab, in a workspace that has kept the first release's files", async () => {
    const workspace = linked(undefined, [cases]);
    for (const file of ['src/http/group.ts', 'src/http/endpoint.ts'])
      write(join(workspace, file), recordedFiles('2e7f922', 'answers/handed-out').get(file));

    expect(messagesOf(await findTypeErrors(root, workspace, ['src']))).toEqual(sentences);
  });
});

test.each([
  ['gets the short messages', '', /^No overload.*'"This handler returns 410/s],
  ['still compiles if its group.ts is edited, and so is left alone', '// Mine.\n', /^Type 'Result<410, /],
])('a workspace of the first release %s', async (_name, edit, message) => {
  const workspace = releasedWorkspace('2e7f922', 'early');
  write(join(workspace, 'src/http/group.ts'), edit + read(workspace, 'src/http/group.ts'));
  const gone = `import type { Api } from './http/api.ts'; import { problem } from './http/results.ts';
    export const add = (api: Api) => api.group('/a', { tags: [] }).get('/', { responses: { 204: null } }, () => problem(410));`;
  write(join(workspace, 'src/a.ts'), gone);

  await lab(['status'], { workspace });

  expect(await typecheck(root, workspace, ['src'])).toMatchObject([
    { file: 'src/a.ts', message: expect.stringMatching(message) },
  ]);
});

test('a handler that fits still compiles, with literal values and in generic code', async () => {
  const replace = `import { z } from 'zod';
    import type { Endpoint, Handler, Responses } from './http/endpoint.ts';
    import type { RouteGroup } from './http/group.ts';
    import { ok, problem, problemSchema } from './http/results.ts';
    declare const group: RouteGroup<'/a'>;
    const endpoint = { responses: { 200: z.object({ kind: z.enum(['a', 'b']) }), 404: problemSchema, 409: problemSchema } };
    group.get('/', endpoint, async () => { return ok({ kind: 'a' }); });
    group.get('/', endpoint, () => ({ status: 404, body: { title: 'No', status: 404 }, headers: {} }));
    group.get('/', endpoint, (req) => problem(req.query.a ? 404 : 409));
    group.get('/', endpoint, (req) => req.body);
    group.get('/', endpoint, () => { throw new Error('Not yet'); });
    export function add<D extends Responses>(declared: Endpoint<D>, handler: Handler<'/a/:id', D>) {
      group.get('/:id', declared, handler);
    }
    export const either: RouteGroup<'/a' | '/b'> = group;`;

  expect(await typecheck(root, linked(undefined, [{ file: 'src/a.ts', replace }]), ['src'])).toEqual([]);
});

test('a value of the wrong kind gets one sentence', async () => {
  const AWAIT = 'This is a promise, so an `await` is missing.';
  const post = (endpoint) => `group.post('/', ${endpoint}, () => noContent());`;
  const cases = {
    "group.get('/', { responses: { 204: null } }, noContent());":
      'This handler is not a function. Write one that returns the result, such as `() => ok(…)`.',
    "group.get('/', { responses: { 200: z.number() } }, () => ok(Math.random() ? 1 : 'one'));":
      'This handler returns 200, but its body can be a string, where its responses declare a number.',
    [post('filter')]: "The endpoint's declaration, such as `{ responses: … }`, belongs here, but this is a function.",
    [post('{ responses: { 200: [z.string()] } }')]: 'A Zod schema belongs here, but this is a list.',
    [post('{ responses: { 404: problem } }')]: 'A Zod schema belongs here, but this is a function.',
    [post('{ responses: { 204: null }, filters: filter }')]:
      'A list of middleware belongs here, but this is a function.',
    'group.use(z.string());': 'A middleware function belongs here, but this is a Zod schema.',
    'group.use((schema: z.ZodType) => filter);':
      'This function makes middleware, so it has to be called here, with its arguments.',
    'send(res, problem);': 'A result, such as `problem(404)`, belongs here, but this is a function.',
    'take(rows);': 'One item belongs here, but this is a whole list.',
    'take(find());': AWAIT,
    'for (const row of Promise.resolve(rows)) take(row);': AWAIT,
    'find().id;': 'This is a promise, which has no `id`, so an `await` is probably missing.',
    // These are of the right kind, so the compiler's own words say more.
    'find().finaly;': expect.stringMatching(/^Property 'finaly' does not exist .* Did you mean 'finally'\?$/),
    'const later: Promise<string> = find();': expect.stringContaining("Type 'Row' is not assignable to type 'string'."),
    'send(res, { status: 200, body: 1 });': expect.stringContaining("Property 'headers' is missing"),
    'group.use([filter][0]);': expect.stringContaining("Type 'undefined' is not assignable"),
  };
  const prelude = `import type { RequestHandler, Response } from 'express'; import { z } from 'zod'; import type { RouteGroup } from './http/group.ts'; import { noContent, ok, problem, send } from './http/results.ts'; declare const group: RouteGroup<'/a'>; declare const filter: RequestHandler; declare const res: Response; interface Row { id: string } declare const rows: Row[]; declare function find(): Promise<Row>; declare function take(row: Row): void;`;
  const replace = [prelude, ...Object.keys(cases)].join('\n');

  const found = await findTypeErrors(root, linked(undefined, [{ file: 'src/a.ts', replace }]), ['src']);

  expect(found.toSorted((a, b) => a.line - b.line).map(({ message }) => message)).toEqual(Object.values(cases));
});

describe('any other long message', () => {
  test('keeps its place and its mismatch', async () => {
    const replace = `import express from 'express'; import { z } from 'zod'; import { courseResponseSchema } from './courses/response.ts';
      export const schema: z.ZodType<{ title: number }> = courseResponseSchema;
      express().get('/a', (req: string, res: number) => {});
      courseResponseSchema.pars({});`;
    const found = await findTypeErrors(root, linked('2.3', [{ file: 'src/a.ts', replace }]), ['src']);

    expect(found.map(({ message }) => message)).toEqual([
      expect.stringMatching(
        /^Type 'ZodObject<\{…\}.{0,120}title'.{0,40} Type 'string' is not assignable to type 'number'\.$/,
      ),
      "Property 'pars' does not exist on type 'ZodObject<{…}, $strip>'. Did you mean 'parse'?",
      "This call takes no argument of type '(req: string, res: number) => void' here.",
    ]);
  });

  test('becomes one short line', () => {
    const step = fc.string({ unit: fc.constantFrom(...'\'"<>{ }a.'.split(''), ' type '), maxLength: 400, size: 'max' });
    fc.assert(
      fc.property(fc.array(step, { minLength: 1 }), (steps) => {
        expect(shorten(steps.join('\n  '))).toMatch(/^.{0,300}$/);
      }),
      seeded,
    );
  });

  test('is read by its brackets', () => {
    const { type } = fc.letrec((tie) => ({
      type: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom('string', '"a, <b"', '"\\"}"', '200'),
        fc.array(tie('type'), { minLength: 1, maxLength: 3 }).map((types) => `Of<${types.join(', ')}>`),
        tie('type').map((inner) => `{ a: ${inner}; }`),
        tie('type').map((inner) => `(a: 1, b: 2) => ${inner}`),
      ),
    }));
    fc.assert(
      fc.property(fc.array(type, { minLength: 1 }), (types) => {
        const whole = `Outer<${types.join(', ')}>`;
        expect(splitType(insideBrackets(`${whole} | Other<1>`), ',')).toEqual(types);
        expect(abbreviate(whole, 30)).toMatch(/^Outer<.{1,23}>$/);
      }),
      seeded,
    );
  });
});

test('the mark stands under the place, however far along the line', () => {
  fc.assert(
    fc.property(fc.constantFrom('', '\t', '    '), fc.nat(200), fc.nat(200), (margin, before, after) => {
      const start = margin + 'a'.repeat(before);
      const [code, mark] = excerptOf(
        { source: `${start}X${'b'.repeat(after)}`, line: 7, column: start.length + 1 },
        60,
      );
      expect(code.length).toBeLessThanOrEqual(60);
      expect(mark.indexOf('^')).toBe(code.indexOf('X'));
    }),
    seeded,
  );
});

test('grading gives type errors as feedback, and the same marks', async () => {
  const folder = tempFolder();
  writeTree(join(folder, 'ada'), serviceAfter('1.1', HARMLESS));
  const [gradescope, summary] = [join(folder, 'results.json'), join(folder, 'summary.md')];

  const { rows, out } = await grade([
    join(folder, 'ada'),
    '--steps',
    '1',
    '--gradescope',
    gradescope,
    '--summary',
    summary,
  ]);

  expect(rows.ada).toMatchObject({ score: rows.ada.max_score, note: '' });
  expect(JSON.parse(read(out, 'results/ada.json')).types.errors).toMatchObject([{ file: 'src/aside.ts' }]);
  const { output, tests } = JSON.parse(read(gradescope));
  expect(output).toContain('See task 1.1 for 1 type error.');
  for (const text of [tests[0].output, read(summary)])
    expect(text).toMatch(/Warning: .* 1 type error\s+src\/aside\.ts:1:14\s+Type .*\s+1 \| export const size/);
});

browserTest('the report and the page show them beside the failure, as text', async () => {
  const workspace = workspaceAfter('1.1', [MISSPELT, HARMLESS]);
  const { out } = await grade([workspace, '--steps', '1']);
  const { origin } = await startWeb(workspace);
  const { page } = await newPage();

  for (const url of [`${pathToFileURL(join(out, 'report.html')).href}#s0-1.1`, `${origin}/tasks/1.1`]) {
    await page.goto(url);
    const errors = page.locator('.type-errors');
    await errors.getByText('1 more').click();

    expect(await errors.innerText()).toMatch(
      /^2 type errors\s+Property 'jsno'.*app\.ts:\d+:9.*<img src=x.*aside\.ts:1:14/s,
    );
    expect(await page.locator('img').count()).toBe(0);
    expect(await violationsIn(page)).toEqual([]);
  }
});
