// The loop's screen: progress above, a page that scrolls, and the keys below.
import { stripVTControlCharacters } from 'node:util';
import { wrapAnsi } from 'fast-wrap-ansi';
import { type Course, partsOf } from '../../course/course.ts';
import type { SessionState } from '../../engine/session.ts';
import { count, widthOf, wrap } from '../layout.ts';
import { renderBar, type StandingOf } from '../progress.ts';
import type { View } from '../view.ts';
import type { KeyHelp } from './keys.ts';

export interface Frame {
  course: Course;
  state: SessionState;
  standingOf: StandingOf;
  page: string;
  /** The first line of the page to show, or a text whose line must be in sight. */
  scroll: number | string;
  /** A line of news, or a question. */
  message?: string;
  /** What to do next. */
  guidance?: string;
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

function statusItems({ task, checking, verdict, types, regressions }: SessionState, { paint }: View): string[] {
  const checks = verdict?.result.checks ?? [];
  const outcomes = {
    passed: paint.green('✓ passes'),
    failed: paint.red(`✗ ${checks.filter(({ status }) => status === 'passed').length} of ${checks.length} pass`),
    error: paint.red('✗ does not run'),
  };
  const latest = verdict ? outcomes[verdict.result.status] + paint.dim(` (run ${verdict.run})`) : 'not checked';
  const outcome = checking ? paint.yellow('checking…') : latest;
  const typeStatus = types?.errors.length
    ? paint.yellow(count(types.errors.length, 'type error'))
    : types && paint.dim(types.notChecked ? 'types not checked' : 'types ok');
  const broken = regressions.map(({ id }) => id);
  return [
    `${paint.bold(`Task ${task.id}`)}  ${outcome}`,
    typeStatus,
    broken.length > 0 && paint.red.bold(`this broke ${broken.slice(0, 5).join(', ')}${broken.length > 5 ? ', …' : ''}`),
  ].filter((item) => typeof item === 'string');
}

/** Notes that come and go are set into a rule, where they cannot push the page up and down. */
function rule(notes: (string | false)[], { paint, width }: View): string {
  const text = notes.filter(Boolean).join('  ·  ');
  return paint.dim(text ? `  ${text}`.padStart(width, '─') : '─'.repeat(width));
}

/** Code that is too wide is broken between words. */
function rowsOf(line: string, columns: number, { paint }: View): string[] {
  if (widthOf(line) <= columns) return [line];
  const bare = stripVTControlCharacters(line);
  const margin = ' '.repeat(Math.min(bare.search(/\S|$/), Math.floor(columns / 4)));
  const pieces = wrapAnsi(line.replace(margin, ''), Math.max(1, columns - margin.length - 4), {
    hard: true,
    trim: false,
  });
  return pieces.split('\n').map((text, index) => margin + (index > 0 ? paint.dim('  ↪ ') : '') + text);
}

/** Exactly `rows` lines, and where the page ended up scrolled to. */
export function renderFrame(
  frame: Frame,
  view: View,
  { columns, rows }: { columns: number; rows: number },
): { lines: string[]; scroll: number; pageRows: number } {
  const { course, state, standingOf, message, guidance } = frame;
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
  const footer = [
    ...(message ? paint.yellow(wrap(message, width)).split('\n') : []),
    ...(guidance ? wrap(guidance, width).split('\n') : []),
    ...keys,
  ];

  const page = frame.page.split('\n').flatMap((line) => rowsOf(line, columns, view));
  const pageRows = Math.max(1, rows - header.length - footer.length - 2);
  const { scroll: target } = frame;
  const wanted =
    typeof target === 'number' ? target : page.findIndex((text) => text.includes(target)) - Math.floor(pageRows / 2);
  const scroll = Math.max(0, Math.min(wanted, page.length - pageRows));
  const visible = Array.from({ length: pageRows }, (_line, index) => page[scroll + index] ?? '');
  const below = page.length - scroll - pageRows;

  const top = rule(
    [state.rechecking && 'rechecking earlier tasks…', state.polling && 'polling', scroll > 0 && `↑ ${scroll} more`],
    view,
  );
  const bottom = rule([below > 0 && `↓ ${below} more: space or ↓`], view);
  const lines = [...header, top, ...visible, bottom, ...footer];
  return { lines: lines.slice(0, rows), scroll, pageRows };
}
