// When a file, an export or a bracket is missing, the failure names what comes nearest, and is silent if nothing does.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { linkModules } from '../../scripts/workspace/modules.ts';
import { link } from '../support/link/link.ts';
import { declarationsIn } from '../support/near-miss/declarations.ts';
import { nearMissOfExport, nearMissOfModule } from '../support/near-miss/exports.ts';
import { nearMissOfFile } from '../support/near-miss/files.ts';
import { importsIn } from '../support/near-miss/import-statements.ts';
import { check, course, plainVitest, read, root, series, workspaceAfter, write } from './support/lab.ts';

const withFile = (file, replace, after = '8.3') => workspaceAfter(after, [{ file, replace }]);

describe('a file that a check needs', () => {
  test.each([
    ['tsconfig.build.json', 'tsconfig-build.json', 'has a similar name'],
    ['tsconfig.build.json', 'tsconfig.biuld.json', 'has a similar name'],
    ['tsconfig.build.json', 'tsconfig.build.json.txt', 'has another extension'],
    ['tsconfig.build.json', 'src/tsconfig.build.json', 'is in another folder'],
    ['src/courses/service.ts', 'src/courses/Service.ts', 'differs in letter case'],
    ['src/courses/service.ts', 'src/courses/service.js', 'has another extension'],
    ['src/courses/service.ts', 'src/courses/service', 'has another extension'],
    ['src/courses/service.ts', 'src/courses/services.ts', 'has a similar name'],
    ['src/courses/service.ts', 'src/courses/course.service.ts', 'has a similar name'],
    ['src/courses/service.ts', 'courses/service.ts', 'is in another folder'],
    ['src/courses/service.ts', 'src/courses/src/courses/service.ts', 'is in another folder'],
    ['src/courses/service.ts', 'src/services/CourseService.ts', 'is in another folder and has a similar name'],
  ])('%s is found as %s', (wanted, path, difference) => {
    expect(nearMissOfFile(withFile(path, ''), wanted)).toContain(`You have ${path}, which ${difference}.`);
  });

  test('is found under any name by its export', () => {
    const workspace = withFile('src/logic.ts', '\nexport class CourseService {}');

    expect(nearMissOfModule(workspace, 'src/courses/service.ts', 'CourseService')).toMatch(
      /is exported by src\/logic\.ts\..*src\/logic\.ts:2/s,
    );
  });

  test('has no near miss among the files of the course, before any task that creates it', () => {
    const workspace = workspaceAfter(course.tasks.at(-1).id);
    const created = course.tasks.flatMap((task) => task.files.filter((path) => !series.before(task).has(path)));

    expect(created.length).toBeGreaterThan(20);
    expect(created.flatMap((path) => nearMissOfFile(workspace, path) ?? [])).toEqual([]);
  });
});

describe('an export that a check needs', () => {
  const path = 'src/courses/service.ts';

  test.each([
    ['class CourseService {}', 'has no `export` before it'],
    ['export default class CourseService {}', 'is exported with `default`'],
    ['export default CourseService;\nclass CourseService {}', 'is exported with `default`'],
    ['module.exports = { CourseService };', 'in the CommonJS way'],
    ['export interface CourseService {}', 'only as a type'],
    ['export class CoursesService {}', 'The file has `CoursesService`'],
    ['export class courseService {}', 'The file has `courseService`'],
    ['export class Service {}', 'The file has `Service`'],
    ['// export class CourseService {}', 'inside a comment'],
    ['  class CourseService {}', 'inside a function or a block'],
  ])('%j is named with its line', (code, says) => {
    const near = nearMissOfExport(withFile(path, `const first = 1;\n${code}`), path, 'CourseService');

    expect(near).toContain(says);
    expect(near).toContain(`${path}:2`);
  });

  test('has no near miss in an unlike export, or in one that the starter supplied', () => {
    const workspace = withFile(path, 'export const limit = 1;');

    expect(nearMissOfExport(workspace, path, 'CourseService')).toBeUndefined();
    expect(nearMissOfExport(workspace, 'src/courses/response.ts', 'courseSummarySchema')).toBeUndefined();
  });
});

