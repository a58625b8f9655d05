import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Course, Task } from '../course/course.ts';
import { Series } from '../course/series.ts';
import { Checker } from '../engine/checker.ts';
import { noLessons } from '../engine/protocol.ts';
import { type RunResult, runResult, type TaskResult } from '../engine/result.ts';
import { reportTypes, type TypeReport } from '../engine/type-errors/report.ts';
import { type Tree, writeTree } from '../files/tree.ts';
import { remove } from '../launch/disk.cjs';
import { messageOf } from '../system/errors.ts';
import { compare, type FileDifference } from '../workspace/compare.ts';
import { isCode } from '../workspace/fingerprint.ts';
import { linkModules, withScratchCopy } from '../workspace/modules.ts';
import { Refusal } from './listing.ts';
import { type Marks, marksOf } from './marks.ts';
import type { Submission } from './roster.ts';
import { readSubmission } from './submission.ts';

export interface Graded {
  marks: Marks;
  result: RunResult;
  /** Missing if the submission was refused. */
  code?: {
    /** The task whose solution it is compared with. */
    reached: Task;
    differences: FileDifference[];
    /** Files that a learner writes, and that are the reference's to the letter. */
    asReference: string[];
  };
}

export interface GradingOptions {
  tasks: Task[];
  seed: number;
  jobs: number;
  /** For all the tasks of one submission together. */
  limitSeconds: number;
  env: NodeJS.ProcessEnv;
  onGraded(graded: Graded, index: number): void;
}

function notChecked({ id, title }: Task, message: string): TaskResult {
  return {
    id,
    title,
    status: 'error',
    score: 0,
    message,
    checks: [{ name: 'can be checked', status: 'failed', credit: false, message }],
  };
}

/** Grades one submission after another, each in a process of its own. */
class Lane {
  constructor(
    private readonly course: Course,
    private readonly series: Series,
    private readonly checker: Checker,
    /** Always the same, so that the files which submissions share are compiled once. */
    private readonly folder: string,
    private readonly options: GradingOptions,
  ) {}

  async grade({ name, source, remark }: Submission): Promise<Graded> {
    const { tasks, seed } = this.options;
    const graded = (results: TaskResult[], choice?: string, types?: TypeReport) => {
      const result = runResult(seed, results, types);
      return { result, marks: marksOf(name, tasks, result, [remark, choice]) };
    };

    try {
      const { code, remark: choice } = await readSubmission(this.course, source);
      this.lay(code);
      const results = await this.check();
      // Its run may have changed the files.
      this.lay(code);
      // After the checks, so that it uses none of the submission's time.
      const types = await reportTypes(this.course.root, this.folder);
      return { ...graded(results, choice, types), code: this.describe(code, results) };
    } catch (error) {
      const reason = error instanceof Refusal ? error.message : `It could not be graded: ${messageOf(error)}`;
      return graded(tasks.map((task) => notChecked(task, reason)));
    }
  }

  private lay(code: Tree): void {
    for (const name of readdirSync(this.folder)) remove(join(this.folder, name));
    writeTree(this.folder, code);
    linkModules(this.course.root, this.folder);
  }

  private async check(): Promise<TaskResult[]> {
    const { tasks, seed, limitSeconds } = this.options;
    const lessons = noLessons();
    const signal = AbortSignal.timeout(limitSeconds * 1000);
    const request = {
      workspace: this.folder,
      seed,
      command: { lab: './lab', suffix: '' },
      lessons,
      series: lessons,
      signal,
      upcoming: 1,
    };
    const results: TaskResult[] = [];
    try {
      for (const task of tasks) {
        const late = (error: unknown) => {
          if (!signal.aborted) throw error;
          return notChecked(task, `The submission used up its ${limitSeconds} s. To allow more, use --timeout.`);
        };
        results.push(await this.checker.check(task, request).catch(late));
      }
      return results;
    } finally {
      this.checker.endSeries(lessons);
    }
  }

  private describe(code: Tree, results: TaskResult[]): Graded['code'] {
    const { series } = this;
    const { tasks } = this.options;
    const furthest = Math.max(
      results.findLastIndex(({ score }) => score > 0),
      results.findIndex(({ status }) => status !== 'passed'),
    );
    const reached = tasks[furthest];
    if (!reached) return undefined;

    const isReference = (task: Task, path: string) => code.has(path) && code.get(path) === series.after(task).get(path);
    const asReference = tasks
      .slice(0, furthest + 1)
      .flatMap((task) => task.files.filter((path) => isReference(task, path)));
    const paths = new Set(
      tasks
        .slice(0, furthest + 1)
        .flatMap(({ files }) => files)
        .filter(isCode),
    );
    return {
      reached,
      differences: compare(this.folder, series.after(reached), [...paths]),
      asReference: [...new Set(asReference)],
    };
  }
}

export async function gradeAll(course: Course, submissions: Submission[], options: GradingOptions): Promise<void> {
  const series = new Series(course);
  // The lanes draw from one iterator, so each submission is taken once.
  const queue = submissions.entries();

  async function runLane(folder: string): Promise<void> {
    const checker = new Checker(course.root, options.env);
    try {
      const lane = new Lane(course, series, checker, folder, options);
      for (const [index, submission] of queue) options.onGraded(await lane.grade(submission), index);
    } finally {
      await checker.close();
    }
  }
  const lanes = Math.min(options.jobs, submissions.length);
  await Promise.all(Array.from({ length: lanes }, () => withScratchCopy(course.root, new Map(), runLane)));
}
