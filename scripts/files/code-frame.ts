import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readText } from './text.ts';

/** A place in a workspace. Lines and columns count from 1. */
export interface Place {
  file: string;
  line: number;
  column?: number;
}

/** What is left for code on a screen of 80 columns. */
const ROW_WIDTH = 64;
const MOST_ROWS = 3;
const CONTINUED = '    ';

/** The marked line, with its caret. A long one goes on in further rows, because the mistake may be anywhere in it. */
function markedRows(code: string, column: number | undefined): string[] {
  const pieces = [
    ...code.matchAll(new RegExp(`.{1,${ROW_WIDTH}}$|.{${ROW_WIDTH / 2},${ROW_WIDTH - 1}}[ (]|.{${ROW_WIDTH}}`, 'gs')),
  ];
  const marked = pieces.findLast(({ index }) => index < (column ?? 1));
  const first = Math.max(0, (marked ? pieces.indexOf(marked) : 0) - MOST_ROWS + 1);
  const rows = pieces.slice(first, first + MOST_ROWS).flatMap((piece) => {
    const margin = piece.index > 0 ? CONTINUED : '';
    const caret = piece === marked && column ? [`${margin}${' '.repeat(column - 1 - piece.index)}^`] : [];
    return [margin + piece[0], ...caret];
  });
  return rows.length > 0 ? rows : [''];
}

/** `file:line`, then that line among its neighbours. Every line of the frame is indented, which keeps it unwrapped. */
export function codeFrame(root: string, { file, line, column }: Place): string {
  const heading = `  ${file}:${line}${column ? `:${column}` : ''}`;
  if (!existsSync(join(root, file))) return heading;

  const lines = readText(join(root, file)).trimEnd().split('\n');
  const width = String(line + 1).length;
  const frame = [heading];
  for (let number = Math.max(1, line - 1); number <= Math.min(lines.length, line + 1); number++) {
    const code = (lines[number - 1] ?? '').replaceAll('\t', ' ');
    const [text, ...more] = number === line ? markedRows(code, column) : [code.slice(0, 160)];
    frame.push(`  ${number === line ? '>' : ' '} ${String(number).padStart(width)} | ${text}`.trimEnd());
    for (const row of more) frame.push(`    ${' '.repeat(width)} | ${row}`.trimEnd());
  }
  return frame.join('\n');
}
