import { expect, onTestFinished, test } from 'vitest';
import { applyEdits } from '../../scripts/authoring/answers.ts';
import { Trials } from '../../scripts/authoring/trials.ts';
import { Checker } from '../../scripts/engine/checker.ts';
import { firstMessage } from '../../scripts/engine/result.ts';
import { withScratchCopy } from '../../scripts/workspace/modules.ts';
import { root, series, shellEnvironment, task } from './support/lab.ts';

test('in a shared worker, a check watches the module that the app uses, after a file that it imports has changed', async () => {
  const checker = new Checker(root, shellEnvironment());
  onTestFinished(() => checker.close());
  const solution = series.after(task('13.1'));
  // The check sees this mistake by watching src/http/api.ts, which imports the second file through others.
  const edits = [
    { file: 'src/courses/links.ts', find: 'linkTo(prefix,', replace: "linkTo('/api/courses'," },
    { file: 'src/http/results.ts', find: 'export function send', replace: '// Changed.\nexport function send' },
  ];

  const messages = await withScratchCopy(root, new Map(), async (folder) => {
    const trials = new Trials(checker, folder, { lab: './lab', suffix: '' });
    const first = await trials.check(task('13.1'), solution, 1);
    return [first, await trials.check(task('13.1'), applyEdits(solution, edits, ''), 1)].map(firstMessage);
  });

  expect(messages).toEqual(['', expect.stringContaining('the links did not follow')]);
});
