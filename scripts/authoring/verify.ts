import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Course, partsOf, pathsOf, stepOf, type Task, tasksBefore } from '../course/course.ts';
import type { Series } from '../course/series.ts';
import { suppliedFiles } from '../course/supplied.ts';
import { firstMessage, type TaskResult } from '../engine/result.ts';
import { typecheck } from '../engine/typecheck.ts';
import type { Tree } from '../files/tree.ts';
import { LabError } from '../system/errors.ts';
import { alternativesSchema, applyEdits, type Edit, mistakesSchema, readAnswers } from './answers.ts';
import { draw } from './draw.ts';
import { lintProblems } from './lint.ts';
import type { RequestVerifier } from './requests.ts';
import { taskProblems } from './structure.ts';
import type { Trials } from './trials.ts';

/** A broken rule. docs/authoring.md lists them. */
export interface Finding {
  rule: number;
  message: string;
}

interface Options {
  series: Series;
  second: Series;
  requests: RequestVerifier;
  seed: number;
  /** One seed, no run on the starter, and none of rules 3 to 5. */
  quick: boolean;
  /** How many earlier checks each solution is tried on. The finished services are always tried on all. */
  earlier: number;
}

const QUICK_RULES = [1, 2, 6];

type Problems = AsyncGenerator<string>;

/** Proves that right code passes the checks, and that wrong code fails them with a message that helps. */
export class Verifier {
  constructor(
    private readonly course: Course,
    private readonly trials: Trials,
    private readonly options: Options,
  ) {}

  async verifyTask(task: Task): Promise<Finding[]> {
    const findings = taskProblems(this.course, this.options.series, task).map((message) => ({ rule: 6, message }));
    if (!existsSync(join(this.course.root, pathsOf(task).check))) return findings;

    const rules = [
      this.solutionPasses,
      this.untouchedFails,
      this.mistakesFail,
      this.alternativesPass,
      this.earlierTasksPass,
      this.requestsGetTheirAnswers,
    ];
    for (const [index, rule] of rules.entries()) {
      if (this.options.quick && !QUICK_RULES.includes(index + 1)) continue;
      try {
        for await (const message of rule.call(this, task)) findings.push({ rule: index + 1, message });
      } catch (error) {
        if (!(error instanceof LabError)) throw error;
        findings.push({ rule: index + 1, message: error.message });
      }
    }
    return findings;
  }

  private async *solutionPasses(task: Task): Problems {
    const { root } = this.course;
    const solution = this.options.series.after(task);
    for (const offset of this.options.quick ? [0] : [0, 1, 2]) {
      const seed = this.options.seed + offset;
      const result = await this.check(task, solution, seed);
      if (result.status === 'passed') continue;
      yield `The solution fails with seed ${seed}:\n${firstMessage(result)}`;
      break;
    }
    const [typeError] = await typecheck(root, this.trials.folder, ['src', 'tests']);
    const lint = await lintProblems(root, this.trials.folder);
    if (typeError) yield `The solution has a type error at ${typeError.file}:${typeError.line}: ${typeError.message}`;
    if (lint) yield `The solution does not lint:\n${lint}`;
  }