describe('code that does not link', () => {
  async function refusalOf(code, files = {}) {
    const workspace = withFile('src/courses/mine.ts', code, '4.4');
    for (const [path, text] of Object.entries(files)) write(join(workspace, path), text);
    linkModules(root, workspace);
    return (await link(workspace, 'src/courses/mine.ts')).refusal;
  }

  const rooms = { 'src/rooms.ts': 'export default function book() {}\nconst seats = 1;' };
  test.each([
    ["import { ok } from './http/results.ts'; ok;", "write '../http/results.ts'"],
    ["import { ok } from '../../http/results.js'; ok;", "write '../http/results.ts'"],
    ["import { ok } from '../http/result'; ok;", "write '../http/results.ts'"],
    ["import { ok } from '/src/http/results.ts'; ok;", "write '../http/results.ts'"],
    ["import { ok } from 'src/http/results.ts'; ok;", "write '../http/results.ts'"],
    ["import { ok } from '../http'; ok;", "write '../http/results.ts'"],
    ["import { InMemoryRoomRepository as R } from '../rooms/repository.ts'; R;", '`InMemoryCourseRepository`'],
    ["import './modle.ts';", "write './model.ts'"],
    ["import { z } from 'zdo'; z;", 'package.json lists "zod"'],
    ["import { express } from 'express'; express;", "`import express from 'express'`"],
    ["import { randomUuid } from 'node:crypto'; randomUuid;", 'it exports is `randomUUID`'],
    ["import { nocontent } from '../http/results.ts'; nocontent;", '`noContent`, at src/http/results.ts:'],
    ["import { ok } from './model.ts'; ok;", "`import { ok } from '../http/results.ts'`"],
    ["import levels from './model.ts'; levels;", "`import { levels } from './model.ts'`"],
    ["import * as model from './model.ts'; model.levles;", 'is `levels`'],
    ["import { CourseRepository } from './repository.ts'; new CourseRepository();", 'only as a type'],
    ["import { book } from '../rooms.ts'; book;", 'its default export, at src/rooms.ts:1'],
    ["import { seats } from '../rooms.ts'; seats;", 'no `export` before it. See src/rooms.ts:2'],
    ["import { app } from '../app.ts'; app;", '`createApp`'],
  ])('%s', async (code, says) => {
    const refusal = await refusalOf(code, rooms);

    expect(refusal).toContain(says);
    expect(refusal).toContain('src/courses/mine.ts:1');
  });

  test('an import that nothing is near to gets no guess', async () => {
    const refusal = await refusalOf("import { book } from '../rooms/routes.ts'; book;");

    expect(refusal).toMatch(/leads to src\/rooms\/routes\.ts, and there is no such file\.\n\n/);
  });

  test.each([
    ['function a() {\n  if (a) {\n    a();\n\n  a();\n}\n\nexport const b = 1;', 2, '`}` is missing after line 3'],
    ["get('/', () => {\n  get('{');\n\nget('/b', () => {\n  get();\n});", 1, '`})` is missing after line 2'],
    ['get(() => {\n  get();\n}\n\n// Next\nget();', 3, '`)` at the end of line 3'],
    ['const a = {\n  b: 1\n\n  c: 2,\n};', 2, '`,` at the end of line 2'],
    ['function a() {\n  if (a) {\n    a();\n  }\n  }\n  a();\n}', 5, 'without the `}` on line 5'],
    ['function a() {\n\n\n  await a();\n}', 4, '"async" keyword here: src/courses/mine.ts:1'],
    ['const a = 1;\nconst b = a +* 2;\nconst c = 3;', 2, 'Unexpected "*"\n\n'],
  ])('the syntax error in %j is marked where it was made', async (code, line, says) => {
    const refusal = await refusalOf(code);

    expect(refusal).toContain(says);
    expect(refusal).toContain(`> ${line} |`);
  });
});

