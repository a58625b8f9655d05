// Works out how to bring a workspace's starter and supplied files up to date. It changes nothing.
import { join } from 'node:path';
import type { Task } from '../../course/course.ts';
import { givenFiles, starterFiles } from '../../course/supplied.ts';
import { readText } from '../../files/text.ts';
import type { Tree } from '../../files/tree.ts';
import { entryAt } from '../apply.ts';
import { isBehindLink } from '../compare.ts';
import { readCode } from '../fingerprint.ts';
import { missingSupplies } from '../supply.ts';
import type { Workspace } from '../workspace.ts';
import type { Given } from './given.ts';
import { breakingMends, importsOf } from './imports.ts';
import { judge } from './judge.ts';
import { type Mend, merge } from './merge.ts';
import { combine, hashOf, referencesOf, type Versions } from './versions.ts';

/** A file that lacks one of the lab's changes, and is left alone. */
export interface Waiting extends Mend {
  path: string;
  reason: 'edited' | 'overlaps' | 'link' | 'clash' | 'would-break';
  /** For `would-break`: the file that the change does not fit. */
  other?: string;
}

export interface Plan {
  added: Tree;
  mended: Map<string, Mend>;
  waiting: Waiting[];
  /** The record as it is once the plan has been carried out. */
  given: Given;
  /** The files whose change could lead to another plan. */
  watched: string[];
}

export interface Request {
  given: Given;
  releases: Versions[];
  /** The furthest task that the learner has begun. */
  reached: Task | undefined;
  /** Edited files that are to get their mend too. */
  merging?: string[];
}

/** Adds to `added` each of the lab's files that the new texts import and the workspace lacks. */
function addImported(folder: string, supplied: Tree, mended: Map<string, Mend>, added: Map<string, string>): void {
  const queue = [...mended, ...[...added].map(([path, to]) => [path, { from: '', to }] as const)];
  for (const [path, { from, to }] of queue) {
    const earlier = importsOf(path, from).map(({ target }) => target);
    for (const { target } of importsOf(path, to)) {
      const text = supplied.get(target);
      if (text === undefined || added.has(target) || earlier.includes(target)) continue;
      if (entryAt(join(folder, target)) || isBehindLink(folder, target)) continue;
      added.set(target, text);
      queue.push([target, { from: '', to: text }]);
    }
  }
}

/** Judges each file by itself. */
function survey({ course, folder }: Workspace, supplied: Tree, known: Versions, { given, merging = [] }: Request) {
  const mends = new Map<string, Mend & { basis: string }>();
  const waiting: Waiting[] = [];
  const basis = { ...given.basis };
  const isGuess = Object.keys(basis).length === 0;
  const written: Versions = {};
  let solved: ReturnType<typeof referencesOf> | undefined;

  for (const [path, to] of supplied) {
    const had = (given.files[path] ?? []).flatMap(({ text }) => text ?? []);
    const recorded = had.find((text) => hashOf(text) === given.basis[path]);
    const isNewcomer = !given.first.includes(path);
    const entry = entryAt(join(folder, path));
    if (isBehindLink(folder, path)) {
      if (recorded !== to) waiting.push({ path, reason: 'link', from: recorded ?? '', to });
      continue;
    }
    if (!entry) {
      // It will be supplied as it is now. A newcomer gets no basis yet, since the learner may still take its name.
      if (isNewcomer) delete basis[path];
      else basis[path] = hashOf(to);
      continue;
    }

    const text = entry.isFile() ? readText(join(folder, path)) : '';
    const referenceAfter = (id: string) => {
      solved ??= referencesOf(course);
      return solved.get(id)?.after.get(path);
    };
    const found = judge({
      text,
      supplied: to,
      known: known[path] ?? [],
      had,
      basis: recorded,
      isNewcomer,
      isGuess,
      referenceAfter,
    });
    if (found.kind === 'clash') {
      waiting.push({ path, reason: 'clash', from: text, to });
      continue;
    }

    basis[path] = hashOf(to);
    if (found.kind === 'current') continue;
    const { from } = found;
    const wanted =
      found.kind === 'outdated' ? found.mended : merging.includes(path) ? merge({ from, to }, text) : undefined;
    // The result is one more text that the learner has not edited.
    const references = found.kind === 'outdated' && found.task ? { [hashOf(found.mended)]: found.task } : {};
    written[path] = [{ text: to, references }];
    if (wanted === undefined) waiting.push({ path, reason: found.kind === 'edited' ? 'edited' : 'overlaps', from, to });
    else if (wanted !== text) mends.set(path, { from: text, to: wanted, basis: from });
  }
  return { mends, waiting, basis, written };
}

export function planUpdate(workspace: Workspace, request: Request): Plan {
  const { course, folder } = workspace;
  const { given, releases, reached } = request;
  const supplied = givenFiles(course);
  const known = combine(...releases, given.files);
  const { mends, waiting, basis, written } = survey(workspace, supplied, known, request);
  const isHeard = ({ path, to }: Waiting) => given.dismissed[path] !== hashOf(to);

  const isNewcomer = (path: string) => !given.first.includes(path);
  const missing = missingSupplies(course, folder, workspace.progress(), reached, starterFiles(course));
  const added = new Map([...missing].filter(([path]) => isNewcomer(path) && !isBehindLink(folder, path)));

  if (mends.size > 0) {
    const withImported = new Map(added);
    addImported(folder, supplied, mends, withImported);
    // The lab does not look behind a link, and takes the file there for the one that it gave.
    const linked = [...supplied].filter(([path]) => isBehindLink(folder, path));
    const behind = waiting.filter(({ reason }) => reason === 'link').map(({ path, from }) => [path, from] as const);
    const breaking = breakingMends({
      present: new Map([...readCode(folder), ...linked, ...behind]),
      added: withImported,
      mended: new Map([...mends].map(([path, { to }]) => [path, to])),
      clashes: new Set(waiting.filter((each) => each.reason === 'clash' && isHeard(each)).map(({ path }) => path)),
    });
    for (const [path, mend] of mends) {
      const other = breaking.get(path);
      if (other === undefined) continue;
      mends.delete(path);
      waiting.push({ path, reason: 'would-break', other, from: mend.basis, to: supplied.get(path) ?? mend.to });
    }
  }
  addImported(folder, supplied, mends, added);

  // The name of a file that is not due yet is no concern of the learner's, unless a mend waits for it.
  const due = givenFiles(course, reached ? course.tasks.slice(0, course.tasks.indexOf(reached) + 1) : []);
  const others = waiting.flatMap(({ other }) => other ?? []);
  const matters = ({ path, reason }: Waiting) =>
    (reason !== 'clash' && reason !== 'link') || due.has(path) || others.includes(path);
  for (const { path, reason, from } of waiting) if (reason !== 'clash' && reason !== 'link') basis[path] = hashOf(from);

  const changing = [...supplied.keys()].filter((path) => isNewcomer(path) || (known[path]?.length ?? 0) > 1);
  return {
    added,
    mended: mends,
    waiting: waiting.filter((each) => matters(each) && isHeard(each)),
    given: { ...given, files: combine(given.files, written), basis, unfinished: undefined },
    watched: [...new Set([...changing, ...others])],
  };
}
