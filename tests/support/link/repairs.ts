// A parser reports where it gave up, which can be far below the slip. So small repairs are tried, and one that makes the
// file parse shows where the slip is.
import { transform } from 'esbuild';

const MOST_TRIES = 12;
const CLOSERS: Record<string, string> = { '{': '}', '(': ')', '[': ']' };

interface Repair {
  line: number;
  advice: string;
  repaired: string[];
}

interface Row {
  /** With no comment, no indentation and nothing inside its strings. */
  code: string;
  index: number;
  indent: number;
}

function rowsOf(lines: string[]): Row[] {
  return lines
    .map((text, index) => ({
      code: text.replace(/(['"`])(?:\\.|(?!\1)[^\\])*\1|\/\/.*|^\s*\/?\*.*/g, '$1$1').trim(),
      index,
      indent: text.search(/\S/),
    }))
    .filter(({ code }) => code !== '');
}

/** What would close the brackets that a line leaves open. */
function closersFor({ code }: Row): string {
  const open: string[] = [];
  for (const character of code) {
    const closer = CLOSERS[character];
    if (closer) open.unshift(closer);
    else if (character === open[0]) open.shift();
  }
  return open.join('');
}

/** Blocks whose indented lines end with no closing bracket. */
function unclosedBlocks(lines: string[], rows: Row[]): Repair[] {
  return rows.flatMap((row, position) => {
    const closers = closersFor(row);
    const rest = rows.slice(position + 1);
    if (!closers || !rest[0] || rest[0].indent <= row.indent) return [];
    const after = rest.find(({ indent }) => indent <= row.indent);
    if (after?.indent === row.indent && /^[})\]]/.test(after.code)) return [];
    const last = rest.findLast(({ index }) => !after || index < after.index) ?? row;
    const advice = `What line ${row.index + 1} opens is never closed. By the indentation, \`${closers}\` is missing after line ${last.index + 1}.`;
    return { line: row.index + 1, advice, repaired: lines.toSpliced(last.index + 1, 0, closers) };
  });
}

/** Lines of closing brackets that are indented like the finished line before them, or less than the line after them. */
function spareClosers(lines: string[], rows: Row[]): Repair[] {
  return rows.flatMap(({ code, index, indent }, position) => {
    const [before, after] = [rows[position - 1], rows[position + 1]];
    const isSpare = (before?.indent === indent && !closersFor(before)) || (after && after.indent > indent);
    if (!/^[})\]]+[;,]?$/.test(code) || !isSpare) return [];
    const advice = `The file parses without the \`${code}\` on line ${index + 1}.`;
    return { line: index + 1, advice, repaired: lines.toSpliced(index, 1) };
  });
}

/** The parser notices what is missing at the end of a line only when it reads the next one. */
function unfinishedLine(lines: string[], rows: Row[], line: number): Repair[] {
  const before = rows.findLast(({ index }) => index < line - 1);
  if (!before) return [];
  return [',', ')'].map((missing) => ({
    line: before.index + 1,
    advice: `The file parses with a \`${missing}\` at the end of line ${before.index + 1}.`,
    repaired: lines.with(before.index, (lines[before.index] ?? '').replace(/;?\s*$/, missing)),
  }));
}

function parses(lines: string[]): Promise<boolean> {
  return transform(lines.join('\n'), { loader: 'ts', logLevel: 'silent' }).then(
    () => true,
    () => false,
  );
}

/** A change of one line that makes a text parse, for a text in which the parser gave up at `line`. */
export async function findRepair(text: string, line: number): Promise<{ line: number; advice: string } | undefined> {
  const lines = text.split('\n');
  if (await parses(lines)) return undefined;
  const rows = rowsOf(lines);
  const repairs = [...unclosedBlocks(lines, rows), ...spareClosers(lines, rows), ...unfinishedLine(lines, rows, line)];
  for (const repair of repairs.filter((each) => each.line <= line).slice(-MOST_TRIES))
    if (await parses(repair.repaired)) return repair;
  return undefined;
}
