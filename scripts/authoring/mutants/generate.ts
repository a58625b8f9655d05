// Small mechanical changes to the lines that a task adds. Stryker proposes them, and each is applied to the text by itself.
import { diffLines } from 'diff';
import { changedPaths, type Tree } from '../../files/tree.ts';

export interface Mutant {
  /** Says what is changed, without a line number, so that a record of it outlasts edits elsewhere. */
  name: string;
  file: string;
  line: number;
  /** The offsets of the text that `replacement` stands in for. */
  start: number;
  end: number;
  replacement: string;
  /** It changes only a string. Many strings are wording, which the tasks leave to the learner. */
  isText: boolean;
}

const LONGEST_QUOTE = 70;

function quote(code: string): string {
  const text = code.replace(/\s+/g, ' ');
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE - 1)}…` : text;
}

/** Counted from 0, as Stryker does. */
function addedLines(before: string, after: string): Set<number> {
  const added = new Set<number>();
  let line = 0;
  for (const change of diffLines(before, after).filter(({ removed }) => !removed)) {
    for (const end = line + change.count; line < end; line++) if (change.added) added.add(line);
  }
  return added;
}

async function proposals(name: string, content: string) {
  // Only maintainers have this package, and no other command should wait for it.
  const { Instrumenter } = await import('@stryker-mutator/instrumenter');
  const [never, ignore] = [() => false, () => {}];
  const silent = {
    ...{ trace: ignore, debug: ignore, info: ignore, warn: ignore, error: ignore, fatal: ignore },
    ...{ isTraceEnabled: never, isDebugEnabled: never, isInfoEnabled: never },
    ...{ isWarnEnabled: never, isErrorEnabled: never, isFatalEnabled: never },
  };
  const options = { plugins: null, excludedMutations: [], ignorers: [] };
  return (await new Instrumenter(silent).instrument([{ name, content, mutate: true }], options)).mutants;
}

async function mutantsIn(file: string, before: string, text: string): Promise<Mutant[]> {
  const added = addedLines(before, text);
  const lineStarts = [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const offsetOf = ({ line, column }: { line: number; column: number }) => (lineStarts[line] ?? 0) + column;
  const seen = new Map<string, number>();

  return (await proposals(file, text))
    .filter(({ location }) => added.has(location.start.line))
    .map(({ location, replacement, mutatorName }) => {
      const [start, end] = [offsetOf(location.start), offsetOf(location.end)];
      const change = `${file}: ${quote(text.slice(start, end))} → ${quote(replacement)}`;
      const count = (seen.get(change) ?? 0) + 1;
      seen.set(change, count);
      const isStatement = mutatorName === 'BlockStatement' || /^(case|default|for)\b/.test(text.slice(start, end));
      return {
        name: count === 1 ? change : `${change} (${count})`,
        file,
        line: location.start.line + 1,
        start,
        end,
        isText: mutatorName === 'StringLiteral',
        // Without brackets, a new operator could bind its neighbours differently.
        replacement: isStatement ? replacement : `(${replacement})`,
      };
    });
}

/** The mutants that begin on a line of src/ that `after` has added. */
export async function mutantsOf(before: Tree, after: Tree): Promise<Mutant[]> {
  const files = changedPaths(before, after).filter((path) => /^src\/.*\.ts$/.test(path) && after.has(path));
  const found = files.map((file) => mutantsIn(file, before.get(file) ?? '', after.get(file) ?? ''));
  return (await Promise.all(found)).flat();
}

export function overlap(a: Mutant, b: Mutant): boolean {
  return a.file === b.file && a.start < b.end && b.start < a.end;
}

/** The mutants must not overlap. */
export function withMutants(service: Tree, mutants: Mutant[]): Tree {
  const mutated = new Map(service);
  for (const { file, start, end, replacement } of mutants.toSorted((a, b) => b.start - a.start)) {
    const text = mutated.get(file) ?? '';
    mutated.set(file, text.slice(0, start) + replacement + text.slice(end));
  }
  return mutated;
}