  private async *untouchedFails(task: Task): Problems {
    const before = await this.check(task, this.options.series.before(task));
    const says = readAnswers(this.course.root, pathsOf(task).mistakes, mistakesSchema)?.untouched ?? '';
    if (before.status === 'passed') return yield 'The check cannot fail: it passes before the task is begun.';
    if (before.status === 'error')
      return yield `Before the task, the check ends in an error, not a failure:\n${firstMessage(before)}`;
    if (!firstMessage(before).includes(says))
      yield `Before the task, the message must say "${says}". It says:\n${firstMessage(before)}`;

    // An earlier check looks at the types of all of src, and would blame the learner for a supplied file.
    const supplies = suppliedFiles(this.course, task).size > 0;
    const [typeError] = supplies ? await typecheck(this.course.root, this.trials.folder, ['src']) : [];
    if (typeError)
      yield `With the supplied files, there is a type error at ${typeError.file}:${typeError.line}: ${typeError.message}`;

    const starter = this.options.quick ? undefined : await this.check(task, this.options.series.starter);
    const free = [...before.checks, ...(starter?.checks ?? [])].filter(
      ({ status, credit }) => status === 'passed' && credit,
    );
    for (const name of new Set(free.map((check) => check.name)))
      yield `"${name}" earns credit with no work done. Mark it alreadyTrue.`;
    for (const { name, status, credit } of before.checks) {
      if (!credit && status !== 'passed') yield `"${name}" is marked alreadyTrue, but fails before the task.`;
    }
  }

  private async *mistakesFail(task: Task): Problems {
    const file = pathsOf(task).mistakes;
    const mistakes = readAnswers(this.course.root, file, mistakesSchema)?.mistakes ?? [];
    if (mistakes.length < 2) yield `${file} must record two or more mistakes.`;
    for (const { name, edits, says } of mistakes) {
      const service = this.edited(task, name, edits);
      const result = await this.trials.check(task, service, this.options.seed, { stopAtFailure: true });
      if (result.status === 'passed') yield `The mistake "${name}" passes.`;
      else if (!firstMessage(result).includes(says))
        yield `The message for "${name}" must say "${says}". It says:\n${firstMessage(result)}`;
    }
  }

  private async *alternativesPass(task: Task): Problems {
    const recorded = (each: Task) =>
      readAnswers(this.course.root, pathsOf(each).alternatives, alternativesSchema)?.alternatives ?? [];
    const isCore = partsOf(this.course)[0]?.tasks.includes(task);
    const scope = isCore ? [task] : stepOf(this.course, task).tasks;
    if (scope.at(-1) === task && scope.flatMap(recorded).length === 0) {
      yield `${isCore ? 'Each core task' : 'Each step'} needs an alternative answer. Add ${pathsOf(task).alternatives}.`;
    }
    for (const { name, edits } of recorded(task)) {
      const result = await this.check(task, this.edited(task, name, edits));
      if (result.status !== 'passed') yield `The alternative "${name}" fails:\n${firstMessage(result)}`;
    }

    const isEndOfStep = stepOf(this.course, task).tasks.at(-1) === task;
    for (const each of [...(isEndOfStep ? this.earlierThan(task) : []), task]) {
      const result = await this.check(each, this.options.second.after(task));
      if (result.status !== 'passed')
        yield `After ${pathsOf(task).second}, the second solution fails task ${each.id}:\n${firstMessage(result)}`;
    }
  }

  private async *earlierTasksPass(task: Task): Problems {
    for (const earlier of this.earlierThan(task)) {
      const result = await this.check(earlier, this.options.series.after(task));
      if (result.status !== 'passed') yield `The solution breaks task ${earlier.id}:\n${firstMessage(result)}`;
    }
  }

  private requestsGetTheirAnswers(task: Task): Problems {
    return this.options.requests.problemsOf(task, this.trials);
  }

  private earlierThan(task: Task): Task[] {
    const all = tasksBefore(this.course, task);
    if (task === this.course.tasks.at(-1)) return all;
    const drawn = draw(all, this.options.earlier, this.options.seed, ({ id }) => `${task.id} ${id}`);
    return all.filter((each) => drawn.includes(each));
  }

  private edited(task: Task, name: string, edits: Edit[]): Tree {
    try {
      return applyEdits(this.options.series.after(task), edits, task.files[0] ?? '');
    } catch (error) {
      throw error instanceof LabError ? new LabError(`"${name}" no longer fits the solution. ${error.message}`) : error;
    }
  }

  private check(task: Task, service: Tree, seed = this.options.seed): Promise<TaskResult> {
    return this.trials.check(task, service, seed);
  }
}
