// The release's right answer to each task, and the files that it handed out.
import { join } from 'node:path';
import { handedOutFiles } from '../interface/exports.ts';
import { answerTo, statusIn } from '../support/checkout.ts';
import { tempFolder } from '../support/lab.ts';

export async function recordAnswers(home) {
  const { tasks } = await statusIn(home, join(tempFolder(), 'workspace'));
  const after = new Map();
  for (const { id } of tasks) after.set(id, await answerTo(home, id));
  return { 'handed-out': handedOutFiles(home), after };
}
