import { chmodSync, cpSync, existsSync, renameSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Series } from '../../scripts/course/series.ts';
import { givenFiles, starterFiles } from '../../scripts/course/supplied.ts';
import { readTree, writeTree } from '../../scripts/files/tree.ts';
import { withVerdict } from '../../scripts/workspace/progress.ts';
import { goTo, resetTask, restore, startOf } from '../../scripts/workspace/travel.ts';
import { breakingMends } from '../../scripts/workspace/updates/imports.ts';
import { merge } from '../../scripts/workspace/updates/merge.ts';
import { updateNow, waitingPaths } from '../../scripts/workspace/updates/update.ts';
import { releasedVersions } from '../../scripts/workspace/updates/versions.ts';
import { open } from './support/commands.ts';
import { course, isWindows, read, series, task, tempFolder, write } from './support/lab.ts';
import { append, changeableLab, edit, prepend } from './support/pulls.ts';

const API = 'src/http/api.ts';
const DOCS = 'src/http/docs.ts';
const RESULTS = 'src/http/results.ts';
const UTF8 = 'src/http/utf8.ts';
const SQLITE = 'src/database/sqlite.ts';
const OPEN = 'src/database/open.ts';

const updated = (update) => [{ kind: 'updated', mended: [], added: [], waiting: [], ...update }];
const named = (path, reason, more = {}) => updated({ backup: undefined, waiting: [{ path, reason, ...more }] });

