// Two workspaces, made by the commands and the edits of a learner.
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { answerTo, statusIn, succeed } from '../support/checkout.ts';
import { tempFolder, write } from '../support/lab.ts';
import { filesIn, writeFiles } from '../support/pack.ts';

function aLearner(home) {
  const workspace = join(tempFolder(), 'workspace');
  const type = (line, code = 0) => succeed(home, line.split(' '), { workspace, code });
  const addTo = (path, text) => appendFileSync(join(workspace, path), text);
  async function solve(id) {
    writeFiles(workspace, await answerTo(home, id));
    addTo('src/app.ts', `// My answer to ${id}.\n`);
    await type(`check ${id}`);
  }
  return { workspace, type, addTo, solve };
}

/** At task 3.1, which fails. It has passed and skipped tasks, hints, one goto that was undone, and one that was not. */
export async function earlyWorkspace(home) {
  const { workspace, type, addTo, solve } = aLearner(home);
  await type('status');
  await solve('1.1');
  await type('hint');
  addTo('notes.md', 'Notes from step 2, with Windows line ends.\r\nDéjà vu.\r\n');
  write(join(workspace, 'sketches/routes.bin'), Buffer.from([0, 255, 13, 10, 128]));
  await solve('2.1');

  await type('goto 3.1 --yes');
  addTo('notes.md', 'Notes from step 3.\n');
  addTo('.env', 'MY_SETTING=1\n');
  addTo('src/courses/validation.ts', '// My first try at 3.1.\n');
  await type('goto 4.1 --yes');
  await type('undo --yes');
  for (const line of ['hint', 'hint', 'check 1.1']) await type(line);
  await type('check 3.1', 1);
  return workspace;
}

/** At task 11.2. Of its supplied files, the learner has edited src/database/columns.ts. */
export async function lateWorkspace(home) {
  const { workspace, type, addTo, solve } = aLearner(home);
  await type('goto 11.1 --yes');
  await solve('11.1');
  await type('hint');
  addTo('notes.md', 'Notes from step 11.\n');
  addTo('src/database/columns.ts', '// My own remark in a supplied file.\n');
  return workspace;
}

/** A workspace's files and status, and what the release itself makes of it with `undo` and with `reset`. */
export async function describeWorkspace(home, workspace) {
  const files = filesIn(workspace);
  const outsideClass = [...files].filter(([path]) => path !== '.lab/class.json');

  async function after(command) {
    const copy = writeFiles(join(tempFolder(), 'workspace'), outsideClass);
    await succeed(home, [command, '--yes'], { workspace: copy });
    const kept = [...filesIn(copy)].filter(([path]) => !path.startsWith('.lab/'));
    return { files: new Map(kept), 'status.json': await statusIn(home, copy) };
  }
  return {
    files,
    'status.json': await statusIn(home, workspace),
    undo: await after('undo'),
    reset: await after('reset'),
  };
}
