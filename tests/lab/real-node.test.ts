// What passes a check must also start under Node, on any system. Node itself is the judge of each case here.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { linkModules } from '../../scripts/workspace/modules.ts';
import { spellingOnDisk } from '../support/link/letter-case.ts';
import { link } from '../support/link/link.ts';
import { check, root, start, tempFolder, workspaceAfter, write } from './support/lab.ts';

const NEIGHBOURS = {
  'package.json': '{ "type": "module" }',
  'src/rooms/Attic.ts': 'export const seats = 1;\nexport interface Room { seats: number }',
  'src/rooms/index.ts': 'export const floors = 2;',
  'src/rooms.json': '{ "floors": 2 }',
  'src/old.cjs': "exports.folder = require('node:path').basename(__dirname);",
};

const refused = [
  ['require', "const fs = require('node:fs');", '`require` does not exist'],
  ['require, in a function', "const read = () => require('./old.cjs'); read();", '`require` does not exist'],
  ['import with require', "import fs = require('node:fs'); fs.existsSync('.');", '`require` does not exist'],
  ['a declared require', "declare const require: any; require('node:fs');", '`require` does not exist'],
  ['__dirname', 'const folder = __dirname;', 'import.meta.dirname'],
  ['__filename', 'const file = __filename;', 'import.meta.filename'],
  ['module.exports', 'module.exports = {};', '`module` does not exist'],
  ['exports', 'exports.seats = 1;', '`exports` does not exist'],
  ['import.meta.env', 'const mode = import.meta.env.MODE;', 'Use `process.env`'],
  ['a name that CommonJS hides', "import { NotFound } from 'http-errors'; NotFound();", '`whole.NotFound`'],
  ['a name that a package lacks', "import { zz } from 'zod'; const later = () => zz;", 'no export named "zz"'],
  ['a name that Node lacks', "import { uuid } from 'node:crypto'; const later = () => uuid;", 'no export named "uuid"'],
  ['a default that a package lacks', "import jose from 'jose'; const later = () => jose;", 'no default export'],
  ["a package's type, exported as a value", "export { Request } from 'express';", 'If it is a type'],
  ['a type, exported as a value', "export { Room } from './rooms/Attic.ts';", 'export type { Room }'],
];

const inWrongCase = [
  ['a file', "import './rooms/attic.ts';", './rooms/Attic.ts'],
  ['a folder', "import './Rooms/Attic.ts';", './rooms/Attic.ts'],
  ['a file with no extension', "import './rooms/attic';", './rooms/Attic'],
  ['a file that is loaded later', "const later = () => import('./rooms/ATTIC.js');", './rooms/Attic.js'],
  ['a package', "import 'Express';", 'express'],
];

const allowed = [
  [
    'createRequire',
    "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url); require('zod');",
  ],
  ['a guard', "const fs = typeof require === 'function' ? require('node:fs') : undefined;"],
  ['a guard on another name', "if (typeof module !== 'undefined') exports.seats = 1;"],
  ['a try block', "try { if (Date.now()) require('node:fs'); } catch {}"],
  [
    'local names',
    'const __dirname = import.meta.dirname; const f = (module, exports) => module + exports + __dirname; f(1, 2);',
  ],
  ['properties and text', "const a = { require: 1, module: 2 }; a.require = `require('x') __dirname`.length;"],
  ['import.meta.env with care', 'const mode = import.meta.env?.MODE;'],
  ['a CommonJS file', "import old from './old.cjs'; old.folder.trim();"],
  ['no extension', "import { seats } from './rooms/Attic'; seats.toFixed();"],
  ['.js for .ts', "import { seats } from './rooms/Attic.js'; seats.toFixed();"],
  ['a folder', "import { floors } from './rooms/'; floors.toFixed();"],
  ['JSON', "import rooms from './rooms.json'; rooms.floors.toFixed();"],
  [
    'names that Node finds in CommonJS',
    "import express, { json, Router as R } from 'express'; express().use(json(), R());",
  ],
  [
    'types with no `type`',
    "import { Request } from 'express'; import { Room } from './rooms/Attic.ts'; let a: Request | Room;",
  ],
  ['exported lists', "export { seats, type Room } from './rooms/Attic.ts'; export { Router } from 'express';"],
  ['a global that the code provides', "globalThis.__filename = 'here'; __filename.trim();"],
];

