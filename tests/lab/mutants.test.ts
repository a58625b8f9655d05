import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compiling } from '../../scripts/authoring/mutants/compiling.ts';
import { mutantsOf, withMutants } from '../../scripts/authoring/mutants/generate.ts';
import { sampleOf } from '../../scripts/authoring/mutants/verify.ts';
import { typecheck } from '../../scripts/engine/typecheck.ts';
import { withScratchCopy } from '../../scripts/workspace/modules.ts';
import { fullTest } from './support/install.ts';
import { copyOfLab, lab, root, series, task, unwrapped, write } from './support/lab.ts';

const treeOf = (files) => new Map(Object.entries({ 'package.json': '{ "type": "module" }', ...files }));
const namesOf = (mutants) => mutants.map(({ name }) => name);
const mutantsFor = (id) => mutantsOf(series.before(task(id)), series.after(task(id)));

describe('the mutants of a change', () => {
  test('are on its added lines of src/ alone, and each has a name of its own', async () => {
    const old = "export const old = 'é😀' + 'kept';\n";
    const after = treeOf({
      'src/a.ts': `${old}export const é = ['😀', true, true];\n`,
      'tests/a.ts': 'export const b = true;',
    });

    const mutants = await mutantsOf(treeOf({ 'src/a.ts': old }), after);

    expect(namesOf(mutants)).toEqual([
      "src/a.ts: ['😀', true, true] → []",
      `src/a.ts: '😀' → ""`,
      'src/a.ts: true → false',
      'src/a.ts: true → false (2)',
    ]);
    expect(withMutants(after, mutants.slice(1)).get('src/a.ts')).toBe(
      `${old}export const é = [(""), (false), (false)];\n`,
    );
  });

  test('can stand for a whole statement', async () => {
    const service = treeOf({
      'src/a.ts':
        'export function spin(n: number) {\n  // Why.\n  for (;;) {\n    switch (n--) {\n      case 0:\n        return;\n    }\n  }\n}\n',
    });

    const names = namesOf(await compiling(root, service, await mutantsOf(new Map(), service)));

    expect(names).toContainEqual(expect.stringMatching(/→ .*for \(; false;\)/));
    expect(names).toContainEqual(expect.stringMatching(/→ case 0:$/));
  });

  test('do not compile if a file that imports theirs has a type error', async () => {
    const service = treeOf({
      'src/limits.ts': 'export const limits = { isOn: true };\n',
      'src/again.ts': "export { limits } from './limits.ts';\n",
      'src/use.ts': "import { limits } from './again.ts';\nexport const isOn: boolean = limits.isOn;\n",
    });

    const mutants = await mutantsOf(new Map(), service);

    expect(namesOf(mutants)).toContain('src/limits.ts: { isOn: true } → {}');
    expect(namesOf(await compiling(root, service, mutants))).toEqual(['src/limits.ts: true → false']);
  });

  fullTest('compile together exactly if they compile alone', async () => {
    const [service, mutants] = [series.after(task('9.2')), await mutantsFor('9.2')];
    const alone = [];
    for (const mutant of mutants) {
      const tree = withMutants(service, [mutant]);
      const errors = await withScratchCopy(root, tree, (folder) => typecheck(root, folder, ['src']));
      if (errors.length === 0) alone.push(mutant);
    }

    expect(alone.length).toBeLessThan(mutants.length);
    expect(namesOf(await compiling(root, service, mutants))).toEqual(namesOf(alone));
  });

  test('are sampled by the seed', async () => {
    const all = new Map([[task('7.2'), await mutantsFor('7.2')]]);
    const sample = (seed) => namesOf([...sampleOf(all, 5, seed)]);

    expect(sample(1)).toHaveLength(5);
    expect(sample(1)).toEqual(sample(1));
    expect(sample(2)).not.toEqual(sample(1));
  });
});

describe('verify --mutants', () => {
  const SUMMARY = `src/courses/routes.ts: 'List the courses' → ""`;

  /** A lab in which the check of 2.3 lets everything pass, and these are its recorded survivors. */
  async function verifyWith(mutants) {
    const home = copyOfLab();
    write(join(home, 'tests/step-02/task-3.test.ts'), "import { test } from 'vitest';\ntest('holds', () => {});");
    rmSync(join(home, 'solution/survivors/2.3.yaml'), { force: true });
    const survivors = [{ reason: 'not demanded', why: 'A reason of some length.', mutants }];
    if (mutants) write(join(home, 'solution/survivors/2.3.yaml'), JSON.stringify({ survivors }));
    const { code, stdout } = await lab(['verify', '2.3', '--mutants'], { home, env: { COLUMNS: '200' } });
    return { code, stdout, survivors: [...stdout.matchAll(/Survives, on line \d+: (.*)/g)].map(([, name]) => name) };
  }

  fullTest('names what no check kills, lets earlier checks kill, and takes a recorded reason', async () => {
    const first = await verifyWith(undefined);

    expect(first.code).toBe(1);
    expect(first.survivors).toContain(SUMMARY);
    const [, compiled, killed] = /(\d+) compile, and the checks kill (\d+)/.exec(first.stdout).map(Number);
    expect(killed).toBeGreaterThan(0);
    expect(killed + first.survivors.length).toBe(compiled);
    const [, ofLogic, killedOfLogic] = /the (\d+) that change more than a string, they kill (\d+)/
      .exec(first.stdout)
      .map(Number);
    const strings = first.survivors.filter((name) => / → (""|``|"Stryker was here!")( \(\d+\))?$/.test(name));
    expect(ofLogic - killedOfLogic).toBe(first.survivors.length - strings.length);

    const second = await verifyWith(first.survivors);

    expect(second).toMatchObject({ code: 0, stdout: expect.stringContaining(`the checks kill ${killed} `) });
  });

  test('refuses a record of a mutant that is killed, or that does not exist', async () => {
    const home = copyOfLab();
    const mutants = [`src/app.ts: '/health' → ""`, 'src/app.ts: gone → away'];
    const survivors = [{ reason: 'equivalent', why: 'A reason of some length.', mutants }];
    write(join(home, 'solution/survivors/1.1.yaml'), JSON.stringify({ survivors }));

    const { code, stdout } = await lab(['verify', '1.1', '--mutants'], { home });

    expect(code).toBe(1);
    expect(unwrapped(stdout)).toContain(`Take it out of solution/survivors/1.1.yaml: ${mutants[0]}`);
    expect(unwrapped(stdout)).toContain(`records a mutant that does not exist: ${mutants[1]}`);
  });

  test.each([
    ['--sample 5', 'Add --mutants'],
    ['--mutants --sample 0', 'Give a whole number'],
    ['--mutants --quick', 'use --sample'],
    ['--earlier 2 --quick', 'Leave one of them out'],
    ['--earlier some', 'not a size for --earlier'],
  ])('refuses %s', async (flags, advice) => {
    const { code, stderr } = await lab(['verify', ...flags.split(' ')]);

    expect([code, unwrapped(stderr)]).toEqual([2, expect.stringContaining(advice)]);
  });
});
