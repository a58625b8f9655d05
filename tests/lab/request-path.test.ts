// A failure shows the request's way through the learner's code, and names a cause only where that way shows one.
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { Checker } from '../../scripts/engine/checker.ts';
import { shownFailure } from '../../scripts/engine/result.ts';
import { itemsIn } from '../../scripts/files/call-arguments.ts';
import { codeFrame } from '../../scripts/files/code-frame.ts';
import { pathHtml } from '../../scripts/html/path.ts';
import { curlFor, evidenceLines } from '../../scripts/present/failure.ts';
import { renderChecks } from '../../scripts/terminal/verdict.ts';
import { createView } from '../../scripts/terminal/view.ts';
import { linkModules } from '../../scripts/workspace/modules.ts';
import { course, root, shellEnvironment, task, tempFolder, workspaceAfter, write } from './support/lab.ts';

const checker = new Checker(root, shellEnvironment());
const request = { seed: 5, command: { lab: './lab', suffix: '' }, series: {} };
afterAll(() => checker.close());

const edit = (file) => (find, replace) => ({ file, find, replace });
const [inApp, inRoutes, inFilter] = ['src/app.ts', 'src/courses/routes.ts', 'src/courses/filter.ts'].map(edit);

function linkedWorkspace(id, edits) {
  const workspace = workspaceAfter(id, edits);
  linkModules(root, workspace);
  return workspace;
}

/** The failure that is shown for a task's solution with some edits, and its path with one line for each step. */
async function failureOf(id, ...edits) {
  const result = await checker.check(task(id), { ...request, workspace: linkedWorkspace(id, edits) });
  const failure = shownFailure(result);
  const { steps = [], notReached = [], routes } = failure.exchange?.path ?? {};
  const where = ({ name, place }) => (place ? `${name} at ${place.file}:${place.line}` : name);
  return {
    ...failure,
    result,
    steps: steps.map((step) => `${where(step)} ${step.acts.map(({ text }) => text).join(', ')}`),
    notReached: notReached.map(where),
    routes: routes?.map(({ name }) => name),
  };
}

const notFoundFirst = [
  inApp('  app.use(notFound);\n', ''),
  inApp('  mapCourseRoutes(', '  app.use(notFound);\n  mapCourseRoutes('),
];

