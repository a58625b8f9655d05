// Typical runs of the commands: their exit codes, the JSON that they print, and the files that they write.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { answerTo } from '../support/checkout.ts';
import { lab, read, tempFolder, write } from '../support/lab.ts';
import { writeFiles } from '../support/pack.ts';
import { about, csvShape, jsonShape, xmlShape } from './shape.ts';

/** A new workspace, in a folder where each command line is run. A line may name the files that it should write. */
function aSession(home) {
  const cwd = tempFolder();
  const workspace = join(cwd, 'workspace');
  const facts = [];

  function shapeOf(file) {
    if (!existsSync(join(cwd, file))) return [];
    const shapes = { json: (text) => jsonShape(JSON.parse(text)), csv: csvShape, xml: xmlShape };
    return ['is written', ...(shapes[file.split('.').at(-1)]?.(read(cwd, file)) ?? [])];
  }

  async function run(state, line, files = []) {
    const { code, stdout } = await lab(line.split(' '), { home, cwd });
    const printed = line.includes('--json') && stdout !== '' ? jsonShape(JSON.parse(stdout)) : [];
    facts.push(...about(`${line} (${state})`, [`exits with ${code}`, ...printed]));
    facts.push(...files.flatMap((file) => about(`${file} (${state})`, shapeOf(file))));
  }

  const editApp = (change) => write(join(workspace, 'src/app.ts'), change(read(workspace, 'src/app.ts')));
  return { workspace, facts, run, editApp };
}

/** The runs that check no code. */
export async function quickRunFacts(home) {
  const { facts, run } = aSession(home);
  const reading = ['start', 'status --json', 'task', 'task 2', 'hint', 'diff --all', 'solution 1.1', 'undo --list'];
  const spellings = ['task 2.1', 'task 2-1', 'task TestStep2Task1', 'task teststep2task1'];
  const refused = ['nonsense', 'check 99.1', 'check --nonsense', 'goto 2.1', 'undo --yes', 'hand', 'grade workspace'];
  for (const line of [...reading, ...spellings, ...refused, 'leave']) await run('new workspace', line);
  await run('new workspace', 'solution 1.1 --out answer', ['answer/src/app.ts']);
  await run('folder in use', 'solution 1.1 --out answer');
  for (const line of ['goto 2.1 --yes', 'status --json', 'reset -y', 'undo --yes']) await run('after goto', line);
  return facts;
}

export async function checkRunFacts(home) {
  const { workspace, facts, run, editApp } = aSession(home);
  const check = async (state, line) => {
    await run(state, line);
    await run(state, 'status --json');
  };
  await check('not begun', 'check --json --seed 7');
  writeFiles(workspace, await answerTo(home, '1.1'));
  await check('solved', 'check 1.1 --json');
  editApp((text) => text.replace('res.json(', "console.log('printed'); res.status(500).json("));
  await run('edited', 'status --json');
  await check('wrong', 'check 1.1 --json');
  editApp((text) => `${text}\nthis is not code`);
  await run('does not load', 'check 1 --json');
  return facts;
}

/** The runs that take longer: grading, the bundles for hosted services, and those that start the service. */
export async function slowRunFacts(home) {
  const { workspace, facts, run, editApp } = aSession(home);
  await run('new workspace', 'doctor');
  await run('new workspace', 'check 2.1 --solution');
  await run('new workspace', 'autograder gradescope --steps 1-6 --seed 7 --out bundle.zip', ['bundle.zip']);
  await run('new workspace', 'autograder github --lab https://git.example/lab.git --out grade.yml', ['grade.yml']);

  writeFiles(workspace, await answerTo(home, '2.1'));
  await run('partly solved', 'http');
  const outputs = ['grades.csv', 'report.html', 'run.json', 'results/workspace.json', 'results/workspace.xml'];
  await run(
    'partly solved',
    'grade workspace --steps 1-2 --seed 7 --jobs 1 --timeout 170 --out grades --gradescope results.json --summary summary.md',
    [...outputs.map((name) => `grades/${name}`), 'results.json', 'summary.md'],
  );
  editApp((text) => `${text}\nthis is not code`);
  await run('does not load', 'http');
  await run('does not load', 'grade workspace --steps 1 --out zeros', ['zeros/results/workspace.xml']);
  return facts;
}
