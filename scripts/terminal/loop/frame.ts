// The loop's screen: progress above, a page that scrolls, and the keys below.
import wrapAnsi from 'wrap-ansi';
import { type Course, partsOf } from '../../course/course.ts';
import type { SessionState } from '../../engine/session.ts';
import { count, spread, widthOf, wrap } from '../layout.ts';
import { renderBar, type StandingOf } from '../progress.ts';
import type { View } from '../view.ts';

export type KeyHelp = [key: string, does: string];

export interface Frame {
  course: Course;
  state: SessionState;
  standingOf: StandingOf;
  page: string;
  /** The first line of the page to show, or a text whose line must be in sight. */
  scroll: number | string;
  /** A line of news, or a question. */
  message?: string;
  keys: KeyHelp[];
}

/** Joins items into as few lines as hold them, and never breaks one. */
function flow(items: string[], width: number, gap: string): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const joined = `${lines.at(-1)}${gap}${item}`;
    if (lines.length > 0 && widthOf(joined) <= width) lines[lines.length - 1] = joined;
    else lines.push(item);
  }
  return lines;
}

function statusItems(
  { task, checking, verdict, typeProblems, rechecking, regressions, polling }: SessionState,
  { paint }: View,
): string[] {
  const checks = verdict?.result.checks ?? [];
  const outcomes = {
    passed: paint.green('✓ passes'),
    failed: paint.red(`✗ ${checks.filter(({ status }) => status === 'passed').length} of ${checks.length} pass`),
    error: paint.red('✗ does not run'),
  };
  const outcome =
    checking || !verdict
      ? paint.yellow('checking…')
      : outcomes[verdict.result.status] + paint.dim(` (run ${verdict.run})`);
  const types = typeProblems?.length
    ? paint.yellow(count(typeProblems.length, 'type error'))
    : typeProblems && paint.dim('types ok');
  const broken = regressions.map(({ id }) => id);
  return [
    `${paint.bold(`Task ${task.id}`)}  ${outcome}`,
    types,
    broken.length > 0 && paint.red.bold(`this broke ${broken.slice(0, 5).join(', ')}${broken.length > 5 ? ', …' : ''}`),
    rechecking && paint.dim('rechecking earlier tasks…'),
    polling && paint.dim('polling'),
  ].filter((item) => typeof item === 'string');
}

function rule(note: string, { paint, width }: View): string {
  return paint.dim(note ? spread('─'.repeat(Math.max(0, width - note.length - 2)), note, width) : '─'.repeat(width));
}

/** Exactly `rows` lines, and where the page ended up scrolled to. */
export function renderFrame(
  frame: Frame,
  view: View,
  { columns, rows }: { columns: number; rows: number },
): { lines: string[]; scroll: number; pageRows: number } {
  const { course, state, standingOf, message } = frame;
  const { paint, width } = view;
  const part = partsOf(course).find(({ tasks }) => tasks.includes(state.task));
  const header = [
    ...(part ? [renderBar(part, standingOf, view)] : []),
    ...flow(statusItems(state, view), width, paint.dim('  ·  ')),
  ];
  const keys = flow(
    frame.keys.map(([key, does]) => `${paint.bold.cyan(key)} ${does}`),
    width,
    '  ',
  );
  const footer = [...(message ? paint.yellow(wrap(message, width)).split('\n') : []), ...keys];

  const page = frame.page
    .split('\n')
    .flatMap((line) =>
      widthOf(line) > columns
        ? wrapAnsi(line, columns, { hard: true, wordWrap: false, trim: false }).split('\n')
        : line,
    );
  const pageRows = Math.max(1, rows - header.length - footer.length - 2);
  const { scroll: target } = frame;
  const wanted =
    typeof target === 'number' ? target : page.findIndex((line) => line.includes(target)) - Math.floor(pageRows / 2);
  const scroll = Math.max(0, Math.min(wanted, page.length - pageRows));
  const visible = Array.from({ length: pageRows }, (_line, row) => page[scroll + row] ?? '');
  const below = page.length - scroll - pageRows;

  const lines = [
    ...header,
    rule(scroll > 0 ? `↑ ${scroll} more` : '', view),
    ...visible,
    rule(below > 0 ? `↓ ${below} more: space or ↓` : '', view),
    ...footer,
  ];
  return { lines: lines.slice(0, rows), scroll, pageRows };
}
