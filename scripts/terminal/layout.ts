import { stripVTControlCharacters } from 'node:util';
import { wrapAnsi } from 'fast-wrap-ansi';
import type { View } from './view.ts';

export function widthOf(text: string): number {
  return stripVTControlCharacters(text).length;
}

export function indent(text: string, prefix: string): string {
  return text.replace(/^(?=.)/gm, prefix);
}

/** Wraps at spaces. `first` starts the first line, and the others are indented to match. */
export function wrap(text: string, width: number, first = ''): string {
  const room = Math.max(10, width - widthOf(first));
  const wrapped = text
    .split('\n')
    .map((line) => (widthOf(line) > room ? wrapAnsi(line, room) : line))
    .join('\n');
  return first + indent(wrapped, ' '.repeat(widthOf(first))).trimStart();
}

/** `left` and `right` at the two ends of a line, or on two lines if they do not fit. */
export function spread(left: string, right: string, width: number): string {
  if (right === '') return left;
  const gap = width - widthOf(left) - widthOf(right);
  return gap >= 2
    ? left + ' '.repeat(gap) + right
    : `${left}\n${' '.repeat(Math.max(0, width - widthOf(right)))}${right}`;
}

export function cut(text: string, width: number): string {
  return text.length > width ? `${text.slice(0, width - 1)}…` : text;
}

export function bar({ paint }: View, done: number, total: number, width: number): string {
  const filled = Math.round((width * done) / Math.max(1, total));
  return paint.green('█'.repeat(filled)) + paint.dim('░'.repeat(width - filled));
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

/** The first few, and how many more there are. */
export function someOf(items: string[], most: number): string {
  return items.slice(0, most).join(', ') + (items.length > most ? ` and ${items.length - most} more` : '');
}

/** Joins the blocks that are there, with a blank line between them. */
export function blocks(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

/** Labelled lines, such as the commands to try next. They are never wrapped, so that they can be copied. */
export function labelled({ paint }: View, rows: [label: string, text: string | undefined][]): string {
  return rows.flatMap(([label, text]) => (text ? [paint.dim(label.padEnd(10)) + text] : [])).join('\n');
}
