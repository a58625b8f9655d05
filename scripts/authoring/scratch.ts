// The solutions as a git repository, with one commit for each change that a learner's workspace goes through.

import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Course, pathsOf, starterFolder } from '../course/course.ts';
import { applyDiff, diffTrees, type Series } from '../course/series.ts';
import { asStoredStarter } from '../course/supplied.ts';
import { toText } from '../files/text.ts';
import { changedPaths, replaceTree, type Tree } from '../files/tree.ts';
import { remove } from '../launch/disk.cjs';
import { LabError } from '../system/errors.ts';
import { git } from './git.ts';
import { authorsSeries, secondSeries } from './series.ts';

interface Commit {
  subject: string;
  tree: Tree;
}

export function scratchFolder({ root }: Course): string {
  return join(root, '.authoring');
}

function commitsOf(course: Course, series: Series): Commit[] {
  const commits: Commit[] = [{ subject: 'starter', tree: series.starter }];
  for (const task of course.tasks) {
    const supplies = changedPaths(commits.at(-1)?.tree ?? series.starter, series.before(task)).length > 0;
    if (supplies) commits.push({ subject: `${task.id} supplies`, tree: series.before(task) });
    commits.push({ subject: `${task.id} ${task.title}`, tree: series.after(task) });
  }
  return commits;
}

/** The reference comes last, so that it is the one that is checked out. */
function branchesOf(course: Course): Record<string, Commit[]> {
  return { second: commitsOf(course, secondSeries(course)), series: commitsOf(course, authorsSeries(course)) };
}

/** Tells whether the lab's solutions have changed. A new task whose solution is still empty does not change them. */
function digest(course: Course): string {
  const commits = Object.values(branchesOf(course)).flat();
  const diffs = commits.map(({ tree }, index) => diffTrees(commits[index - 1]?.tree ?? new Map(), tree));
  return createHash('sha256').update(diffs.join('')).digest('hex');
}

/** Records the point at which the repository and the lab last agreed. */
function markAgreed(course: Course): void {
  const folder = scratchFolder(course);
  const heads = git(folder, 'rev-parse', 'series', 'second').trim().split(/\s+/);
  writeFileSync(join(folder, '.git', 'lab-agreed'), `${heads.join()} ${digest(course)}`);
}

function lastAgreed(folder: string): { heads?: string[]; series?: string } {
  const file = join(folder, '.git', 'lab-agreed');
  const [heads, series] = existsSync(file) ? readFileSync(file, 'utf8').split(' ') : [];
  return { heads: heads?.split(','), series };
}

function isAtRest(folder: string): boolean {
  const rebasing = ['rebase-merge', 'rebase-apply'].some((name) => existsSync(join(folder, '.git', name)));
  return !rebasing && git(folder, 'status', '--porcelain') === '';
}

export function openSeries(course: Course): void {
  const folder = scratchFolder(course);
  const branches = branchesOf(course);
  if (existsSync(folder)) {
    const { heads } = lastAgreed(folder);
    const isSaved = heads && isAtRest(folder) && git(folder, 'rev-list', '--all', '--not', ...heads) === '';
    if (!isSaved)
      throw new LabError(`${folder} holds work that is not saved. Save it with "author save", or delete the folder.`);
    remove(folder);
  }

  mkdirSync(folder);
  git(folder, 'init', '--quiet');
  // These commits never leave the folder, so they need nobody's name or signature.
  const settings = {
    'user.name': 'Course Catalog Lab',
    'user.email': 'lab@example.invalid',
    'commit.gpgsign': 'false',
    'core.autocrlf': 'false',
  };
  for (const [name, value] of Object.entries(settings)) git(folder, 'config', name, value);
  for (const [branch, commits] of Object.entries(branches)) {
    git(folder, 'symbolic-ref', 'HEAD', `refs/heads/${branch}`);
    for (const { subject, tree } of commits) {
      replaceTree(folder, tree);
      git(folder, 'add', '--all', '--force');
      git(folder, 'commit', '--quiet', '--allow-empty', '--no-verify', '--message', subject);
    }
  }
  markAgreed(course);
}

