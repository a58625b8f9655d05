import { inLanes, type Setting } from '../../authoring/lanes.ts';
import { type Mutant, mutantsOf } from '../../authoring/mutants/generate.ts';
import { LEAST_KILLED, MutantVerifier, sampleOf } from '../../authoring/mutants/verify.ts';
import { RequestVerifier } from '../../authoring/requests.ts';
import { authorsSeries, secondSeries } from '../../authoring/series.ts';
import { courseProblems } from '../../authoring/structure.ts';
import { type Finding, Verifier } from '../../authoring/verify.ts';
import type { Task } from '../../course/course.ts';
import { selectTasks } from '../../course/select.ts';
import { requireChecks } from '../../course/solutions.ts';
import { parseSeed } from '../../engine/seed.ts';
import { LabError } from '../../system/errors.ts';
import { count, cut, indent, spread } from '../../terminal/layout.ts';
import { plain } from '../../terminal/view.ts';
import { requireClone } from '../../workspace/locate.ts';
import { labPackage } from '../../workspace/modules.ts';
import type { Context } from '../context.ts';

interface Options {
  quick?: boolean;
  mutants?: boolean;
  sample?: string;
  earlier?: string;
  seed?: string;
}

interface Job extends Omit<Options, 'seed'> {
  context: Context;
  tasks: Task[];
  seed: number;
  setting: Setting;
  report(title: string, note: string, findings: Finding[]): void;
}

const titleOf = ({ id, title }: Task) => `${id.padEnd(5)}${title}`;

function withShare(part: number, whole: number): string {
  return whole > 0 ? `${part} (${(Math.floor((1000 * part) / whole) / 10).toFixed(1)}%)` : String(part);
}

/** This and the next give the sentence that sums up a run with no problem. */
async function verifyRules({ context, tasks, seed, setting, report, quick = false, earlier }: Job): Promise<string> {
  const { course } = context;
  const solutions = { series: authorsSeries(course), second: secondSeries(course) };
  requireChecks(course.root, course.tasks);
  const fileProblems = courseProblems(course, solutions.series);
  report(
    "The course's files",
    '',
    fileProblems.map((message) => ({ rule: 6, message })),
  );

  const requests = new RequestVerifier(course, solutions.series, tasks, setting.env);
  await inLanes(
    setting,
    tasks,
    async (task, trials) => {
      const options = { ...solutions, requests, seed, quick, earlier: Number(earlier ?? Number.POSITIVE_INFINITY) };
      const findings = await new Verifier(course, trials, options).verifyTask(task);
      return { findings, runs: trials.runs };
    },
    (task, { findings, runs }) => report(titleOf(task), count(runs, 'run'), findings),
  );
  const sampled = earlier ? `, with a sample of ${count(Number(earlier), 'earlier check')} for each` : '';
  return `${quick ? 'Rules 1, 2 and 6' : 'All six rules'} hold for ${count(tasks.length, 'task')}${sampled}.`;
}

async function verifyMutants({ context, tasks, seed, setting, report, sample }: Job): Promise<string> {
  const { course } = context;
  const series = authorsSeries(course);
  requireChecks(course.root, course.tasks);
  // A learner's install leaves this package out, and then this call says what to do.
  labPackage(course.root, '@stryker-mutator/instrumenter');

  const all = new Map<Task, Mutant[]>();
  for (const task of tasks) all.set(task, await mutantsOf(series.before(task), series.after(task)));
  const chosen = sampleOf(all, Number(sample ?? Number.POSITIVE_INFINITY), seed);
  const asFinding = (message: string) => ({ rule: 7, message });

  const total: Record<'compiled' | 'killed', Mutant[]> = { compiled: [], killed: [] };
  await inLanes(
    setting,
    tasks,
    (task, trials) => new MutantVerifier(course, series, trials).verifyTask(task, all.get(task) ?? [], chosen),
    (task, { compiled, killed, problems }) => {
      total.compiled.push(...compiled);
      total.killed.push(...killed);
      const note = `${killed.length} of ${compiled.length}`;
      if (compiled.length + problems.length > 0) report(titleOf(task), note, problems.map(asFinding));
    },
  );

  const ofLogic = (mutants: Mutant[]) => mutants.filter(({ isText }) => !isText).length;
  const [compiled, killed] = [ofLogic(total.compiled), ofLogic(total.killed)];
  const everyKill = withShare(total.killed.length, total.compiled.length);
  context.print(
    `\nOf ${count(chosen.size, 'mutant')}, ${total.compiled.length} compile, and the checks kill ${everyKill}.`,
  );
  context.print(`Of the ${compiled} that change more than a string, they kill ${withShare(killed, compiled)}.`);
  if (!sample && tasks.length === course.tasks.length && killed / compiled < LEAST_KILLED)
    report('The whole course', '', [asFinding(`The checks must kill at least ${100 * LEAST_KILLED}% of those.`)]);
  return 'Every survivor has its reason on record.';
}

function refuseConflicts({ quick, mutants, sample, earlier }: Options): void {
  if (quick && mutants) throw new LabError('--quick does not go with --mutants. For a quicker run, use --sample 50.');
  if (sample !== undefined && !mutants) throw new LabError('--sample is a number of mutants. Add --mutants.');
  if (earlier !== undefined && (quick || mutants))
    throw new LabError('--earlier goes with neither --quick nor --mutants. Leave one of them out.');
  for (const [flag, size] of Object.entries({ sample, earlier })) {
    if (size !== undefined && !/^[1-9]\d*$/.test(size))
      throw new LabError(`"${size}" is not a size for --${flag}. Give a whole number, from 1.`);
  }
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

  const setting = { root: host.root, env: host.env, command: view.command };
  const verify = options.mutants ? verifyMutants : verifyRules;
  const success = await verify({ ...options, context, tasks, seed, setting, report });
  context.print(`\n${problems === 0 ? success : `Found ${count(problems, 'problem')}.`} Seed ${seed}.`);
  return problems === 0 ? 0 : 1;
}
