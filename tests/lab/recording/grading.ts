// Three submissions, graded twice into one folder, so that the folder already has earlier marks.
import { join } from 'node:path';
import { answerTo, succeed } from '../support/checkout.ts';
import { tempFolder } from '../support/lab.ts';
import { filesIn, writeFiles } from '../support/pack.ts';

export async function recordGrading(home) {
  const cwd = tempFolder();
  const handIn = async (name, id) => writeFiles(join(cwd, 'submissions', name), await answerTo(home, id));

  await handIn('learner-1', '2.3');
  await handIn('learner-2', '2.1');
  await succeed(home, ['grade', 'submissions', '--steps', '1-2', '--out', 'grades'], { cwd });
  writeFiles(join(cwd, 'submissions', 'learner-3'), [['notes.txt', 'This is no workspace.\n']]);
  await succeed(home, ['grade', 'submissions', '--out', 'grades'], { cwd });
  return filesIn(cwd);
}