function readCommits(folder: string, branch: string): Commit[] {
  let tree: Tree = new Map();
  const log = git(folder, 'log', '--reverse', '--first-parent', '--format=%H %s', branch, '--').trim().split('\n');
  return log.map((line) => {
    const hash = line.slice(0, line.indexOf(' '));
    const next = new Map(tree);
    const changes = git(
      folder,
      'diff-tree',
      '-r',
      '-z',
      '--root',
      '--no-commit-id',
      '--no-renames',
      '--name-status',
      hash,
    );
    for (const [, status, path = ''] of changes.matchAll(/(\w)\0([^\0]+)\0/g)) {
      if (status === 'D') next.delete(path);
      else next.set(path, toText(Buffer.from(git(folder, 'show', `${hash}:${path}`))));
    }
    tree = next;
    return { subject: line.slice(hash.length + 1), tree };
  });
}

/** Matches commits to tasks. Nothing is written until all of them fit. */
function planSave(course: Course, [starter, ...commits]: Commit[]) {
  if (starter?.subject !== 'starter') throw new LabError('The first commit must have the subject "starter".');
  let state = starter.tree;

  const tasks = course.tasks.map((task) => {
    const before = commits[0]?.subject === `${task.id} supplies` ? (commits.shift()?.tree ?? state) : state;
    const supplied = changedPaths(state, before);
    const overwritten = supplied.find((path) => state.has(path));
    if (overwritten)
      throw new LabError(
        `"${task.id} supplies" changes ${overwritten}. It may only add files: move that change to the task's own commit.`,
      );

    const commit = commits.shift();
    if (commit?.subject.split(' ')[0] !== task.id) {
      const found = commit ? `"${commit.subject}"` : 'the end of the history';
      throw new LabError(
        `Expected a commit whose subject starts with ${task.id}, and found ${found}. Each task has one commit, in order.`,
      );
    }
    state = commit.tree;
    return {
      task,
      supplied: new Map([...before].filter(([path]) => supplied.includes(path))),
      diff: diffTrees(before, state),
    };
  });
  if (commits[0])
    throw new LabError(
      `The commit "${commits[0].subject}" belongs to no task. Write its task-N.md, or squash it into another.`,
    );
  return { starter: starter.tree, tasks };
}

/** The second solution's diffs. They must fit the starter and the supplied files of the reference, which alone are saved. */
function planSecond(course: Course, commits: Commit[], reference: ReturnType<typeof planSave>) {
  const solved = course.tasks.filter(({ id }) => commits.some(({ subject }) => subject.split(' ')[0] === id));
  const second = planSave({ ...course, tasks: solved }, commits).tasks.filter(({ diff }) => diff !== '');
  let state = reference.starter;
  for (const { task, supplied } of reference.tasks) {
    const diff = second.find((each) => each.task === task)?.diff ?? '';
    try {
      state = applyDiff(new Map([...state, ...supplied]), diff, task.id);
    } catch (error) {
      if (!(error instanceof LabError)) throw error;
      throw new LabError(
        `The second solution of ${task.id} edits a starter or supplied file that you have changed. Make the same change on the branch "second", then save.`,
      );
    }
  }
  return second;
}

export function saveSeries(course: Course): void {
  const { root } = course;
  const folder = scratchFolder(course);
  if (!existsSync(join(folder, '.git'))) throw new LabError('There is nothing to save. Run "author open" first.');
  if (!isAtRest(folder))
    throw new LabError(`${folder} has uncommitted changes or an unfinished rebase. Finish that, then save.`);
  if (git(folder, 'branch', '--contains', 'HEAD', '--list', 'series', 'second') === '')
    throw new LabError(
      `${folder} is at a commit that is on neither "series" nor "second". Merge it into one, then save.`,
    );
  if (lastAgreed(folder).series !== digest(course)) {
    throw new LabError(
      `The lab's solutions have changed since "author open", and saving would undo that. Move ${folder} aside, open again, and carry your commits over.`,
    );
  }

  const { starter, tasks } = planSave(course, readCommits(folder, 'series'));
  const second = planSecond(course, readCommits(folder, 'second'), { starter, tasks });
  replaceTree(starterFolder(course), asStoredStarter(starter));
  for (const { task, supplied } of tasks) {
    const target = join(root, pathsOf(task).supplied);
    if (supplied.size > 0) replaceTree(target, supplied);
    else remove(target);
  }
  for (const [name, solved] of Object.entries({ tasks, second }))
    replaceTree(join(root, 'solution', name), new Map(solved.map(({ task, diff }) => [`${task.id}.diff`, diff])));
  for (const [path, tree] of authorsSeries(course).snapshots()) replaceTree(join(root, path), tree);
  markAgreed(course);
}
