import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readText } from './text.ts';

/** A place in a workspace. Lines and columns count from 1. */
export interface Place {
  file: string;
  line: number;
  column?: number;
}

/** `file:line`, then that line among its neighbours. Every line of the frame is indented, which keeps it unwrapped. */
export function codeFrame(root: string, { file, line, column }: Place): string {
  const heading = `  ${file}:${line}${column ? `:${column}` : ''}`;
  if (!existsSync(join(root, file))) return heading;

  const lines = readText(join(root, file)).trimEnd().split('\n');
  const width = String(line + 1).length;
  // Far along a line, the view moves right, so that the place stays on a narrow screen.
  const hidden = column && column > 48 ? column - 32 : 0;
  const frame = [heading];
  for (let number = Math.max(1, line - 1); number <= Math.min(lines.length, line + 1); number++) {
    const rest = (lines[number - 1] ?? '').replaceAll('\t', ' ').slice(hidden, hidden + 160);
    const text = hidden > 0 && rest ? `…${rest.slice(1)}` : rest;
    frame.push(`  ${number === line ? '>' : ' '} ${String(number).padStart(width)} | ${text}`.trimEnd());
    if (number === line && column) frame.push(`    ${' '.repeat(width)} | ${' '.repeat(column - hidden - 1)}^`);
  }
  return frame.join('\n');
}
