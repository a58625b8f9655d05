import { type ChildProcess, spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import type { Course } from '../course/course.ts';
import type { Series } from '../course/series.ts';
import { cleanEnvironment } from '../system/environment.ts';
import { exitOf, hasEnded } from '../system/processes.ts';

export interface Bench {
  course: Course;
  series: Series;
}

/** One figure. It meets its target if `value` is within `most` and `least`. */
export interface Row {
  name: string;
  /** What the value was worked out from. */
  detail: string;
  value: number;
  unit: string;
  most?: number;
  least?: number;
}

/** Variables such as NODE_EXTRA_CA_CERTS slow every start of Node, and would flatter each ratio. */
export const benchEnvironment = cleanEnvironment(process.env);

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;
}

export function launch([command = '', ...args]: string[], cwd: string, env: NodeJS.ProcessEnv = {}): ChildProcess {
  const shell = process.platform === 'win32' && command !== process.execPath;
  return spawn(command, args, { cwd, env: { ...benchEnvironment, ...env }, stdio: 'ignore', shell });
}

/** A command that does not do its job must not count as fast. */
export async function timeMs(start: () => ChildProcess, expectedCode = 0): Promise<number> {
  const began = performance.now();
  const child = start();
  const code = await exitOf(child);
  if (code !== expectedCode) throw new Error(`${child.spawnargs.join(' ')} exited with ${code}.`);
  return performance.now() - began;
}

/** Medians of runs that take turns, so that a busy moment hits all alike. The first round warms the disk cache. */
export async function sideBySide(rounds: number, ...contenders: (() => Promise<number>)[]): Promise<number[]> {
  const samples = contenders.map((): number[] => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [index, contender] of contenders.entries()) {
      const sample = await contender();
      if (round > 0) samples[index]?.push(sample);
    }
  }
  return samples.map(median);
}

export function ratioRow(name: string, ours = Number.NaN, baseline = Number.NaN, most?: number): Row {
  return {
    name,
    detail: `${ours.toFixed(0)} ms against ${baseline.toFixed(0)} ms`,
    value: ours / baseline,
    unit: '×',
    most,
  };
}

/** Memory is read from /proc. */
export const canMeasureMemory = process.platform === 'linux';

/** A process and all its descendants, with their resident memory now and at its peak, in MB. */
export function processTree(pid: number | undefined): { pid: number; now: number; peak: number }[] {
  const all = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap((name) => {
      try {
        const status = readFileSync(`/proc/${name}/status`, 'utf8');
        const field = (label: string) => Number(new RegExp(`^${label}:\\s+(\\d+)`, 'm').exec(status)?.[1] ?? 0);
        return [
          {
            pid: Number(name),
            parent: field('PPid'),
            now: field('VmRSS') / 1024,
            peak: Math.max(field('VmHWM'), field('VmRSS')) / 1024,
          },
        ];
      } catch {
        return [];
      }
    });
  const tree = all.filter((each) => each.pid === pid);
  for (const member of tree) tree.push(...all.filter(({ parent }) => parent === member.pid));
  return tree;
}

/** The most memory that any one process of a command takes, in MB. */
export async function largestProcessMb(child: ChildProcess): Promise<number> {
  let largest = 0;
  while (!hasEnded(child)) {
    largest = Math.max(largest, ...processTree(child.pid).map(({ peak }) => peak));
    await setTimeout(10);
  }
  return largest;
}