describe('a check', () => {
  test('names the near miss of the module that its task asks for', async () => {
    const { failure } = await check('9.1', { workspace: withFile('src/course/service.ts', 'class CourseService {}') });

    expect(failure).toContain('There is no src/courses/service.ts yet. You have src/course/service.ts');
  });

  test.each([
    ['5.1', 'CourseCatalog.http', 'requests.http', 'You have requests in requests.http'],
    ['5.2', 'tests/lifecycle.test.ts', 'src/lifecycle.test.ts', 'You have a test in src/lifecycle.test.ts'],
  ])('of %s finds the work in another file, while %s is as it was handed out', async (id, file, other, says) => {
    const replace = read(workspaceAfter(id), file);

    const { failure } = await check(id, { workspace: withFile(other, replace, '4.4') });

    expect(failure).toContain(says);
  });

  test('names both lines of a name that is imported twice', async () => {
    const edit = {
      find: 'export interface',
      replace: "import { createApi } from './http/api.ts';\nexport interface",
    };

    const { message } = await check('1.1', { workspace: workspaceAfter('1.1', [edit]) });

    expect(message).toMatch(/`createApi` is imported twice, on lines \d+ and (\d+)\..*src\/app\.ts:\1/s);
  });

  test('traces a name that is not defined to `import type`', async () => {
    const edit = { find: 'import { createApi }', replace: 'import type { createApi }' };

    const { message } = await check('1.1', { workspace: workspaceAfter('1.1', [edit]) });

    expect(message).toMatch(/src\/app\.ts:\d+ imports `createApi` with `type`/);
  });

  test('traces a value that is undefined to an import cycle', async () => {
    const workspace = workspaceAfter('1.1', [
      {
        find: 'export interface',
        replace: "import { count } from './a.ts';\nexport const names = [count];\nexport interface",
      },
      { file: 'src/a.ts', replace: "import { names } from './app.ts';\nexport const count = names.length;" },
    ]);

    const { message } = await check('1.1', { workspace });

    expect(message).toMatch(/import each other.*src\/a\.ts:1 imports src\/app\.ts.*imports src\/a\.ts.*src\/a\.ts:2/s);
  });

  test('speaks of a missing supplied file only if the failure is about that file', async () => {
    const outputWithout = async (file, edits) => {
      const workspace = workspaceAfter('7.2', edits);
      rmSync(join(workspace, file));
      const { stdout, stderr } = await plainVitest('7.2', workspace);
      return stdout + stderr;
    };
    const file = 'src/http/utf8.ts';

    const related = await outputWithout(file, []);
    const unrelated = await outputWithout(file, [{ replace: 'const = 1;' }]);

    expect(related).toContain(`does not have yet, such as ${file}`);
    expect(unrelated).toContain('Expected identifier');
    expect(unrelated).not.toContain('does not have yet');
  });
});

describe('reading source text', () => {
  const options = { seed: 2026, numRuns: 200 };
  const aName = fc.stringMatching(/^x[A-Za-z0-9_]{0,6}$/);

  test('each declaration and import that is written is read, with its line', () => {
    const forms = [
      [(name) => `export async function ${name}() {}`, 'exported'],
      [(name) => `export { a as ${name} };`, 'exported'],
      [(name) => `export default ${name};`, 'default'],
      [(name) => `export type ${name} = 1;`, 'type'],
      [(name) => `const ${name} = '/*';`, 'private'],
      [(name) => `import { type a as ${name} } from './a.ts';`, 'named'],
      [(name) => `import * as ${name} from "a"`, 'namespace'],
    ] as const;
    fc.assert(
      fc.property(fc.array(fc.tuple(aName, fc.constantFrom(...forms))), (rows) => {
        const text = rows.map(([name, [spell]]) => spell(name)).join('\n');

        const imported = importsIn(text).map(({ local, line, form }) => ({ name: local, line, kind: form }));
        const read = [...declarationsIn(text), ...imported].sort((a, b) => a.line - b.line);

        expect(read).toEqual(rows.map(([name, [, kind]], index) => ({ name, line: index + 1, kind })));
      }),
      options,
    );
  });

  test('any text gives only lines that it has', () => {
    const piece = fc.constantFrom(...'\n|export |import |default |{|}|a|,|/*|*/|const | from "a"'.split('|'));
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
        const text = pieces.join('');

        const outside = [...declarationsIn(text), ...importsIn(text)].filter(({ line }) => !text.split('\n')[line - 1]);

        expect(outside).toEqual([]);
      }),
      options,
    );
  });
});
