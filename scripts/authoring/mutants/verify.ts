// Rule 7: a check kills each mutant of a solution, or its survival is recorded with a reason.
import { type Course, pathsOf, type Task, tasksBefore } from '../../course/course.ts';
import type { Series } from '../../course/series.ts';
import { firstMessage } from '../../engine/result.ts';
import type { Tree } from '../../files/tree.ts';
import { readAnswers, survivorsSchema } from '../answers.ts';
import { draw } from '../draw.ts';
import type { Trials } from '../trials.ts';
import { compiling } from './compiling.ts';
import { type Mutant, overlap, withMutants } from './generate.ts';

/** The checks always get the same data, so that a mutant's fate does not change from run to run. */
const DATA_SEED = 1;

/** The share that the checks must kill of the whole course's compiling mutants, leaving out those that change only a string. */
export const LEAST_KILLED = 0.9;

export interface Tally {
  compiled: Mutant[];
  killed: Mutant[];
  problems: string[];
}

/** The `size` mutants that this seed chooses from all of these tasks. */
export function sampleOf(all: Map<Task, Mutant[]>, size: number, seed: number): Set<Mutant> {
  const named = [...all].flatMap(([{ id }, mutants]) => mutants.map((mutant) => ({ id, mutant })));
  const drawn = draw(named, size, seed, ({ id, mutant }) => `${id} ${mutant.name}`);
  return new Set(drawn.map(({ mutant }) => mutant));
}

/** Sorts mutants into as few groups as it easily can, so that those of one group can be applied together. */
function groupsOf(mutants: Mutant[]): Mutant[][] {
  const groups: Mutant[][] = [];
  for (const mutant of mutants) {
    const group = groups.find((members) => !members.some((member) => overlap(member, mutant)));
    if (group) group.push(mutant);
    else groups.push([mutant]);
  }
  return groups;
}

export class MutantVerifier {
  constructor(
    private readonly course: Course,
    private readonly series: Series,
    private readonly trials: Trials,
  ) {}

  /** Of `all` the task's mutants, tries those that are `chosen`. */
  async verifyTask(task: Task, all: Mutant[], chosen: Set<Mutant>): Promise<Tally> {
    const solution = this.series.after(task);
    const file = pathsOf(task).survivors;
    const reasons = readAnswers(this.course.root, file, survivorsSchema)?.survivors ?? [];
    const recorded = new Set(reasons.flatMap(({ mutants }) => mutants));
    const problems = [...recorded]
      .filter((name) => !all.some((mutant) => mutant.name === name))
      .map((name) => `${file} records a mutant that does not exist: ${name}`);

    const mutants = await compiling(
      this.course.root,
      solution,
      all.filter((mutant) => chosen.has(mutant)),
    );
    const unchanged = mutants.length > 0 ? await this.trials.check(task, solution, DATA_SEED) : undefined;
    if (unchanged && unchanged.status !== 'passed')
      return { compiled: [], killed: [], problems: [`The solution itself fails:\n${firstMessage(unchanged)}`] };

    const passing: Mutant[] = [];
    for (const mutant of mutants) {
      if (await this.passes(task, solution, [mutant])) passing.push(mutant);
      else if (recorded.has(mutant.name))
        problems.push(`A check kills this now. Take it out of ${file}: ${mutant.name}`);
    }

    // The earlier checks take long. A recorded survivor is spared them, and counts as alive.
    const excused = passing.filter(({ name }) => recorded.has(name));
    let alive = passing.filter(({ name }) => !recorded.has(name));
    for (const earlier of tasksBefore(this.course, task).toReversed()) {
      const groups = groupsOf(alive);
      alive = [];
      for (const group of groups) alive.push(...(await this.survivorsOf(earlier, solution, group)));
    }
    for (const { name, line } of passing.filter((mutant) => alive.includes(mutant)))
      problems.push(`Survives, on line ${line}: ${name}`);
    if (alive.length > 0) problems.push(`Make a check fail on each survivor, or record it in ${file}.`);

    const killed = mutants.filter((mutant) => !excused.includes(mutant) && !alive.includes(mutant));
    return { compiled: mutants, killed, problems };
  }

  /** Most earlier checks kill none, and one run shows that for the whole group. A kill is always shown on one mutant alone. */
  private async survivorsOf(task: Task, solution: Tree, group: Mutant[]): Promise<Mutant[]> {
    if (await this.passes(task, solution, group)) return group;
    if (group.length === 1) return [];
    const half = Math.ceil(group.length / 2);
    return [
      ...(await this.survivorsOf(task, solution, group.slice(0, half))),
      ...(await this.survivorsOf(task, solution, group.slice(half))),
    ];
  }

  private async passes(task: Task, solution: Tree, mutants: Mutant[]): Promise<boolean> {
    const result = await this.trials.check(task, withMutants(solution, mutants), DATA_SEED, { stopAtFailure: true });
    return result.status === 'passed';
  }
}
