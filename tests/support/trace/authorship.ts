// Tells the learner's own lines from those that the lab handed out.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import type { Place } from '../../../scripts/files/code-frame.ts';
import { readText } from '../../../scripts/files/text.ts';
import { taskTouches } from '../guard/supplies.ts';
import { inWorkspace, labRoot } from '../settings.ts';

function memoized<Value>(make: (key: string) => Value): (key: string) => Value {
  const known = new Map<string, { value: Value }>();
  return (key) => {
    const entry = known.get(key) ?? { value: make(key) };
    known.set(key, entry);
    return entry.value;
  };
}

const linesIn = memoized((path) => (existsSync(path) ? readText(path).split('\n') : undefined));

/** Everything in the steps' folders: the instructions, the starter, and the folders of supplied files. */
const entriesOf = memoized((steps) =>
  readdirSync(steps, { withFileTypes: true })
    .filter((step) => step.isDirectory())
    .flatMap(({ name }) => readdirSync(join(steps, name)).map((entry) => join(steps, name, entry))),
);

const handedOut = memoized((file) => {
  const folders = entriesOf(join(labRoot, 'steps')).filter((entry) => !entry.endsWith('.md'));
  const lines = folders.map((folder) => linesIn(join(folder, file))).find(Boolean);
  return lines && new Set(lines.map((line) => line.trim()));
});

const filesOfAllTasks = memoized((steps) => {
  const instructions = entriesOf(steps).filter((entry) => entry.endsWith('.md'));
  return new Set(instructions.flatMap((path) => /^files:[^\]]*/m.exec(readText(path))?.[0].split(/[\s,[]+/) ?? []));
});

/** The lines of one of the workspace's files. */
export function linesOf(file: string): string[] {
  return linesIn(inWorkspace(file)) ?? [];
}

export function codeAt({ file, line }: Place): string {
  return (linesOf(file)[line - 1] ?? '').trim();
}

/** A place and its code, with the calls that are chained to it below, to end a sentence with. */
export function quotedAt(place: Place): string {
  const below = linesOf(place.file)
    .slice(place.line, place.line + 4)
    .map((code) => code.trim());
  const end = below.findIndex((code) => !code.startsWith('.'));
  const chain = codeAt(place) + below.slice(0, end < 0 ? undefined : end).join('');
  return `${place.file}:${place.line}: \`${chain.replaceAll('`', "'").slice(0, 200)}\``;
}

/** The line at a place. If it ends in an open bracket, the next few lines are joined to it. */
export function statementAt({ file, line }: Place): string | undefined {
  const [first, ...rest] = linesOf(file).slice(line - 1, line + 5);
  if (!first || !/[([]$|\(\{$/.test(first.trim())) return first;
  const end = rest.findIndex((each) => each.search(/\S/) <= first.search(/\S/));
  const joined = rest.slice(0, end < 0 ? undefined : end + 1).map((each) => each.trim());
  return [first, ...joined, ...(end < 0 ? ['…'] : [])].join(' ').replace(/([([]) |,? ([)\]])/g, '$1$2');
}

/** The last few lines of code before a place, within its function. */
export function linesBefore({ file, line }: Place, most: number): string[] {
  const [own = '', ...above] = linesOf(file).slice(0, line).reverse();
  if (own.includes('=>') && !/^\s*(if|return)\b/.test(own)) return [];
  const isHead = (code: string) =>
    code.trim() !== '' && code.search(/\S/) < own.search(/\S/) && !/^\s*(\} )?(if|else|for|try|catch)\b/.test(code);
  const body = above.slice(0, Math.max(0, above.findIndex(isHead))).filter((code) => !/^\s*(\/\/|\/?\*|$)/.test(code));
  const last = body.slice(0, most).reverse();
  const margin = new RegExp(`^\\s{0,${own.search(/\S/)}}`);
  // A bracket that closes something from further up would only confuse.
  const start = last.findIndex((code) => /\w/.test(code));
  return start < 0 ? [] : last.slice(start).map((code) => code.replace(margin, '').trimEnd().slice(0, 300));
}

/** Whether the lab handed this file out, and no task has the learner change it. */
export function isSuppliedFile(file: string): boolean {
  return handedOut(file) !== undefined && !filesOfAllTasks(join(labRoot, 'steps')).has(file);
}

export function isWrittenByLearner(place: Place): boolean {
  return !isSuppliedFile(place.file) && !handedOut(place.file)?.has(codeAt(place));
}

/** Whether the task that is being checked has the learner change this file. */
export const isOfTask = memoized((file) => taskTouches(expect.getState().testPath ?? '', file));
