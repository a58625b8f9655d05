// Carries a change from one text over to another text that grew out of the same original.
import { diffArrays } from 'diff';

/** What the lab changed in one of its files. */
export interface Mend {
  from: string;
  to: string;
}

/** The lines from `start` up to `end` of the original give way to `lines`. */
interface Edit {
  start: number;
  end: number;
  lines: string[];
}

const MOST_EDITS = 4000;

function editsOf(original: string[], text: string): Edit[] | undefined {
  const changes = diffArrays(original, text.split('\n'), { maxEditLength: MOST_EDITS });
  if (!changes) return undefined;
  const edits: Edit[] = [];
  let line = 0;
  for (const { added, removed, value } of changes) {
    const start = line;
    if (!added) line += value.length;
    if (!added && !removed) continue;
    const lines = added ? value : [];
    const last = edits.at(-1);
    if (last?.end === start) Object.assign(last, { end: line, lines: [...last.lines, ...lines] });
    else edits.push({ start, end: line, lines });
  }
  return edits;
}

/** Lines such as `}` are left out, because they occur everywhere. */
function tellingLines(text: string): Set<string> {
  return new Set(text.split('\n').flatMap((line) => (/\w/.test(line) ? [line.trim()] : [])));
}

/** `text` with the mend in it, or nothing if both have changed the same lines. */
export function merge({ from, to }: Mend, text: string): string | undefined {
  const original = from.split('\n');
  const [mends, own] = [editsOf(original, to), editsOf(original, text)];
  if (!mends || !own) return undefined;
  const made = new Set(own.map((edit) => JSON.stringify(edit)));
  const wanted = mends.filter((edit) => !made.has(JSON.stringify(edit)));

  // If both add a line in different places, the result would have it twice, and an import must be there only once.
  const [before, present] = [tellingLines(from), tellingLines(text)];
  const added = wanted.flatMap(({ lines }) => lines.map((line) => line.trim()));
  if (added.some((line) => present.has(line) && !before.has(line))) return undefined;

  const merged: string[] = [];
  let last: Edit | undefined;
  for (const edit of [...wanted, ...own].sort((a, b) => a.start - b.start || a.end - b.end)) {
    if (last && (edit.start < last.end || edit.end === last.start)) return undefined;
    merged.push(...original.slice(last?.end ?? 0, edit.start), ...edit.lines);
    last = edit;
  }
  return [...merged, ...original.slice(last?.end ?? 0)].join('\n');
}

/** How much of the mend `text` has, from 0 to 1, wherever the lines stand and however they are indented. */
export function shareOf(mend: Mend, text: string): number {
  const [from, to, present] = [tellingLines(mend.from), tellingLines(mend.to), tellingLines(text)];
  const changed = [...from, ...to].filter((line) => from.has(line) !== to.has(line));
  if (changed.length === 0) return merge(mend, text) === text ? 1 : 0;
  return changed.filter((line) => present.has(line) === to.has(line)).length / changed.length;
}

/** For each word, how many times more `to` has it than `from`. */
function wordsGained({ from, to }: Mend): Map<string, number> {
  const gained = new Map<string, number>();
  for (const word of from.match(/\w+/g) ?? []) gained.set(word, (gained.get(word) ?? 0) - 1);
  for (const word of to.match(/\w+/g) ?? []) gained.set(word, (gained.get(word) ?? 0) + 1);
  return gained;
}

/** Whether `change` adds only words that the mend adds, and removes only words that it removes. */
export function followsFrom(mend: Mend, change: Mend): boolean {
  const allowed = wordsGained(mend);
  return [...wordsGained(change)].every(([word, times]) => times === 0 || times * (allowed.get(word) ?? 0) > 0);
}
