import { type Task, tasksBefore } from '../course/course.ts';
import type { Backup } from '../workspace/backups.ts';
import { fingerprint } from '../workspace/fingerprint.ts';
import { takeGitOffer } from '../workspace/git-offer.ts';
import { hasWorked, standingOf } from '../workspace/progress.ts';
import { type Outcome, resetTask } from '../workspace/travel.ts';
import { keepUpToDate } from '../workspace/updates/update.ts';
import { CodeWatcher } from '../workspace/watch.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Checker } from './checker.ts';
import type { RunSettings } from './protocol.ts';
import type { TaskResult } from './result.ts';
import { checkWorkspace } from './run.ts';
import { randomSeed } from './seed.ts';
import { reportTypes, type TypeReport } from './type-errors/report.ts';

/** One for the next save, and one for a save that cancels it, as a formatter's does. */
const SPARES = 2;

type Manner = Pick<RunSettings, 'seed' | 'inFull'>;

export interface SessionState {
  task: Task;
  checking: boolean;
  /** The latest verdict on the task. While `checking`, it is about older code. */
  verdict?: { result: TaskResult; run: number } & Manner;
  /** Missing until the type checker has finished with this code. */
  types?: TypeReport;
  /** Whether earlier tasks are being checked again. */
  rechecking: boolean;
  /** Earlier tasks that worked, and fail now. */
  regressions: TaskResult[];
  polling: boolean;
}

export interface SessionOptions {
  command: RunSettings['command'];
  poll?: boolean;
  onChange(): void;
  /** The learner has saved, and a run is about to begin. */
  onSave(): void;
  /** Something went wrong in the background that is no verdict on the learner's code. */
  onError(error: unknown): void;
}

/** A learner at work on one task: every save is checked. It knows nothing of how it is shown. */
export class Session {
  state: SessionState;
  private readonly watcher: CodeWatcher;
  private current = new AbortController();
  private runs = 0;
  /** The code that last passed, whose earlier tasks are to be rechecked even if the learner has moved on. */
  private passedCode: string | undefined;

  constructor(
    readonly workspace: Workspace,
    private readonly checker: Checker,
    task: Task,
    private readonly options: SessionOptions,
  ) {
    this.state = { task, checking: false, rechecking: false, regressions: [], polling: options.poll ?? false };
    this.watcher = new CodeWatcher(workspace.folder, {
      poll: options.poll,
      onPolling: () => this.update({ polling: true }),
      onChange: () => {
        // A save clears the news, so it comes before the run, which may bring some.
        options.onSave();
        this.rerun();
      },
    });
  }

  open(task: Task): void {
    this.workspace.beginCurrentTask();
    // A task that is chosen from the list need not be the current one.
    this.workspace.supply(task);
    const regressions = this.state.regressions.filter(({ id }) => id !== task.id);
    this.state = { ...this.state, task, regressions, verdict: undefined };
    this.rerun();
  }

  /** Cancels whatever is running, and checks the code as it is now. */
  rerun(manner: Manner = { seed: randomSeed() }): void {
    // After a pull, the new checks are used at once, and they expect the new supplied files.
    keepUpToDate(this.workspace);
    this.watcher.sync();
    this.current.abort();
    this.current = new AbortController();
    const { signal } = this.current;
    this.update({ checking: true, rechecking: false, types: undefined });
    this.run(manner, signal).catch((error) => {
      if (signal.aborted) return;
      this.update({ checking: false, rechecking: false });
      this.options.onError(error);
    });
  }

  /** Repeats the latest failure with its seed, this time with all that each check did. A save does without, to be quick. */
  explain(): void {
    const { verdict, checking } = this.state;
    if (verdict && !checking && (verdict.inFull || verdict.result.status === 'passed')) return;
    this.rerun({ seed: verdict?.seed ?? randomSeed(), inFull: true });
  }

  /** After the lab has replaced the learner's files, nothing that was known of them holds. */
  startOver(task: Task): void {
    this.state = { ...this.state, regressions: [] };
    this.open(task);
  }

  /** Goes back to the files that the task began with. */
  reset(start: Backup): Outcome {
    const outcome = resetTask(this.workspace, this.state.task, start);
    this.startOver(this.state.task);
    return outcome;
  }

  async close(): Promise<void> {
    this.current.abort();
    await this.watcher.close();
  }

  private update(change: Partial<SessionState>): void {
    this.state = { ...this.state, ...change };
    this.options.onChange();
  }

  private async run(manner: Manner, signal: AbortSignal): Promise<void> {
    const { workspace, checker } = this;
    const request = { seed: manner.seed, command: this.options.command, signal };
    const code = fingerprint(workspace.folder);

    for await (const result of checkWorkspace(checker, workspace, [this.state.task], { ...request, ...manner })) {
      signal.throwIfAborted();
      if (result.status === 'passed') this.passedCode = code;
      this.update({ checking: false, verdict: { result, run: ++this.runs, ...manner } });
      if (result.status === 'passed' && takeGitOffer(workspace)) workspace.notify({ kind: 'git-offer' });
    }

    // All of this waits for the verdict, so that it never competes with it for a core.
    const suspects = this.suspects(code);
    checker.prepare(SPARES);
    this.update({ rechecking: suspects.length > 0 });
    const types = await reportTypes(workspace.course.root, workspace.folder, { signal });
    signal.throwIfAborted();
    this.update({ types });

    for await (const result of checkWorkspace(checker, workspace, suspects, { ...request, upcoming: SPARES })) {
      signal.throwIfAborted();
      const others = this.state.regressions.filter(({ id }) => id !== result.id);
      this.update({ regressions: result.status === 'passed' ? others : [result, ...others] });
    }
    this.update({ rechecking: false });
    await checker.rehearse(workspace.course, request.command);
  }

  /** After a pass, every earlier task that has worked. Otherwise only those that are known to be broken. */
  private suspects(code: string): Task[] {
    // Code that does not run would fail them all, and an endless loop would take its time over each.
    if (this.state.verdict?.result.status === 'error') return [];
    const progress = this.workspace.progress();
    const { course } = this.workspace;
    const isBroken = (task: Task) =>
      task !== this.state.task &&
      (standingOf(progress, task, code) === 'broken' || this.state.regressions.some(({ id }) => id === task.id));
    const earlier = code === this.passedCode ? tasksBefore(course, this.state.task) : [];
    const isUnproven = (task: Task) => {
      const { last } = progress.tasks[task.id] ?? {};
      return earlier.includes(task) && hasWorked(progress, task) && !(last?.code === code && last.status === 'passed');
    };
    // The latest first, since they share the most code with this one.
    return course.tasks.filter((task) => isBroken(task) || isUnproven(task)).reverse();
  }
}
