import { existsSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { parseName, selectTasks } from '../../scripts/course/select.ts';
import { applyDiff, diffTrees } from '../../scripts/course/series.ts';
import { parseTaskFile } from '../../scripts/course/task-file.ts';
import { scoreOf } from '../../scripts/engine/result.ts';
import { parseDiagnostics } from '../../scripts/engine/typecheck.ts';
import { toText } from '../../scripts/files/text.ts';
import { readTree, walk } from '../../scripts/files/tree.ts';
import { LabError } from '../../scripts/system/errors.ts';
import { copyOfLab, course, lab, read, root, series, task, tempFolder, write } from './support/lab.ts';

const seeded = { seed: 2026, numRuns: 200 };
const ids = (...names) => selectTasks(course, names).map(({ id }) => id);

describe('names', () => {
  test('every spelling of a task, in any letter case, is that task', () => {
    const spelling = fc.tuple(fc.nat(99), fc.nat(99)).chain(([step, number]) => {
      const forms = fc.constantFrom(`${step}.${number}`, `${step}-${number}`, `TestStep${step}Task${number}`);
      return fc.mixedCase(forms).map((name) => ({ name, step, number }));
    });
    fc.assert(
      fc.property(spelling, ({ name, step, number }) => void expect(parseName(name)).toEqual({ step, task: number })),
      seeded,
    );
  });

  test('any other text selects tasks, or names a choice that does', () => {
    fc.assert(
      fc.property(fc.oneof(fc.string(), fc.stringMatching(/^\d{1,3}[.-]?\d{0,3}$/)), (name) => {
        let choice = name;
        try {
          ids(name);
        } catch (error) {
          choice = /Did you mean (\S+)\?$/.exec(error.message)[1];
        }
        expect(ids(choice).length).toBeGreaterThan(0);
      }),
      seeded,
    );
  });

  test('a step is its tasks, the recap is steps 1 to 5, and each task comes once, in order', () => {
    expect(ids('3.1', '2', '2.1')).toEqual(['2.1', '2.2', '2.3', '3.1']);
    expect(ids('6')).toEqual(ids('1', '2', '3', '4', '5'));
    expect(ids('ALL')).toHaveLength(course.tasks.length);
  });
});

describe('formats', () => {
  const line = fc.stringMatching(/^[\w .,:`]{1,20}$/).map((text) => `x${text}x`);

  test('a task file gives back its front matter, instructions and hints', () => {
    const front = fc.record({
      title: line,
      files: fc.array(line),
      minutes: fc.integer({ min: 1 }),
      points: fc.integer({ min: 1 }),
    });
    fc.assert(
      fc.property(front, line, fc.array(line), (data, instructions, hints) => {
        const folded = hints.map(
          (hint, index) => `<details><summary>Hint ${index + 1}</summary>\n\n${hint}\n\n</details>`,
        );
        const text = `---\n${stringify({ ...data })}---\n${[instructions, ...folded].join('\n\n')}\n`;
        expect(parseTaskFile('t.md', text)).toEqual({ ...data, instructions, hints });
      }),
      seeded,
    );
  });

  test('a broken task file is refused by name', () => {
    fc.assert(
      fc.property(fc.string(), (junk) => {
        const parse = () => parseTaskFile('t.md', `---\n${junk}\n---\ntext`);
        expect(parse).toThrow(LabError);
        expect(parse).toThrow('t.md');
      }),
      seeded,
    );
  });

  test('a diff turns one tree into the other', () => {
    const text = fc
      .array(fc.constantFrom('a', 'b', '', '--- x', '+++ y', '@@', '\\', 'é'), { maxLength: 12 })
      .map((lines) => lines.join('\n'));
    const tree = fc
      .dictionary(fc.constantFrom('a.ts', 'src/b.ts', 'c d.http'), text)
      .map((files) => new Map(Object.entries(files)));
    fc.assert(
      fc.property(
        tree,
        tree,
        (before, after) => void expect(applyDiff(before, diffTrees(before, after), 'x')).toEqual(after),
      ),
      seeded,
    );
  });

  test('text survives every encoding and line end', () => {
    const lines = fc.array(fc.string({ unit: 'grapheme' }));
    const encoders = [
      (text) => Buffer.from(text),
      (text) => Buffer.from(text, 'utf16le'),
      (text) => Buffer.from(text, 'utf16le').swap16(),
    ];
    fc.assert(
      fc.property(
        lines,
        fc.constantFrom('\n', '\r\n', '\r'),
        fc.constantFrom(...encoders),
        fc.constantFrom('', '\uFEFF'),
        (rest, end, encode, bom) => {
          expect(toText(encode(bom + ['@', ...rest].join(end)))).toBe(['@', ...rest].join('\n'));
        },
      ),
      seeded,
    );
  });

  test("the compiler's errors are read with their places and explanations", () => {
    const error = fc.record({
      file: fc.constantFrom('src/a.ts', 'src/a (1).ts'),
      line: fc.nat(),
      column: fc.nat(),
      code: fc.nat(),
      message: fc.array(line, { minLength: 1 }).map((parts) => parts.join('\n  ')),
    });
    fc.assert(
      fc.property(fc.array(error), fc.constantFrom('\n', '\r\n'), (errors, end) => {
        const output = errors
          .map(({ file, line, column, code, message }) => `${file}(${line},${column}): error TS${code}: ${message}\n`)
          .join('');
        expect(parseDiagnostics(output.replaceAll('\n', end))).toEqual(errors);
      }),
      seeded,
    );
  });
});

describe('scores', () => {
  const [won, lost] = [
    { status: 'passed', credit: true },
    { status: 'failed', credit: true },
  ];
  const [kept, broke] = [
    { status: 'passed', credit: false },
    { status: 'failed', credit: false },
  ];

  test('what was already true earns nothing, and breaking it keeps a task from 1', () => {
    expect(scoreOf('failed', [lost, kept])).toBe(0);
    expect(scoreOf('failed', [won, lost, kept])).toBe(0.5);
    expect(scoreOf('failed', [won, won, won, broke])).toBe(0.75);
    expect(scoreOf('error', [won, lost])).toBe(0);
  });
});

describe('solutions', () => {
  test('the first run shows progress and the first task, and writes the service after each task', async () => {
    const home = copyOfLab();

    const { code, stdout } = await lab([], { home, cwd: home });

    expect(code).toBe(0);
    expect(stdout).toMatch(/0 of 13 done[\s\S]*Task 1\.1 {2}Report health[\s\S]*Add `GET \/health`/);
    expect(readTree(join(home, 'workspace'))).toEqual(series.starter);
    for (const each of course.tasks)
      expect(readTree(join(home, 'solution/after', each.id))).toEqual(series.after(each));
  });

  test("solution prints a task's completed files", async () => {
    const { code, stdout } = await lab(['solution', '3.2']);

    expect(code).toBe(0);
    for (const file of ['src/courses/filter.ts', 'src/courses/routes.ts'])
      expect(stdout).toContain(series.after(task('3.2')).get(file));
  });

  test('solution --out writes the whole service, and never over other files', async () => {
    const cwd = tempFolder();
    write(join(cwd, 'used/notes.txt'), 'mine');

    expect((await lab(['solution', '5.2', '--out', 'new'], { cwd })).code).toBe(0);
    expect((await lab(['solution', '5.2', '--out', 'used'], { cwd })).code).toBe(2);

    expect(readTree(join(cwd, 'new'))).toEqual(readTree(join(root, 'solution/core')));
    expect([...readTree(join(cwd, 'used'))]).toEqual([['notes.txt', 'mine']]);
  });
});

test('every link in the Markdown leads to a file', () => {
  const pages = [
    'README.md',
    'solution/README.md',
    ...['docs', 'steps'].flatMap((folder) => [...walk(join(root, folder))].map(([path]) => `${folder}/${path}`)),
  ];
  const links = pages
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) =>
      [...read(root, page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => join(page, '..', target)),
    );

  expect(links.length).toBeGreaterThan(20);
  expect(links.filter((target) => !existsSync(join(root, target)))).toEqual([]);
});
