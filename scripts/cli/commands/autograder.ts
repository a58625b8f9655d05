import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { selectSteps } from '../../course/select.ts';
import { absentSolutions, refuseIfAbsent } from '../../course/solutions.ts';
import { parseSeed } from '../../engine/seed.ts';
import { githubWorkflow, gradescopeBundle } from '../../grading/autograder.ts';
import { LabError } from '../../system/errors.ts';
import { shortPath } from '../../system/spelling.ts';
import { wrap } from '../../terminal/layout.ts';
import type { Context } from '../context.ts';

interface Options {
  out: string;
  steps?: string;
  seed?: string;
  lab?: string;
}

/** The lab's address as npm needs it. It would take a plain URL of a repository for that of a tarball. */
function installable(lab = ''): string {
  // GitHub would run an expression in the value.
  const url = URL.canParse(lab) && !lab.includes('${{') ? new URL(lab) : undefined;
  if (!url || !/^(https?|git|git\+(https?|file)|github|gitlab|bitbucket):$/.test(url.protocol)) {
    throw new LabError(
      'The workflow installs the lab, so it needs --lab: an address that works with no login, such as https://git.example/you/lab.git, or the URL of its tarball.',
    );
  }
  const isTarball = /\.(tgz|tar)$|tar\.gz|\/tarball\b/.test(url.pathname);
  return url.protocol.startsWith('http') && !isTarball ? `git+${lab}` : lab;
}

export async function run(context: Context, [service]: string[], { out, steps, seed, lab }: Options): Promise<number> {
  const { course, host, view } = context;
  const tasks = steps === undefined ? course.tasks : selectSteps(course, steps);
  const assignment = { steps: [...new Set(tasks.map(({ step }) => step))], seed: parseSeed(seed) };
  const file = resolve(host.cwd, out);
  if (existsSync(file)) throw new LabError(`${file} exists, so nothing was written. Give --out a new file.`);
  // The bundle holds this lab, and grading needs its solutions.
  if (service !== 'github') refuseIfAbsent(course.root, absentSolutions(course));

  const content =
    service === 'github' ? githubWorkflow(installable(lab), assignment) : await gradescopeBundle(host.root, assignment);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);

  const points = tasks.reduce((sum, task) => sum + task.points, 0);
  const next =
    service === 'github'
      ? "Put it into each learner's repository, as .github/workflows/grade.yml."
      : 'Upload it as the autograder of a programming assignment, and give that the same number of points.';
  context.print(
    wrap(
      `Wrote ${shortPath(host.shellFolder, file)}, for ${points} points, with seed ${assignment.seed}. ${next}`,
      view.width,
    ),
  );
  return 0;
}
