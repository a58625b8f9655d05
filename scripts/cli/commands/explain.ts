import type { Task } from '../../course/course.ts';
import { selectTask } from '../../course/select.ts';
import { Checker } from '../../engine/checker.ts';
import { type CheckResult, type RunResult, runResult, shownFailure, type TaskResult } from '../../engine/result.ts';
import { checkWorkspace } from '../../engine/run.ts';
import { parseSeed } from '../../engine/seed.ts';
import { besideRun } from '../../engine/type-errors/relevance.ts';
import { reportTypes } from '../../engine/type-errors/report.ts';
import { LabError } from '../../system/errors.ts';
import { renderExplanation } from '../../terminal/explanation.ts';
import { blocks, labelled, spread, wrap } from '../../terminal/layout.ts';
import { renderTypeErrors } from '../../terminal/type-errors.ts';
import { labCommand, plain, type View } from '../../terminal/view.ts';
import { latestFailure } from '../../workspace/progress.ts';
import type { Context } from '../context.ts';

interface Options {
  json?: boolean;
  seed?: string;
}

/** The failing checks, each with its number among all of the task's checks. */
function numberedFailures({ checks }: TaskResult): [number, CheckResult][] {
  return checks.flatMap((check, index): [number, CheckResult][] =>
    check.status === 'failed' ? [[index + 1, check]] : [],
  );
}

function listOf(failures: [number, CheckResult][], { width }: View): string {
  return failures.map(([number, { name }]) => wrap(plain(name), width, `${String(number).padStart(4)}  `)).join('\n');
}

function choose(result: TaskResult, words: string[], view: View): CheckResult | undefined {
  const wanted = words.join(' ');
  const failures = numberedFailures(result);
  if (wanted === '' || failures.length === 0) return shownFailure(result);
  const fitting = failures.filter(([number, { name }]) =>
    /^\d{1,2}$/.test(wanted) ? number === Number(wanted) : name.toLowerCase().includes(wanted.toLowerCase()),
  );
  if (fitting.length === 1) return fitting[0]?.[1];
  const lead = `${fitting.length === 0 ? 'No' : 'More than one'} failing check of task ${result.id} fits "${plain(wanted)}".`;
  throw new LabError(`${lead} Give one of these numbers:\n${listOf(fitting.length > 0 ? fitting : failures, view)}`);
}

function render(task: Task, outcome: RunResult, check: CheckResult | undefined, view: View): string {
  const { paint, width } = view;
  const others = outcome.tasks.flatMap(numberedFailures).filter(([, each]) => each !== check);
  const another = labelled(view, [['See one', labCommand(view, `explain ${task.id} ${others[0]?.[0]}`)]]);
  const typeNotes = besideRun(outcome, [task]);
  return blocks(
    spread(paint.bold(`Task ${task.id}  ${task.title}`), paint.dim(`seed ${outcome.seed}`), width),
    check ? renderExplanation(check, view) : 'Every check passes, so there is no failure to explain.',
    typeNotes && renderTypeErrors(typeNotes, view),
    others.length > 0 && `These checks fail too:\n${listOf(others, view)}\n\n${another}`,
  );
}

export async function run(context: Context, [name, ...words]: string[], options: Options): Promise<number> {
  const { course, host, view } = context;
  const named = name === undefined ? undefined : selectTask(course, name);
  const workspace = await context.openWorkspace();
  const progress = workspace.progress();
  const task = named ?? latestFailure(course, progress) ?? context.taskOrCurrent(undefined, workspace);
  const seed = parseSeed(options.seed ?? progress.tasks[task.id]?.failing?.seed?.toString());
  workspace.supply(task);

  const checker = new Checker(host.root, host.env);
  const finished = new AbortController();
  try {
    const types = reportTypes(course.root, workspace.folder, { signal: finished.signal });
    const request = { seed, command: view.command, inFull: true };
    for await (const result of checkWorkspace(checker, workspace, [task], request)) {
      const check = choose(result, words, view);
      const outcome = runResult(seed, [result], await types);
      if (options.json) context.printJson(outcome);
      else context.print(render(task, outcome, check, view));
    }
    workspace.beginCurrentTask();
    return 0;
  } finally {
    finished.abort();
    await checker.close();
  }
}
