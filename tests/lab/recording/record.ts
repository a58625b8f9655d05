// Records the release in this checkout, or in the one that LAB_RELEASE names. See docs/promises.md.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { lists } from '../interface/lists.ts';
import { git } from '../support/install.ts';
import { root } from '../support/lab.ts';
import { pack, writeFiles } from '../support/pack.ts';
import { RELEASES } from '../support/releases.ts';
import { recordAnswers } from './answers.ts';
import { recordClass } from './class.ts';
import { recordDatabases } from './databases.ts';
import { recordGrading } from './grading.ts';
import { tracesIn } from './traces.ts';
import { describeWorkspace, earlyWorkspace, lateWorkspace } from './workspaces.ts';

/** Nested objects and maps become folders. Anything under a name that ends in .json is written as JSON. */
function flatten(content, path = '') {
  if (Buffer.isBuffer(content)) return [[path, content]];
  if (path.endsWith('.json')) return [[path, Buffer.from(JSON.stringify(content))]];
  const entries = content instanceof Map ? [...content] : Object.entries(content);
  return entries.flatMap(([name, inner]) => flatten(inner, path ? `${path}/${name}` : name));
}

async function recordStoredData(home) {
  const early = await earlyWorkspace(home);
  const classData = await recordClass(home, early);
  return {
    class: classData,
    workspaces: {
      early: await describeWorkspace(home, early),
      late: await describeWorkspace(home, await lateWorkspace(home)),
    },
    grading: await recordGrading(home),
    databases: await recordDatabases(home),
    answers: await recordAnswers(home),
  };
}

test('records the release', async () => {
  const home = resolve(process.env.LAB_RELEASE ?? root);
  const folder = join(RELEASES, git(home, 'rev-parse', '--short=7', 'HEAD').trim());
  expect(git(home, 'status', '--porcelain'), 'The checkout must have no changes').toBe('');
  expect(existsSync(folder), `${folder} is recorded already`).toBe(false);

  const files = new Map();
  for (const { name, observe } of lists) {
    const facts = [...new Set(await observe(home))];
    files.set(`${name}.txt`, Buffer.from(`${facts.join('\n')}\n`));
  }
  expect(tracesIn(files, home)).toEqual([]);

  for (const [name, content] of Object.entries(await recordStoredData(home))) {
    const stored = new Map(flatten(content));
    expect(tracesIn(stored, home)).toEqual([]);
    files.set(`${name}.json.br`, pack(stored));
  }
  writeFiles(folder, files);
});