describe('the path', () => {
  test('has each function by its name and line, the line that answered, and the route that was not reached', async () => {
    const { steps, notReached, exchange, message } = await failureOf('7.2', ...notFoundFirst);

    expect(steps).toEqual([
      'rejectWrongMethod at src/app.ts:29 called next()',
      'requireJsonType at src/app.ts:30 called next()',
      'express.json at src/app.ts:30 called next()',
      'notFound at src/app.ts:31 answered 404',
    ]);
    expect(exchange.path.steps.at(-1).acts[0]).toMatchObject({
      place: { file: 'src/errors/routing.ts' },
      code: expect.stringContaining('problem(404'),
    });
    expect(notReached).toEqual([expect.stringMatching(/^\w+ \/api\/courses.* at src\/courses\/routes\.ts:\d+$/)]);
    expect(message).toMatch(/^`notFound` let no request of these checks through, so every route behind it is dead/);
    expect(message).toContain('`notFound` is mounted before it, and answered first.');
  });

  test('of a 404 lists the routes, with the most similar first', async () => {
    const { routes, cause } = await failureOf('2.2', inRoutes("'/api/courses/:id'", "'/api/course/:id'"));

    expect(routes.slice(0, 2)).toEqual(['GET /api/course/:id', 'GET /api/courses']);
    expect(routes).toContain('GET /health');
    expect(cause).toContain('It has `course` where the request has `courses`.');
  });

  test('has middleware that is mounted after the route', async () => {
    const late = inRoutes(
      '      return noContent();\n    },\n  );',
      'return noContent(); });\ngroup.use(validateCourse);',
    );

    const { notReached, cause } = await failureOf('3.3', inRoutes('  group.use(validateCourse);\n', ''), late);

    expect(notReached).toEqual(['validateCourse at src/courses/routes.ts:46']);
    expect(cause).toContain('`validateCourse` is mounted after the route');
  });

  test('has the calls of a repository that the app makes by itself', async () => {
    const { exchange } = await failureOf('9.3', edit('src/lessons/routes.ts')('lessons.find(', "lessons.find('x' + "));

    expect(exchange.path.steps.at(-1).calls).toMatchObject([{ name: 'lessons.find', value: 'undefined' }]);
  });

  test('is folded to fit one screen, however many functions pass the request on', async () => {
    const many = 'for (let n = 0; n < 40; n++) app.use(express.json());\n  mapCourseRoutes(';
    const edits = [inApp('  mapCourseRoutes(', many), inRoutes('problem(404', 'problem(400')];
    const { result, steps } = await failureOf('2.2', ...edits);

    const text = renderChecks(result, createView({ columns: 80 }, {}, { cwd: root, root, platform: 'linux', env: {} }));

    expect(steps).toHaveLength(42);
    expect(text).toContain('41 passed it on');
    expect(text.split('\n').length).toBeLessThanOrEqual(24);
  });

  test("keeps the learner's text as text on a page", () => {
    const markup = '<img src=x>';
    const place = { file: markup, line: 1 };
    const sql = [{ sql: markup, parameters: markup, outcome: markup }];
    const calls = [{ name: markup, args: [markup], outcome: 'returned', value: markup, sql }];
    const step = { name: markup, place, calls, acts: [{ kind: 'threw', text: markup, place, code: markup }] };

    const { text } = pathHtml({ steps: [step], notReached: [step], routes: [step] }, true);

    expect(text).not.toContain('<img');
    expect(text).toContain('&lt;img src=x&gt;');
  });
});

