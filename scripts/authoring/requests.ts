// Part of rule 6: the requests under "Try it" get the answers that the lesson states, before the task, after it, and at the end.
import { isDeepStrictEqual } from 'node:util';
import { type Course, pathsOf, type Task } from '../course/course.ts';
import type { Series } from '../course/series.ts';
import { StartFailure, startService } from '../engine/service.ts';
import { isMet, runBlock, type TryEvent } from '../engine/try/run.ts';
import { type TryBlock, trySectionOf } from '../engine/try/section.ts';
import { describeClaim } from '../engine/try/statement.ts';
import { reasonForCopy, startCopy, type Target } from '../engine/try/target.ts';
import type { Tree } from '../files/tree.ts';
import { cleanEnvironment } from '../system/environment.ts';
import { LabError } from '../system/errors.ts';
import type { Trials } from './trials.ts';

/** Every core is busy while `verify` runs. */
const START_LIMIT_S = 60;
const MOST_BODY_CHARACTERS = 300;

interface Question {
  task: Task;
  moment: 'before' | 'after' | 'later';
}

interface Problem {
  task: Task;
  message: string;
}

function when({ task: { id }, moment }: Question): string {
  return { before: 'Before the task', after: 'After the task', later: `For task ${id}, on the finished service` }[
    moment
  ];
}

function problemWith(event: TryEvent, moment: Question['moment']): string | undefined {
  if (event.kind === 'left-behind') return undefined;
  const request = `the request "${event.title}"`;
  if (event.kind === 'unanswered') return `${request} fails. ${event.reason}`;
  const stated = event[moment] ?? event.after;
  const isSame = isDeepStrictEqual(event.before, event.after);
  if (moment === 'before' && !isSame && isMet(event.after))
    return `${request} already gets what "After:" says. Name something that the task changes, or write "Before and after:".`;
  if (isMet(stated)) return undefined;
  const untrue = stated.filter(({ isTrue }) => !isTrue).map(({ claim }) => describeClaim(claim));
  const { status, text } = event.response;
  return `${request} does not get what "Try it" says: ${untrue.join(', ')}. It gets:\n${status} ${text.slice(0, MOST_BODY_CHARACTERS)}`;
}

/** A section that cannot be read is reported by its own task, and not by a neighbour. */
function readableBlocks(task: Task): TryBlock[] {
  try {
    return trySectionOf(task).blocks;
  } catch (error) {
    if (error instanceof LabError) return [];
    throw error;
  }
}

/** One service answers for the end of a task and for the start of the next, whichever lane asks first. */
export class RequestVerifier {
  /** By the number of tasks that are done. */
  private readonly stages = new Map<number, Promise<Problem[]>>();

  constructor(
    private readonly course: Course,
    private readonly series: Series,
    private readonly chosen: Task[],
    private readonly env: NodeJS.ProcessEnv,
  ) {}

  async *problemsOf(task: Task, trials: Trials): AsyncGenerator<string> {
    const { markdown, blocks } = trySectionOf(task);
    const file = pathsOf(task).instructions;
    if (markdown === '') yield `${file} has no "## Try it" section.`;

    const index = this.course.tasks.indexOf(task);
    for (const done of blocks.length > 0 ? [index, index + 1] : []) {
      for (const problem of await this.atStage(done, trials)) if (problem.task === task) yield problem.message;
    }

    // A learner may try an old task at any time. One finished service answers for all the chosen tasks.
    if (task !== this.chosen.at(-1)) return;
    const questions = this.chosen.map((each): Question => ({ task: each, moment: 'later' }));
    for (const { message } of await this.ask(questions, this.series.after(this.course.tasks.at(-1)), trials))
      yield message;
  }

  private atStage(done: number, trials: Trials): Promise<Problem[]> {
    const [last, next] = [done - 1, done].map((index) => this.chosen.find((each) => each === this.course.tasks[index]));
    const questions: Question[] = [];
    if (last) questions.push({ task: last, moment: 'after' });
    if (next) questions.push({ task: next, moment: 'before' });
    // A learner gets the next task's supplied files on passing a task, so they belong to the state after it too.
    const problems =
      this.stages.get(done) ?? this.ask(questions, next ? this.series.before(next) : this.series.after(last), trials);
    this.stages.set(done, problems);
    return problems;
  }

  private async ask(questions: Question[], service: Tree, trials: Trials): Promise<Problem[]> {
    trials.lay(service);
    const start = (settings: TryBlock['settings']) =>
      startService(this.course.root, trials.folder, { ...cleanEnvironment(this.env), ...settings }, START_LIMIT_S);
    const problems: Problem[] = [];
    let shared: Target | undefined;

    const askOne = async (block: TryBlock, question: Question) => {
      const { task, moment } = question;
      const isShared = reasonForCopy(block) === undefined;
      const target = (isShared && shared) || (await startCopy(start, block.settings));
      if (isShared) shared = target;
      try {
        if (target.refusal && moment !== 'before') throw new StartFailure(target.refusal);
        for await (const event of runBlock(block, target)) {
          const message = problemWith(event, moment);
          if (message) problems.push({ task, message: `${when(question)}, ${message}` });
        }
      } finally {
        if (!isShared) await target.copy?.stop();
      }
    };

    try {
      for (const question of questions) {
        for (const block of readableBlocks(question.task)) {
          await askOne(block, question).catch((error) => {
            if (!(error instanceof StartFailure)) throw error;
            const message = `${when(question)}, the service does not start for "Try it". ${error.message}`;
            problems.push({ task: question.task, message });
          });
        }
      }
    } finally {
      await shared?.copy?.stop();
    }
    return problems;
  }
}
