import { appendFileSync, existsSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { selectSteps } from '../../course/select.ts';
import { requireChecks, requireSolution } from '../../course/solutions.ts';
import { parseSeed } from '../../engine/seed.ts';
import { isInside, realPath } from '../../files/paths.ts';
import { writeJson } from '../../files/write.ts';
import { toGradescope, toMarkdown } from '../../grading/feedback.ts';
import { type Graded, gradeAll } from '../../grading/grader.ts';
import { earlierRun, Output } from '../../grading/output.ts';
import { entriesOf, findSubmissions } from '../../grading/roster.ts';
import { LabError } from '../../system/errors.ts';
import { shortPath } from '../../system/spelling.ts';
import { bar, count, cut, labelled, someOf, spread, wrap } from '../../terminal/layout.ts';
import { plain, type View } from '../../terminal/view.ts';
import type { Context } from '../context.ts';

interface Options {
  out: string;
  steps?: string;
  seed?: string;
  jobs?: number;
  timeout?: number;
  gradescope?: string;
  summary?: string;
}

/** A job may use 768 MB. Past eight, the one process that compiles for all of them is what they wait for. */
function defaultJobs(): number {
  return Math.max(1, Math.min(availableParallelism(), Math.floor(totalmem() / 2 ** 31), 8));
}

function renderLine({ marks: { name, score, maxScore, note } }: Graded, { paint, width }: View): string {
  const mark = score === maxScore ? paint.green('✓') : note ? paint.red('!') : paint.yellow('·');
  const line = spread(
    `${mark} ${cut(plain(name).replaceAll('\n', ' '), width - 20)}`,
    `${score} of ${maxScore}`,
    width,
  );
  return note ? `${line}\n${paint.dim(wrap(plain(note), width, '    '))}` : line;
}

export async function run(context: Context, paths: string[], options: Options): Promise<number> {
  const { course, host, view } = context;
  const { gradescope, summary } = options;
  if (options.out === '') throw new LabError('--out needs a folder, and was given an empty name.');
  const out = resolve(host.cwd, options.out);
  const before = earlierRun(out);
  const seed = parseSeed(options.seed ?? before?.seed.toString());
  const steps = options.steps ?? before?.steps;
  const tasks = steps === undefined ? course.tasks : selectSteps(course, steps);
  // No submission may lose marks for what the lab itself lacks.
  requireSolution(course, tasks.at(-1));
  requireChecks(course.root, tasks);

  const sources = paths.map((path) => resolve(host.cwd, path));
  if (!sources.some(existsSync))
    throw new LabError(`There is nothing at ${sources[0]}. Give the submissions, or the folder that holds them.`);
  if (gradescope && sources.length > 1)
    throw new LabError('--gradescope writes the result of one submission. Give only one.');
  const submissions = await findSubmissions(sources, { out, single: Boolean(gradescope) });
  const touched = submissions.find(
    ({ source }) => isInside(realPath(source), realPath(out)) || isInside(realPath(out), realPath(source)),
  );
  if (touched)
    throw new LabError(
      `--out and the submission ${touched.source} overlap, and that must stay as it is. Choose a folder apart from it.`,
    );
  if (submissions.length === 0) throw new LabError('There is no submission to grade, apart from the folder in --out.');

  const shown = (...path: string[]) => shortPath(host.shellFolder, join(...path));
  const [first, second] = submissions;
  if (first && !second && !gradescope && entriesOf(first.source, out).length > 1)
    context.warn(
      `${shown(first.source)} counts as one submission, since it does not hold two with work in them. If it is a class, give each of its entries.`,
    );

  const output = new Output(out, course, tasks, { seed, steps });
  context.print(
    `Grading ${count(submissions.length, 'submission')} on ${count(tasks.length, 'task')}, with seed ${seed}.\n`,
  );

  let done = 0;
  const hasBar = host.stdout.isTTY && host.env.TERM !== 'dumb';
  const drawBar = () =>
    hasBar &&
    done < submissions.length &&
    host.stdout.write(
      `${bar(view, done, submissions.length, Math.min(30, view.width - 16))}  ${done} of ${submissions.length}`,
    );
  drawBar();
  process.once('exit', () => {
    if (done < submissions.length)
      host.stderr.write(`\nStopped after ${done} of ${submissions.length}. No marks were written or replaced.\n`);
  });
  await gradeAll(course, submissions, {
    tasks,
    seed,
    env: host.env,
    jobs: options.jobs ?? defaultJobs(),
    limitSeconds: options.timeout ?? 60 + 10 * tasks.length,
    onGraded(graded, index) {
      output.add(graded, index);
      if (gradescope) writeJson(resolve(host.cwd, gradescope), toGradescope(tasks, graded));
      if (summary) appendFileSync(resolve(host.cwd, summary), toMarkdown(tasks, graded));
      context.print((hasBar ? '\r\x1b[K' : '') + renderLine(graded, view));
      done++;
      drawBar();
    },
  });
  const { earlier, missing } = output.finish();

  const rows = labelled(view, [
    ['Marks', shown(out, 'grades.csv')],
    ['Report', shown(out, 'report.html')],
    ['Earlier', earlier && shown(earlier)],
  ]);
  context.print(`\n${rows}`);
  if (missing.length > 0)
    context.warn(
      `Only the earlier marks have ${plain(someOf(missing, 3))}. For one table, put a late submission with the others, and grade them all.`,
    );
  return 0;
}