describe('the cause', () => {
  const FIND = 'await courses.find(req.params.id)';
  const ANSWER = 'res.json(toCourseResponse(course));';

  test.each([
    ['a missing await', '2.2', inRoutes(FIND, 'courses.find(req.params.id)'), /missing `await`.*routes\.ts:13/s],
    ['a missing return', '2.2', inRoutes('return send(', 'send('), /answered 404, and then went on.*routes\.ts:14/s],
    ['a parameter of another name', '2.2', inRoutes("/:id'", "/:key'"), /given undefined.*`req\.params\.key`/],
    ['an id made a number', '2.2', inRoutes(FIND, 'await courses.find(+req.params.id)'), /given NaN/],
    ['a throw', '2.2', inRoutes(ANSWER, 'res.json(course.a.b);'), /Your code threw TypeError.*routes\.ts:15/s],
    ['a returned value', '2.2', inRoutes(ANSWER, 'return course;'), /returning a value sends nothing/],
    ['an endless wait', '2.2', inRoutes(ANSWER, 'await new Promise(() => {});'), /still waiting for a promise/],
    ['a factory not called', '1.1', inApp('express.json()', 'express.json'), /returned a function.*app\.ts:16/s],
    ['a missing next', '3.3', inFilter('\n  next();', ''), /neither answered nor passed.*filter\.ts:11/s],
    ['an empty slot', '3.3', inFilter('  validCourse.set(req, result.data);\n', ''), /had not called.*filter\.ts:18/s],
    [
      'next called too soon',
      '7.4',
      edit('src/diagnostics/scope.ts')(', next);', ', next());'),
      /To hand over the function/,
    ],
    ['a method in lower case', '3.3', inFilter("!== 'POST'", "!== 'post'"), /never 'post'.*filter\.ts:12/s],
    [
      'a header in capitals',
      '7.4',
      edit('src/diagnostics/scope.ts')("get('traceparent')", "headers['TraceParent']"),
      /`TraceParent` is never found.*scope\.ts:12/s,
    ],
    [
      'a throw deep in a library',
      '7.2',
      inApp('use(notFound)', "all('*', notFound)"),
      /needs a name.*src\/app\.ts:34/s,
    ],
    ['a result for next', '3.3', inFilter('send(res, validation', 'next(validation'), /To answer with a result/],
    ['an import as a type', '3.3', inFilter('import { z }', 'import type { z }'), /`z` is imported with `type`/],
    [
      'a misspelt column',
      '11.3',
      edit('src/courses/sql-repository.ts')('version + 1', 'verison + 1'),
      /written only at .*verison/,
    ],
    ['a slot given nothing', '3.3', inFilter('!result.success', '!result'), /with no value for `validCourse\.set`/],
    ['an await for a whole chain', '2.1', inRoutes('list();', 'list().slice();'), /is for the whole chain/],
    ['a value for next', '3.3', inFilter('\n  next();', '\n  next(result.data);'), /gave `next` a value/],
    ['an unread body', '3.3', inApp('  app.use(express.json());\n', ''), /`express\.json\(\)` had not run/],
    ['three parameters', '7.1', edit('src/errors/unexpected.ts')(', _next)', ')'), /has 3 parameters.*unexpected\.ts/s],
  ])('names %s', async (_name, id, slip, expected) => {
    expect((await failureOf(id, slip)).message).toMatch(expected);
  });

  test("marks the learner's line, and not the supplied file that threw", async () => {
    const { message } = await failureOf('4.2', inRoutes('replace(req.params.id, ', 'replace('));

    expect(message).toMatch(/thrown at src\/courses\/repository\.ts:\d+/);
    expect(message).toMatch(/> +57 \| +const course = await courses\.replace\(/);
  });

  test('is a route whose line never ran', async () => {
    const unused = inRoutes("  app.get('/api/courses/:id'", "  if (false) app.get('/api/courses/:id'");

    expect((await failureOf('2.2', unused)).cause).toMatch(/This line declares such a route.*routes\.ts:12/s);
  });

  test('is absent for a wrong value, and the line that sets it is shown', async () => {
    const { cause, message } = await failureOf('3.1', edit('src/courses/validation.ts')('max(6000)', 'max(7000)'));

    expect(cause).toBeUndefined();
    expect(message).toMatch(/Your code for `durationMinutes` is at src\/courses\/validation\.ts:8: .*max\(7000\)/);
  });

  test('of two long values is in sight, where they first differ', async () => {
    const { message } = await failureOf(
      '10.4',
      edit('src/courses/repository.ts')('publishAt && publishAt <= now', 'publishAt <= now'),
    );

    expect(message).toMatch(/Expected {2}….*"status": "draft".*\n {2}Found {5}….*"status": "published"/);
  });

  test('is left out where the path shows none', async () => {
    const failure = await failureOf('2.2', inRoutes('problem(404', 'problem(410'));

    expect(failure.cause).toBeUndefined();
    expect(evidenceLines(failure).join('\n')).toMatch(
      /answered 410\n.*→ undefined\n.*routes\.ts:14\n.*await courses\.find.*\n +> .*problem\(410/,
    );
  });
});

describe('a curl line', () => {
  test('is offered for a request that the running service answers in the same way', async () => {
    const { exchange } = await failureOf('1.1', inApp("'/health'", "'/healthy'"));

    expect(curlFor(exchange, 'linux')).toBe('curl -i localhost:3000/health');
    expect(curlFor(exchange, 'win32', 3001)).toBe('curl.exe -i localhost:3001/health');
  });

  test.each([
    ['2.1', inRoutes('all.map(toCourseResponse)', 'all')],
    ['2.2', inRoutes("'/api/courses/:id'", "'/courses/:id'")],
    ['3.3', inFilter('!result.success', 'false')],
  ])("is not offered in %s, where the request depends on the check's data", async (id, slip) => {
    const { exchange } = await failureOf(id, slip);

    expect(exchange.path.steps).not.toEqual([]);
    expect(curlFor(exchange, 'linux')).toBeUndefined();
  });
});

test("a worker that has rehearsed gives the same verdict, and has met none of the learner's code", async () => {
  const counts = inApp('export interface', 'console.log((Math.loads = (Math.loads ?? 0) + 1));\nexport interface');
  const fresh = { ...request, series: undefined, workspace: linkedWorkspace('2.2', [counts, inRoutes('404', '410')]) };
  const gist = ({ checks }) => checks.map(({ status, message, output }) => ({ status, message, output }));
  const cold = await checker.check(task('2.2'), fresh);

  checker.prepare();
  await checker.rehearse(course, request.command);

  expect(checker.spares.waiting[0].hasRehearsed).toBe(true);
  expect(gist(await checker.check(task('2.2'), fresh))).toEqual(gist(cold));
  expect(cold.checks[0].output).toBe('1');
});

describe('the items of a call', () => {
  const { item } = fc.letrec((tie) => ({
    item: fc.oneof(
      { maxDepth: 3 },
      fc.stringMatching(/^[a-z][\w.]{0,6}$/),
      fc
        .stringMatching(/^[a-z,()[\]{}/* ]{0,8}$/)
        .chain((text) => fc.constantFrom(`'${text}'`, `"${text}"`, `\`${text}\``)),
      fc
        .tuple(fc.constantFrom('()', '[]', '{}'), fc.array(tie('item'), { maxLength: 3 }))
        .map(([[open, close], items]) => `f${open}${items.join(', ')}${close}`),
    ),
  }));
  const gap = fc.constantFrom(',', ', ', ',\n  ', ', /* a, b) */ ', ", // it's, (\n");

  test('are found again, with their positions, whatever lies between them', () => {
    const property = fc.property(fc.array(fc.tuple(item, gap), { maxLength: 5 }), (pairs) => {
      const source = `app.use(${pairs.flat().join('')}); other(x)`;

      const found = itemsIn(source, 'app.use'.length);

      expect(found.map(({ text }) => text)).toEqual(pairs.map(([text]) => text));
      for (const { text, start } of found) expect(source.startsWith(text, start)).toBe(true);
      expect(itemsIn(`(${pairs.flat().join('')}`, 0)).toBeUndefined();
    });
    fc.assert(property, { seed: 12, numRuns: 200 });
  });

  test('of any text are pieces of that text', () => {
    const property = fc.property(fc.string({ unit: fc.constantFrom(...'()[]{},\'"`/*\\\n a') }), (text) => {
      const pieces = itemsIn(`(${text}`, 0) ?? [];
      expect(pieces.filter((piece) => !`(${text}`.startsWith(piece.text, piece.start))).toEqual([]);
    });
    fc.assert(property, { seed: 12, numRuns: 300 });
  });
});

test('a code frame shows all of a long line, with the caret under its column', () => {
  const folder = tempFolder();
  const words = fc.array(fc.stringMatching(/^[a-z]{1,14}$/), { minLength: 1, maxLength: 10 });
  const property = fc.property(words, fc.nat(), (all, position) => {
    const marked = all.with(position % all.length, 'HERE').join(' ');
    write(join(folder, 'a.ts'), `${marked}\n`);

    const frame = codeFrame(folder, { file: 'a.ts', line: 1, column: marked.indexOf('HERE') + 1 })
      .split('\n')
      .slice(1);

    const caret = frame.findIndex((row) => row.endsWith('^'));
    expect(frame[caret - 1].slice(frame[caret].length - 1)).toMatch(/^HERE/);
    expect(
      frame
        .toSpliced(caret, 1)
        .map((row) => row.split('|')[1].trim())
        .join(' '),
    ).toBe(marked);
    expect(frame.filter((row) => row.length > 78)).toEqual([]);
  });
  fc.assert(property, { seed: 12, numRuns: 100 });
});
