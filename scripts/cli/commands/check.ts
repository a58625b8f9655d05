import { join } from 'node:path';
import { recapAfter, type Task } from '../../course/course.ts';
import { selectTasks } from '../../course/select.ts';
import { requireChecks, requireSolution } from '../../course/solutions.ts';
import { Checker, type CheckRequest } from '../../engine/checker.ts';
import { runResult, type TaskResult } from '../../engine/result.ts';
import { checkWorkspace } from '../../engine/run.ts';
import { parseSeed } from '../../engine/seed.ts';
import { besideRun } from '../../engine/type-errors/relevance.ts';
import { reportTypes } from '../../engine/type-errors/report.ts';
import { LabError } from '../../system/errors.ts';
import { blocks, labelled, wrap } from '../../terminal/layout.ts';
import { renderNotice } from '../../terminal/notices.ts';
import { renderNothingLeft } from '../../terminal/progress.ts';
import { renderTypeErrors } from '../../terminal/type-errors.ts';
import { renderChecks, renderSummaryLine, renderWayOn } from '../../terminal/verdict.ts';
import { labCommand } from '../../terminal/view.ts';
import { takeGitOffer } from '../../workspace/git-offer.ts';
import { withScratchCopy } from '../../workspace/modules.ts';
import { currentTask, noProgress, progressSchema } from '../../workspace/progress.ts';
import { readStored } from '../../workspace/stored.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Context } from '../context.ts';

interface Options {
  json?: boolean;
  seed?: string;
  solution?: boolean;
}

/** Each task against the reference as it is after that task. */
async function* checkSolutions(
  { course }: Context,
  checker: Checker,
  tasks: Task[],
  settings: Pick<CheckRequest, 'seed' | 'command' | 'inFull'>,
): AsyncGenerator<TaskResult> {
  const series = new (await import('../../course/series.ts')).Series(course);
  for (const [index, task] of tasks.entries()) {
    const request = { ...settings, upcoming: Math.min(1, tasks.length - index - 1), series };
    yield withScratchCopy(course.root, series.after(task), (workspace) =>
      checker.check(task, { ...request, workspace }),
    );
  }
}

/** Checking the solutions is no reason to make or change a workspace. */
function peekAtCurrentTask({ course, folder }: Context): Task | undefined {
  const stored = readStored(join(folder, '.lab', 'progress.json'), progressSchema);
  return currentTask(course, typeof stored === 'string' ? noProgress() : stored);
}

/** After a pass: the finish line if this was one, and the task to go on with. */
async function renderNext({ course, view }: Context, workspace: Workspace, checked: Task[]): Promise<string> {
  const next = workspace.currentTask();
  const last = checked.at(-1);
  const recap = last && (!next || next.step > last.step) && recapAfter(course, last);
  return blocks(
    recap && view.paint.bold.green('That is the finish line: you have completed the core lab.'),
    recap && (await import('../../terminal/lesson.ts')).renderStep(recap, view),
    next
      ? labelled(view, [
          ['Next', `Task ${next.id}  ${next.title}`],
          ['The idea', next.number === 1 ? labCommand(view, `task ${next.step}`) : undefined],
          ['Read it', labCommand(view, `task ${next.id}`)],
        ])
      : !recap && renderNothingLeft(course, workspace.standings(), view),
  );
}

export async function run(context: Context, names: string[], { json, solution, ...options }: Options): Promise<number> {
  const { course, view, host } = context;
  const seed = parseSeed(options.seed);
  let tasks = selectTasks(course, names);
  if (solution) requireSolution(course, tasks.at(-1) ?? course.tasks[0]);
  requireChecks(course.root, tasks);

  const checker = new Checker(host.root, host.env);
  const finished = new AbortController();
  try {
    const own = solution ? undefined : await context.openWorkspace();
    if (names.length === 0) {
      const current = own ? own.currentTask() : peekAtCurrentTask(context);
      tasks = current ? [current] : course.tasks;
    }
    const [only] = tasks.length === 1 ? tasks : [];
    if (tasks.length === 0) throw new LabError('That step has no tasks to check.');
    if (only) own?.supply(only);

    // The compiler works while the checks start, and nothing waits for it until the verdict has been printed.
    const typeReport = own && reportTypes(course.root, own.folder, { signal: finished.signal });
    const results: TaskResult[] = [];
    const settings = { seed, command: view.command, inFull: json };
    const source = own
      ? checkWorkspace(checker, own, tasks, settings)
      : checkSolutions(context, checker, tasks, settings);
    for await (const result of source) {
      results.push(result);
      if (!json) context.print(only ? renderChecks(result, view) : renderSummaryLine(result, view));
    }

    const failed = results.find(({ status }) => status !== 'passed');
    const failedTask = tasks.find(({ id }) => id === failed?.id);
    if (!json && !only) {
      const passed = results.filter(({ status }) => status === 'passed').length;
      context.print(`\n${blocks(`${passed} of ${results.length} tasks pass.`, failed && renderChecks(failed, view))}`);
    }

    const outcome = runResult(seed, results, await typeReport);
    if (json) {
      context.printJson(outcome);
    } else {
      const typeNotes = besideRun(outcome, tasks);
      const ending = blocks(
        typeNotes && renderTypeErrors(typeNotes, view),
        failed && failedTask && renderWayOn(failedTask, failed, seed, view),
        !failed && own && !own.isReference && (await renderNext(context, own, tasks)),
        !failed && own && takeGitOffer(own) && wrap(renderNotice({ kind: 'git-offer' }, view), view.width),
      );
      if (ending) context.print(`\n${ending}`);
    }
    own?.beginCurrentTask();
    return outcome.passed ? 0 : 1;
  } finally {
    finished.abort();
    await checker.close();
  }
}
