import type { Mutant } from '../../authoring/mutants/generate.ts';
import { LEAST_KILLED, MutantVerifier, sampleOf } from '../../authoring/mutants/verify.ts';
import { authorsSeries } from '../../authoring/series.ts';
import { Trials } from '../../authoring/trials.ts';
import { type Finding, Verifier } from '../../authoring/verify.ts';
import type { Task } from '../../course/course.ts';
import { selectTasks } from '../../course/select.ts';
import { Checker } from '../../engine/checker.ts';
import { parseSeed } from '../../engine/seed.ts';
import { LabError } from '../../system/errors.ts';
import { count, cut, indent, spread } from '../../terminal/layout.ts';
import { plain } from '../../terminal/view.ts';
import { requireClone } from '../../workspace/locate.ts';
import { withScratchCopy } from '../../workspace/modules.ts';
import type { Context } from '../context.ts';

interface Options {
  quick?: boolean;
  mutants?: boolean;
  sample?: string;
  seed?: string;
}

interface Job extends Omit<Options, 'seed'> {
  context: Context;
  tasks: Task[];
  seed: number;
  trials: Trials;
  report(title: string, note: string, findings: Finding[]): void;
}

const titleOf = ({ id, title }: Task) => `${id.padEnd(5)}${title}`;

/** This and the next give the sentence that sums up a run with no problem. */
async function verifyRules({ context, tasks, seed, trials, report, quick = false }: Job): Promise<string> {
  const verifier = new Verifier(context.course, trials, { seed, quick });
  report("The course's files", '', verifier.verifyFiles());
  for (const task of tasks) {
    trials.runs = 0;
    const findings = await verifier.verifyTask(task);
    report(titleOf(task), count(trials.runs, 'run'), findings);
  }
  return `${quick ? 'Rules 1, 2 and 6' : 'All six rules'} hold for ${count(tasks.length, 'task')}.`;
}

async function verifyMutants({ context, tasks, seed, trials, report, sample }: Job): Promise<string> {
  const { course } = context;
  const verifier = new MutantVerifier(course, authorsSeries(course), trials);
  const all = new Map<Task, Mutant[]>();
  for (const task of tasks) all.set(task, await verifier.mutantsOf(task));
  const chosen = sampleOf(all, Number(sample ?? Number.POSITIVE_INFINITY), seed);
  const asFinding = (message: string) => ({ rule: 7, message });

  const total = { compiled: 0, killed: 0 };
  for (const [task, mutants] of all) {
    const { compiled, killed, problems } = await verifier.verifyTask(task, mutants, chosen);
    total.compiled += compiled;
    total.killed += killed;
    if (compiled + problems.length > 0) report(titleOf(task), `${killed} of ${compiled}`, problems.map(asFinding));
  }

  const share = total.killed / total.compiled;
  const figure = total.compiled > 0 ? ` (${(Math.floor(1000 * share) / 10).toFixed(1)}%)` : '';
  context.print(
    `\nOf ${count(chosen.size, 'mutant')}, ${total.compiled} compile, and the checks kill ${total.killed}${figure}.`,
  );
  if (!sample && tasks.length === course.tasks.length && share < LEAST_KILLED)
    report('The whole course', '', [asFinding(`The checks must kill at least ${100 * LEAST_KILLED}%.`)]);
  return 'Every survivor has its reason on record.';
}

function refuseConflicts({ quick, mutants, sample }: Options): void {
  if (quick && mutants) throw new LabError('--quick does not go with --mutants. For a quicker run, use --sample 50.');
  if (sample === undefined) return;
  if (!mutants) throw new LabError('--sample is a number of mutants. Add --mutants.');
  if (!/^[1-9]\d*$/.test(sample))
    throw new LabError(`"${sample}" is not a size for --sample. Give a whole number, from 1.`);
}

export async function run(context: Context, names: string[], options: Options): Promise<number> {
  const { course, host, view } = context;
  requireClone(host.root);
  refuseConflicts(options);
  const { paint } = view;
  const seed = parseSeed(options.seed);
  const tasks = selectTasks(course, names.length > 0 ? names : ['all']);

  let problems = 0;
  function report(title: string, note: string, findings: Finding[]): void {
    problems += findings.length;
    const mark = findings.length === 0 ? paint.green('✓') : paint.red('✗');
    context.print(spread(`${mark} ${cut(title, view.width - 14)}`, paint.dim(note), view.width));
    for (const { rule, message } of findings) context.print(indent(`Rule ${rule}: ${plain(message)}`, '    '));
  }

  const checker = new Checker(host.root, host.env);
  try {
    const success = await withScratchCopy(host.root, new Map(), (scratch) => {
      const trials = new Trials(checker, scratch, view.command);
      return (options.mutants ? verifyMutants : verifyRules)({ ...options, context, tasks, seed, trials, report });
    });
    context.print(`\n${problems === 0 ? success : `Found ${count(problems, 'problem')}.`} Seed ${seed}.`);
  } finally {
    await checker.close();
  }
  return problems === 0 ? 0 : 1;
}