describe.each([
  ['today', false],
  ['the release', true],
])('in a workspace made by %s', (_maker, byRelease) => {
  function setUp(id) {
    const lab = changeableLab();
    return { lab, folder: lab.workspaceAt(id, { byRelease }) };
  }

  test('with nothing mended, nothing is said or changed', () => {
    const { lab, folder } = setUp('12.1');
    edit(folder, API, append('// mine'));
    const before = readTree(folder);
    expect(lab.run(folder)).toEqual([]);
    expect(readTree(folder)).toEqual(before);
  });

  test('unedited files follow every pull, and a step back, each time after a backup', () => {
    const { lab, folder } = setUp('11.2');
    const first = lab.text(SQLITE);
    for (const mark of ['// one\n', '// two\n', '// three\n', '', '// three\n']) {
      const before = readTree(folder);
      lab.mend(SQLITE, () => mark + first);
      lab.mend(DOCS, append('// again'));

      const workspace = lab.open(folder);

      expect(workspace.notices).toMatchObject(updated({ mended: [DOCS, SQLITE] }));
      expect(readTree(folder)).toEqual(new Map([...before, [SQLITE, mark + first], [DOCS, lab.text(DOCS)]]));
      const backup = String(workspace.backups.list().at(-1).id).padStart(4, '0');
      expect(readTree(join(folder, '.lab/backups', backup, 'files'))).toEqual(before);
      expect(lab.run(folder)).toEqual([]);
      expect(workspace.currentTask().id).toBe('11.2');
    }
  });

  test('line ends and a byte-order mark are no edit, and the line ends stay', () => {
    const { lab, folder } = setUp('2.1');
    edit(folder, API, (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`);
    lab.mend(API, append('// mend'));
    expect(lab.run(folder)).toMatchObject(updated({ mended: [API] }));
    expect(read(folder, API)).toBe(lab.text(API).replaceAll('\n', '\r\n'));
  });

  test('a file that goto wrote with solutions in it gets each mend, and keeps those solutions', () => {
    const { lab, folder } = setUp('end');
    for (const mark of ['// one', '// two']) {
      const before = readTree(folder);
      for (const path of [RESULTS, OPEN]) lab.mend(path, prepend(mark));
      expect(lab.run(folder)).toMatchObject(updated({ mended: [RESULTS, OPEN] }));
      for (const path of [RESULTS, OPEN]) expect(read(folder, path)).toBe(`${mark}\n${before.get(path)}`);
    }
  });

  test('an edited file is left alone, named once for each mend, and forgotten once it has them', () => {
    const { lab, folder } = setUp('2.1');
    edit(folder, API, prepend('// mine'));
    const [first, mine] = [lab.text(API), read(folder, API)];

    for (const line of ['// one', '// two']) {
      lab.mend(API, append(line));
      expect(lab.run(folder)).toMatchObject(named(API, 'edited', { from: first, to: lab.text(API) }));
      expect(read(folder, API)).toBe(mine);
      edit(folder, DOCS, append('// more work'));
      expect([lab.run(folder), waitingPaths(lab.open(folder))]).toEqual([[], [API]]);
    }

    edit(folder, API, append('  // one\n// my own words\n// two'));
    expect([lab.run(folder), waitingPaths(lab.open(folder))]).toEqual([[], []]);
  });

  test('new files of the starter and of passed tasks come with the mends, and those of later tasks do not', () => {
    const { lab, folder } = setUp('7.3');
    const failed = (progress) => withVerdict(progress, '7.4', { status: 'failed', code: '' });
    open(folder, lab.course).update(failed);
    lab.add('src/a.ts', 'export const a = 1;\n');
    lab.add('src/b.ts', 'export const b = 1;\n', '7.1');
    lab.add('src/c.ts', 'export const c = 1;\n', '7.4');
    lab.mend(UTF8, prepend("import { a } from '../a.ts';"));

    expect(lab.run(folder)).toMatchObject(updated({ mended: [UTF8], added: ['src/a.ts', 'src/b.ts'] }));
    expect(existsSync(join(folder, 'src/c.ts'))).toBe(false);
  });

  test("a learner's file with the name of a new one stays, and so does what would import it", () => {
    const { lab, folder } = setUp('2.1');
    write(join(folder, 'src/a.ts'), 'export const a = "mine";\n');
    lab.add('src/a.ts', 'export const a = 1;\n');
    lab.add('src/b.ts', "export { a as b } from './a.ts';\n");
    lab.mend(API, prepend("import { b } from '../b.ts';"));
    lab.mend(DOCS, append('// mend'));
    const api = read(folder, API);

    const waiting = [
      { path: 'src/a.ts', reason: 'clash' },
      { path: API, reason: 'would-break', other: 'src/a.ts' },
    ];
    expect(lab.run(folder)).toMatchObject(updated({ mended: [DOCS], added: ['src/b.ts'], waiting }));
    expect([read(folder, 'src/a.ts'), read(folder, API)]).toEqual(['export const a = "mine";\n', api]);

    renameSync(join(folder, 'src/a.ts'), join(folder, 'src/mine.ts'));
    expect(lab.run(folder)).toMatchObject(updated({ mended: [API], added: ['src/a.ts'] }));
  });

  test('reset and undo bring old files back, and those are updated again', () => {
    const { lab, folder } = setUp('2.1');
    lab.add('src/a.ts', 'export const a = 1;\n');
    lab.mend(API, append('// mend'));
    const workspace = lab.open(folder);

    resetTask(workspace, task('2.1'), startOf(workspace, task('2.1')));
    expect([read(folder, API), read(folder, 'src/a.ts')]).toEqual([lab.text(API), lab.text('src/a.ts')]);
    restore(workspace, workspace.backups.nextToUndo());
    restore(workspace, workspace.backups.nextToUndo());
    expect(readTree(folder)).toEqual(starterFiles(lab.course));
  });
});

test('every file that the real release supplied becomes the one that the lab supplies now', () => {
  const [release] = releasedVersions(course);
  const now = givenFiles(course);
  const old = Object.entries(release).flatMap(([path, [{ text }]]) => (text && now.has(path) ? [[path, text]] : []));
  const folder = tempFolder();
  writeTree(folder, new Map(old));

  expect(updateNow(open(folder))).toEqual([]);
  expect(old.map(([path]) => path)).toContain(SQLITE);
  for (const [path] of old) expect(read(folder, path), path).toBe(now.get(path));
});

describe('a file that holds a solution', () => {
  const FILE = 'src/list.ts';
  const list = (...lines) => `${lines.join('\n')}\n`;

  /** The last task gets a small solution of its own. */
  function setUp() {
    const lab = changeableLab();
    const last = course.tasks.at(-1).id;
    const publish = (supplied, solved) => {
      lab.add(FILE, supplied, last);
      lab.solve(last, { [FILE]: supplied }, { [FILE]: solved });
    };
    publish(list('use(a);', 'one;', 'two;'), list('use(a, solved);', 'one;', 'two;'));
    return { lab, publish, folder: lab.workspaceAt('end') };
  }

  test('gets no change of that solution, with or without a mend', () => {
    const { lab, publish, folder } = setUp();
    publish(list('use(a);', 'one;', 'two;'), list('use(a, better);', 'one;', 'two;'));
    expect(lab.run(folder)).toEqual([]);

    publish(list('use(a);', 'mended;', 'two;'), list('use(a, better);', 'mended;', 'two;'));
    expect(lab.run(folder)).toMatchObject(updated({ mended: [FILE] }));
    expect(read(folder, FILE)).toBe(list('use(a, solved);', 'mended;', 'two;'));
  });

  test('gets a mend of the very line that the solution changes, as the author joined the two', () => {
    const { lab, publish, folder } = setUp();
    publish(list('use(a, b);', 'one;', 'two;'), list('use(a, b, solved);', 'one;', 'two;'));
    expect(lab.run(folder)).toMatchObject(updated({ mended: [FILE] }));
    expect(read(folder, FILE)).toBe(list('use(a, b, solved);', 'one;', 'two;'));
  });

  test('is named, and not as edited, when the solution of that line has changed too', () => {
    const { lab, publish, folder } = setUp();
    publish(list('use(a, b);', 'one;', 'two;'), list('use(a, b, better);', 'one;', 'two;'));
    expect(lab.run(folder)).toMatchObject(named(FILE, 'overlaps'));
    expect(read(folder, FILE)).toBe(list('use(a, solved);', 'one;', 'two;'));
  });

  test('is updated when what a solution created is supplied from then on', () => {
    const lab = changeableLab();
    const last = course.tasks.at(-1).id;
    lab.solve(last, {}, { [FILE]: list('old;') });
    const folder = lab.workspaceAt('end');
    lab.solve(last, {}, {});
    lab.add(FILE, list('new;'), last);

    expect(lab.run(folder)).toMatchObject(updated({ mended: [FILE] }));
    expect(read(folder, FILE)).toBe(list('new;'));
  });
});

describe('imports', () => {
  test('none in the reference is taken for broken, which would hold back a sound mend', () => {
    for (const each of course.tasks) {
      const change = { present: new Map(), added: new Map(), mended: series.after(each), clashes: new Set() };
      expect([...breakingMends(change)], each.id).toEqual([]);
    }
  });

  test('a mend that needs a new export of an edited file waits until that has been merged', () => {
    const lab = changeableLab();
    const folder = lab.workspaceAt('2.1');
    edit(folder, DOCS, prepend('// mine'));
    lab.mend(DOCS, append('export const extra = 1;'));
    lab.mend(API, prepend("import {\n  extra,\n} from './docs.ts';"));

    const waiting = [
      { path: DOCS, reason: 'edited' },
      { path: API, reason: 'would-break', other: DOCS },
    ];
    expect(lab.run(folder)).toMatchObject(updated({ waiting }));

    expect(updateNow(lab.open(folder), { merging: [DOCS] })).toEqual([]);
    expect([read(folder, DOCS), read(folder, API)]).toEqual([`// mine\n${lab.text(DOCS)}`, lab.text(API)]);
  });

  test("a mend that removes an export waits while the learner's code imports it", () => {
    const lab = changeableLab();
    const first = lab.text(API);
    lab.mend(API, append('export function old() {}'));
    const folder = lab.workspaceAt('2.1');
    write(join(folder, 'src/mine.ts'), "import { old as mine } from './http/api.js';\n");
    lab.mend(API, () => first);

    expect(lab.run(folder)).toMatchObject(named(API, 'would-break', { other: 'src/mine.ts' }));
    write(join(folder, 'src/mine.ts'), '');
    expect(lab.run(folder)).toMatchObject(updated({ mended: [API] }));
  });
});

test('mends arrive in a lab that has no solutions', () => {
  const lab = changeableLab();
  const folder = lab.workspaceAt('7.5', { byRelease: true });
  const results = read(folder, RESULTS);
  rmSync(join(lab.course.root, 'solution'), { recursive: true });
  for (const path of [API, RESULTS]) lab.mend(path, prepend('// mend'));

  expect(lab.run(folder)).toMatchObject(updated({ mended: [API, RESULTS] }));
  expect(read(folder, RESULTS)).toBe(`// mend\n${results}`);
});

test('a deleted starter file stays deleted, and a deleted supplied file comes back mended', () => {
  const lab = changeableLab();
  const folder = lab.workspaceAt('7.3');
  for (const path of [DOCS, UTF8]) {
    rmSync(join(folder, path));
    lab.mend(path, append('// mend'));
  }
  expect(lab.run(folder)).toMatchObject([{ kind: 'supplied', files: [UTF8] }]);
  expect([existsSync(join(folder, DOCS)), read(folder, UTF8)]).toEqual([false, lab.text(UTF8)]);
});

test('a new file that is supplied later and then edited counts as edited, not as a clash', () => {
  const lab = changeableLab();
  const folder = lab.workspaceAt('7.1');
  lab.add('src/a.ts', 'one;\n', '7.2');
  lab.open(folder).supply(task('7.2'));
  write(join(folder, 'src/a.ts'), 'mine;\n');
  expect(lab.run(folder)).toEqual([]);

  lab.mend('src/a.ts', append('two;'));
  expect(lab.run(folder)).toMatchObject(named('src/a.ts', 'edited'));
});

test('an edited file from before a mend is named again when undo brings it back', () => {
  const lab = changeableLab();
  const folder = lab.workspaceAt('2.1');
  edit(folder, API, prepend('// mine'));
  lab.mend(API, append('// mend'));
  const workspace = lab.open(folder);

  goTo(workspace, task('2.2'), new Series(lab.course).before(task('2.2')));
  expect(waitingPaths(workspace)).toEqual([]);
  restore(workspace, workspace.backups.nextToUndo());
  expect(waitingPaths(workspace)).toEqual([API]);
});

test.each(['missing', 'damaged'])('with its record %s, a workspace is judged by the text of its files', (state) => {
  const lab = changeableLab();
  const folder = lab.workspaceAt('11.2');
  lab.mend(DOCS, append('// first mend'));
  lab.add('src/a.ts', 'one;\ntwo;\nthree;\n');
  lab.run(folder);
  for (const path of [API, DOCS, 'src/a.ts']) edit(folder, path, prepend('// mine'));
  if (state === 'missing') rmSync(join(folder, '.lab'), { recursive: true });
  else write(join(folder, '.lab/given.json'), '{');

  lab.add('src/database/b.ts', 'export const b = 1;\n', '11.1');
  lab.mend(SQLITE, prepend("import { b } from './b.ts';"));
  lab.mend(API, append('// second mend'));

  const update = { mended: [SQLITE], added: ['src/database/b.ts'], waiting: [{ path: API, reason: 'edited' }] };
  expect(lab.run(folder)).toMatchObject(updated(update));
});

test('nothing is written through a link, and the file behind it is named', () => {
  const lab = changeableLab();
  const [folder, outside] = [lab.workspaceAt('2.1'), tempFolder()];
  cpSync(join(folder, 'src/http'), outside, { recursive: true });
  rmSync(join(folder, 'src/http'), { recursive: true });
  symlinkSync(outside, join(folder, 'src/http'), 'junction');
  const before = readTree(outside);
  lab.mend(API, append('// mend'));

  expect(lab.run(folder)).toMatchObject(named(API, 'link'));
  expect(readTree(outside)).toEqual(before);
});

test.skipIf(isWindows)('a read-only file is updated, and stays read-only', () => {
  const lab = changeableLab();
  const folder = lab.workspaceAt('2.1');
  chmodSync(join(folder, API), 0o444);
  lab.mend(API, append('// mend'));

  lab.run(folder);
  expect([read(folder, API), statSync(join(folder, API)).mode & 0o777]).toEqual([lab.text(API), 0o444]);
});

test('an update that cannot be made changes nothing, says why, and is tried again', () => {
  const lab = changeableLab();
  const folder = lab.workspaceAt('2.1');
  write(join(folder, 'src/extra'), 'mine');
  lab.add('src/extra/a.ts', '');
  lab.mend(API, append('// mend'));
  const before = readTree(folder);

  expect(lab.run(folder)).toMatchObject([{ kind: 'not-updated', reason: expect.stringContaining('is a file') }]);
  expect(readTree(folder)).toEqual(before);
  rmSync(join(folder, 'src/extra'));
  expect(lab.run(folder)).toMatchObject(updated({ mended: [API], added: ['src/extra/a.ts'] }));
});

test('changes to different lines merge into a text that has both', () => {
  const change = fc.constantFrom('keep', 'keep', 'drop', 'replace', 'follow');
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.constantFrom('lab', 'learner'), change)), (lines) => {
      const textBy = (...sides) =>
        lines
          .flatMap(([side, how], index) => {
            const [old, fresh] = [`line ${index}`, `new ${index}`];
            const results = { keep: [old], drop: [], replace: [fresh], follow: [old, fresh] };
            return [...results[sides.includes(side) ? how : 'keep'], `gap ${index}`];
          })
          .join('\n');
      const [mend, both] = [{ from: textBy(), to: textBy('lab') }, textBy('lab', 'learner')];
      expect([merge(mend, textBy('learner')), merge(mend, both)]).toEqual([both, both]);
    }),
    { seed: 2026, numRuns: 200 },
  );
});

test.each([
  ['two changes of one line', 'a\nB\nc', 'a\nBB\nc'],
  ['two additions in one place', 'a\nx\nb\nc', 'a\ny\nb\nc'],
  ['additions of one line in two places', 'x\na\nb\nc', 'a\nb\nc\nx'],
])('%s do not merge', (_name, to, text) => {
  expect(merge({ from: 'a\nb\nc', to }, text)).toBeUndefined();
});
