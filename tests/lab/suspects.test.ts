// Beside a failure, the lab points out a flaw that shows in the learner's lines. It must find none in a right answer.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { alternativesSchema, applyEdits, readAnswers } from '../../scripts/authoring/answers.ts';
import { secondSeries } from '../../scripts/authoring/series.ts';
import { pathsOf } from '../../scripts/course/course.ts';
import { suppliedFiles } from '../../scripts/course/supplied.ts';
import { codeOf } from '../support/suspects/code.ts';
import { leftFromExample } from '../support/suspects/copied.ts';
import { deceptiveLine } from '../support/suspects/idioms.ts';
import { misspelt } from '../support/suspects/misspelt.ts';
import { unusedFunction } from '../support/suspects/unused.ts';
import { check, course, read, root, series, task, workspaceAfter } from './support/lab.ts';

const handedOut = new Map([...series.starter, ...course.tasks.flatMap((each) => [...suppliedFiles(course, each)])]);

function suspectsIn(own, files) {
  const isOwn = ({ file, line }) =>
    own.files.includes(file) && !handedOut.get(file)?.includes(files.get(file).split('\n')[line - 1].trim());
  const code = codeOf(files, read(root, pathsOf(own).instructions), isOwn);
  return [deceptiveLine, misspelt, leftFromExample, unusedFunction]
    .flatMap((find) => find(code) ?? [])
    .map(({ sentence, place }) => `${own.id} ${place.file}: ${sentence}`);
}

describe('a suspect', () => {
  test('is found in no right answer, and in no workspace before its task', () => {
    const second = secondSeries(course);
    const states = (each) => [
      ...[series, second].flatMap((all) => [all.before(each), all.after(each)]),
      ...(readAnswers(root, pathsOf(each).alternatives, alternativesSchema)?.alternatives ?? []).map(({ edits }) =>
        applyEdits(series.after(each), edits, each.files[0]),
      ),
    ];

    expect(course.tasks.flatMap((each) => states(each).flatMap((files) => suspectsIn(each, files)))).toEqual([
      // This alternative really does leave the import behind.
      '13.1 src/courses/links.ts: `linkTo` is imported here, and nothing uses it.',
    ]);
  });

  test.each([
    [
      '8.3',
      'src/http/json-body.ts',
      "'application/merge-patch+json'",
      "'application/merge-patch-json'",
      'The task writes',
    ],
    ['11.3', 'src/errors/failures.ts', 'stale: 412', 'state: 412', 'writes `stale`, and this line has `state`'],
    ['12.4', 'src/app.ts', "'trust proxy'", "'trust-proxy'", 'writes `trust proxy`'],
    ['12.5', 'src/security/browsers.ts', 'InsecureRequests', 'InsecureRequest', 'writes `upgradeInsecureRequests`'],
    ['14.1', 'src/versions/versions.ts', "'/api/v2/courses'", "'/v2/api/courses'", 'writes `/api/v2/courses`'],
    ['2.1', 'src/courses/routes.ts', "'/api/courses'", "'/api/teachers'", "comes from the task's example"],
    ['2.3', 'src/courses/routes.ts', "['Courses']", "['Rooms']", "'Rooms' comes from"],
    [
      '2.1',
      'src/courses/routes.ts',
      'map(toCourseResponse)',
      'map(async (each) => toCourseResponse(each))',
      'promises',
    ],
    ['7.1', 'src/server.ts', 'env.NODE_ENV', 'env.NODE_EVN', 'writes `NODE_ENV`'],
    ['8.1', 'src/courses/query.ts', "'-durationMinutes'", "'-durationMinute'", 'writes `durationMinutes`'],
    ['14.2', 'src/versions/select.ts', "supported-versions'", "supported-version'", 'writes `api-supported-versions`'],
    ['13.1', 'src/courses/links.ts', 'from === status', 'status in [from]', 'use `includes`'],
    ['12.2', 'src/security/authorize.ts', "'editor', 'admin'", "'editor, admin'", 'needs its own quotes'],
    ['12.2', 'src/security/authorize.ts', 'allowed.some(', 'allowed.filter(', 'even an empty array'],
    ['14.2', 'src/versions/select.ts', 'req.url = req.url', 'req.url', 'throws that value away'],
    ['12.4', 'src/security/rate-limit.ts', 'function limitRate', 'async function limitRate', 'declared `async`'],
    [
      '10.1',
      'src/config/load.ts',
      '    ...fromFlags(args),\n',
      '',
      '`fromFlags` is declared here, and nothing uses it',
    ],
    ['9.3', 'src/catalog.ts', 'mapLessonRoutes(', 'void (', '`mapLessonRoutes` is imported here'],
  ])('is found in %s, in %s, with %j as %j', (id, file, find, replace, expected) => {
    const files = applyEdits(series.after(task(id)), [{ file, find, replace }], file);

    expect(suspectsIn(task(id), files)).toEqual([expect.stringContaining(expected)]);
  });

  test('follows the failure, and does not decide the verdict', async () => {
    const flaw = { find: '  return app;', replace: "  if ('a' in ['a']) app.disable('etag');\n  return app;" };
    const wrong = { find: "status: 'ok'", replace: "status: 'up'" };

    expect((await check('1.1', { workspace: workspaceAfter('1.1', [flaw]) })).status).toBe('passed');
    expect((await check('1.1', { workspace: workspaceAfter('1.1', [flaw, wrong]) })).failure).toMatch(
      /^The body must be.*\nAlso look at src\/app\.ts:\d+: `if \('a' in.*use `includes`\.$/s,
    );
  });

  test('has a line that exists, whatever the text is', () => {
    const piece = fc.constantFrom(
      ...'()[]{}\'"`$\\\n',
      ' in [',
      '.filter(',
      'import ',
      'function f',
      '// ',
      'stale',
      'state: ',
      ');',
    );
    const text = fc.string({ unit: piece, maxLength: 40 });
    const property = fc.property(text, text, (source, instructions) => {
      const code = codeOf(new Map([['src/a.ts', source]]), instructions, () => true);
      const places = [deceptiveLine, misspelt, leftFromExample, unusedFunction].flatMap(
        (find) => find(code)?.place ?? [],
      );
      expect(places.filter(({ line, text }) => !source.split('\n')[line - 1].includes(text))).toEqual([]);
    });
    fc.assert(property, { seed: 12, numRuns: 300 });
  });
});
