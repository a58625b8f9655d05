// npm run bench [name…]. Exits with 1 if a figure misses its target.
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { readCourse } from '../course/read.ts';
import { Series } from '../course/series.ts';
import { coldCheck } from './cold-check.ts';
import { gradingAtScale, gradingSpeed } from './grading.ts';
import { loopSpeed } from './loop.ts';
import type { Bench, Row } from './measure.ts';
import { pageSpeed } from './pages.ts';
import { quickCommands } from './quick-commands.ts';
import { finishedService } from './service.ts';
import { warmChecks } from './warm-checks.ts';

const benchmarks: Record<string, (bench: Bench) => AsyncGenerator<Row>> = {
  cold: coldCheck,
  quick: quickCommands,
  loop: loopSpeed,
  checks: warmChecks,
  service: finishedService,
  pages: pageSpeed,
  grade: gradingSpeed,
  scale: gradingAtScale,
};

function report({ name, detail, value, unit, most, least }: Row): boolean {
  const met = value <= (most ?? Number.POSITIVE_INFINITY) && value >= (least ?? 0);
  const target =
    most === undefined ? (least === undefined ? '' : `at least ${least}${unit}`) : `at most ${most}${unit}`;
  const figure = `${Number(value.toPrecision(3))}${unit}`;
  console.log(`${met ? '✓' : '✗'} ${name.padEnd(56)}${figure.padEnd(10)}${target.padEnd(17)}${detail}`);
  return met;
}

async function main(names: string[]): Promise<number> {
  const unknown = names.find((name) => !Object.hasOwn(benchmarks, name));
  if (unknown) {
    console.error(`There is no benchmark "${unknown}". Choose from: ${Object.keys(benchmarks).join(', ')}.`);
    return 2;
  }

  const course = readCourse(join(__dirname, '..', '..'));
  const bench = { course, series: new Series(course) };
  console.log(
    `Node ${process.version} on ${process.platform}, ${availableParallelism()} cores of ${cpus()[0]?.model}\n`,
  );

  let allMet = true;
  for (const [name, benchmark] of Object.entries(benchmarks)) {
    if (names.length > 0 && !names.includes(name)) continue;
    for await (const row of benchmark(bench)) allMet = report(row) && allMet;
  }
  return allMet ? 0 : 1;
}

main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
