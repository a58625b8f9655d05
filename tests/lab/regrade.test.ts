import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { writeTree } from '../../scripts/files/tree.ts';
import { fullTest } from './support/install.ts';
import { isWindows, read, startLab, tempFolder, unwrapped, write } from './support/lab.ts';
import { grade, HEALTH, serviceAfter } from './support/submissions.ts';

fullTest('a regrade uses the same seed and steps, and keeps the earlier marks', async () => {
  const folder = tempFolder();
  for (const name of ['=SUM(A1)', 'Zoë; "Z", 1'])
    writeTree(join(folder, isWindows ? name.replaceAll('"', '') : name), serviceAfter('1.1'));
  const out = join(folder, 'grades');

  const first = await grade([folder, '--steps', '1'], { out });
  const csv = read(out, 'grades.csv');
  write(join(out, 'grades.csv'), 'edited by the instructor');
  const second = await grade([folder], { out });

  expect(csv).toMatch(/^\uFEFFname,score,max_score,1\.1,note\r\n'=SUM\(A1\),1,1,1,\r\n"Zoë; .*, 1",1,1,1,\r\n$/);
  expect(read(out, 'grades.csv')).toBe(csv);
  expect(second.stdout.match(/seed \d+/)).toContain(first.stdout.match(/seed \d+/)[0]);
  expect(read(out, 'earlier/1/grades.csv')).toBe('edited by the instructor');
});

fullTest('a regrade that is stopped replaces nothing, and one of fewer people says who is missing', async () => {
  const [folder, out, endless] = [tempFolder(), join(tempFolder(), 'grades'), tempFolder()];
  for (const name of ['ana', 'bo']) writeTree(join(folder, name), serviceAfter('1.1'));
  writeTree(endless, serviceAfter('1.1', { find: HEALTH, replace: 'while (true) {}' }));
  await grade([folder, '--steps', '1'], { out });
  const before = ['grades.csv', 'run.json'].map((name) => read(out, name));

  const { child, seen, done } = startLab(['grade', endless, '--steps', '1-6', '--seed', '1', '--out', out]);
  await expect.poll(() => seen.stdout).toContain('Grading 1 submission');
  child.kill('SIGINT');

  if (!isWindows) expect((await done).stderr).toContain('No marks were written or replaced.');
  await done;
  expect(['grades.csv', 'run.json'].map((name) => read(out, name))).toEqual(before);
  expect(existsSync(join(out, 'earlier'))).toBe(false);
  expect(unwrapped((await grade([join(folder, 'ana')], { out })).stderr)).toContain('Only the earlier marks have bo.');
});

fullTest('a folder with work in only one entry is one submission, and the instructor is told', async () => {
  const folder = join(tempFolder(), 'small');
  writeTree(join(folder, 'ana'), serviceAfter('1.1'));
  write(join(folder, 'cy.pdf'), '%PDF');

  const { rows, stderr } = await grade([folder, '--steps', '1']);

  expect(Object.keys(rows)).toEqual(['small']);
  expect(unwrapped(stderr)).toContain('counts as one submission');
});
