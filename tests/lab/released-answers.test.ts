// A right answer to a released task keeps passing. The answers are the release's own reference services.
import { describe, expect, onTestFinished, test } from 'vitest';
import { Checker } from '../../scripts/engine/checker.ts';
import { firstMessage } from '../../scripts/engine/result.ts';
import { typecheck } from '../../scripts/engine/typecheck.ts';
import { withScratchCopy } from '../../scripts/workspace/modules.ts';
import { handedOutFiles } from './interface/exports.ts';
import { fullTest } from './support/install.ts';
import { root, series, shellEnvironment, task } from './support/lab.ts';
import { lostOrChanged } from './support/pack.ts';
import { recordedFacts, recordedFiles, releases } from './support/releases.ts';

const SAMPLE = ['4.4', '13.4'];
const SEED = 48213;

const asTree = (files) => new Map([...files].map(([path, bytes]) => [path, bytes.toString()]));

/** For each task whose check does not pass on `serviceAfter(id)`: the task and its first message. */
async function failuresOf(ids, serviceAfter) {
  const checker = new Checker(root, shellEnvironment());
  onTestFinished(() => checker.close());
  const request = { seed: SEED, command: { lab: './lab', suffix: '' }, series: {}, upcoming: 1 };
  const failures = [];
  for (const id of ids) {
    const result = await withScratchCopy(root, asTree(serviceAfter(id)), (workspace) =>
      checker.check(task(id), { ...request, workspace }),
    );
    if (result.status !== 'passed') failures.push(`${id}: ${firstMessage(result)}`);
  }
  return failures;
}

describe.each(releases)('the answers of release %s', (release) => {
  const ids = recordedFacts(release, 'tasks');
  const lastOfEachStep = ids.filter((id, index) => task(id).step !== (ids[index + 1] && task(ids[index + 1]).step));
  const asReleased = (id) => recordedFiles(release, `answers/after/${id}`);

  /** The same answer, with today's version of each handed-out file that it has not edited, and with the new ones. */
  function updated(id) {
    const [files, then] = [asReleased(id), recordedFiles(release, 'answers/handed-out')];
    const edited = lostOrChanged(then, files);
    for (const [path, bytes] of handedOutFiles(root)) {
      const isDue = files.has(path) ? then.has(path) && !edited.includes(path) : !then.has(path);
      if (isDue && series.after(task(id)).has(path)) files.set(path, bytes);
    }
    return files;
  }

  const typeProblemsAfter = (id) =>
    withScratchCopy(root, asTree(updated(id)), (folder) => typecheck(root, folder, ['src']));

  test("a sample passes today's checks", async () => {
    expect(await failuresOf(SAMPLE, asReleased)).toEqual([]);
  });

  fullTest("every one passes today's check of its task", async () => {
    expect(await failuresOf(ids, asReleased)).toEqual([]);
  });

  test("the last one compiles with today's starter and supplied files", async () => {
    expect(await typeProblemsAfter(ids.at(-1))).toEqual([]);
  });

  fullTest("the last of each step compiles and passes with today's starter and supplied files", async () => {
    for (const id of lastOfEachStep) expect(await typeProblemsAfter(id), id).toEqual([]);
    expect(await failuresOf(lastOfEachStep, updated)).toEqual([]);
  });
});