const whyNodeRefuses = async (workspace, path) => (await link(workspace, path)).refusal;

const fileOf = (index) => `src/case-${index}.ts`;

/** A workspace with one module for each case, whose second line is the case's code. */
function workspaceWith(cases) {
  const folder = tempFolder();
  for (const [path, text] of Object.entries(NEIGHBOURS)) write(join(folder, path), text);
  for (const [index, [, code]] of cases.entries())
    write(join(folder, fileOf(index)), `export const a1 = 1;\n${code}\n`);
  linkModules(root, folder);
  return folder;
}

/** The names of the cases that Node runs. */
async function runByNode(cases) {
  const script = `for (let i = 0; i < ${cases.length}; i++) await import('./src/case-' + i + '.ts').then(() => console.log(i), () => {});`;
  const cwd = workspaceWith(cases);
  write(join(cwd, 'run.mjs'), script);
  const { stdout } = await start(process.execPath, ['--import', 'tsx', 'run.mjs'], { cwd, env: { NO_COLOR: '1' } })
    .done;
  return (stdout.match(/\d+/g) ?? []).map((index) => cases[index][0]);
}

describe('linking', () => {
  test('Node runs the allowed cases, and none of the refused ones', async () => {
    expect(await runByNode([...refused, ...allowed])).toEqual(allowed.map(([name]) => name));
  });

  test.each([...refused, ...inWrongCase])('refuses %s, with the file and the line', async (name, code, says) => {
    const message = await whyNodeRefuses(workspaceWith([[name, code]]), fileOf(0));

    expect(message).toContain(says);
    expect(message).toContain(`${fileOf(0)}:2`);
  });

  test.each(allowed)('allows %s', async (name, code) => {
    expect(await whyNodeRefuses(workspaceWith([[name, code]]), fileOf(0))).toBeUndefined();
  });

  test("allows the names in a learner's test, which Vitest runs", async () => {
    const folder = workspaceWith([]);
    write(join(folder, 'tests/a.test.ts'), 'export const folder = __dirname;');

    expect(await whyNodeRefuses(folder, 'tests/a.test.ts')).toBeUndefined();
  });

  test('takes the letter case from the list of a folder, and leaves unknown names alone', () => {
    const from = join(workspaceWith([]), 'src');

    expect(spellingOnDisk(from, '../SRC/rooms/attic.TS')).toBe('../src/rooms/Attic.ts');
    expect(spellingOnDisk(from, './Rooms/cellar/Stairs.ts')).toBe('./rooms/cellar/Stairs.ts');
  });
});

describe('a check', () => {
  const inServer = { file: 'src/server.ts', find: 'const port =', replace: 'console.log(__dirname);\nconst port =' };

  test('does not pass code that only Vitest can run', async () => {
    const edit = { find: "{ status: 'ok' }", replace: "{ status: 'ok', host: require('node:os').hostname() }" };

    expect(await check('1.1', { workspace: workspaceAfter('1.1', [edit]) })).toMatchObject({
      status: 'error',
      message: expect.stringMatching(/`require` does not exist.*src\/app\.ts:\d+/s),
    });
  });

  test('holds a broken src/server.ts against the tasks that change it, and no others', async () => {
    const { json } = await check('4.3 7.1', { workspace: workspaceAfter('7.1', [inServer]) });

    expect(json.tasks).toMatchObject([
      { status: 'passed' },
      { status: 'error', message: expect.stringMatching(/`__dirname` does not exist.*src\/server\.ts:\d+/s) },
    ]);
  });
});
