import type { Task } from '../course/course.ts';
import { type CheckResult, shownFailure, type TaskResult } from '../engine/result.ts';
import { curlFor, evidenceLines, messageAndCause } from '../present/failure.ts';
import { blocks, cut, indent, labelled, spread, widthOf, wrap } from './layout.ts';
import { labCommand, plain, type View } from './view.ts';

const MOST_OUTPUT_LINES = 8;
/** A line of a printed stack that is in Node, in a library or in the checks. */
const FOREIGN_FRAME = /^\s+at .*(node:|[\\/](node_modules|tests[\\/]support)[\\/])/;
/** A failure and the list of checks share this many lines. If they would need more, the list is folded. */
const MOST_LINES = 22;

/** Sentences are wrapped. Indented lines are code, and stay as they are. */
export function renderMessage(message: string, view: View, width: number): string {
  const { paint } = view;
  const line = (text: string) => {
    if (/^ {2}[^\s:>|][^:|]*:\d+(:\d+)?$/.test(text)) return paint.underline(view.path(text.trim()));
    if (/^ {2}(Expected|Found) /.test(text)) return wrap(text.slice(12), width, paint.dim(text.slice(0, 12)));
    if (text.startsWith('  ')) return (text.startsWith('  >') ? paint.bold : paint.dim)(cut(text.slice(2), width));
    return wrap(paint.level > 0 ? text.replace(/`([^`]+)`/g, (_all, code) => paint.cyan(code)) : text, width);
  };
  return plain(message).split('\n').map(line).join('\n');
}

function renderOutput(output: string, view: View): string {
  const lines = plain(output).split('\n');
  const own = lines.filter((line) => !FOREIGN_FRAME.test(line));
  const shown = own.slice(0, MOST_OUTPUT_LINES).map((line) => view.paint.dim('│ ') + cut(line, view.width - 6));
  const more = lines.length - shown.length;
  return [...shown, ...(more > 0 ? [view.paint.dim(`│ … and ${more} more lines, which \`explain\` shows`)] : [])].join(
    '\n',
  );
}

function renderFailure(check: CheckResult, view: View): string {
  const width = view.width - 4;
  const [message, cause] = messageAndCause(check);
  const evidence = plain(evidenceLines(check, width - 2).join('\n')).replace(/^[<>].*/gm, (line) =>
    view.paint.dim(line),
  );
  return indent(
    blocks(renderMessage(message, view, width), evidence, cause && renderMessage(cause, view, width)),
    '    ',
  );
}

function tally({ status, checks }: TaskResult, { paint }: View): string {
  if (status === 'error') return paint.red('could not be checked');
  const text = `${checks.filter((check) => check.status === 'passed').length} of ${checks.length} checks pass`;
  return status === 'passed' ? paint.green(text) : paint.red(text);
}

/** The checks as lines, and the most basic failure in full. In a long list, the failure leaves no room for the others. */
export function renderChecks(result: TaskResult, view: View): string {
  const { paint } = view;
  const marks = { passed: paint.green('✓'), failed: paint.red('✗'), skipped: paint.dim('-') };
  const first = shownFailure(result);
  const ran = result.checks.filter(({ status }) => status !== 'skipped');
  const rowOf = (check: CheckResult) => {
    const output = check.output ? `\n${indent(renderOutput(check.output, view), '    ')}` : '';
    const row = wrap(plain(check.name), view.width, `  ${marks[check.status]} `) + output;
    return check === first ? `${row}\n\n${renderFailure(check, view)}\n` : row;
  };
  const all = ran.map(rowOf);
  const isFolded = first && ran.length > 2 && all.join('\n').split('\n').length > MOST_LINES;
  const rows = isFolded ? [rowOf(first)] : all;
  const others = isFolded ? ran.filter((check) => check.status === 'failed' && check !== first) : [];
  const [next] = others;
  if (next) {
    const more = others.length > 1 ? paint.dim(`, and ${others.length - 1} more`) : '';
    rows.push(`  ${marks.failed} ${cut(plain(next.name), view.width - 4 - widthOf(more))}${more}`);
  }
  const heading = spread(paint.bold(`Task ${result.id}  ${result.title}`), tally(result, view), view.width);
  return blocks(heading, rows.join('\n').trimEnd());
}

/** What to do about a failure. `keys` says what to press in the loop, in place of a command. */
export function renderWayOn(
  task: Task,
  result: TaskResult,
  seed: number,
  view: View,
  keys: { explain?: string; hint?: string } = {},
): string {
  const exchange = shownFailure(result)?.exchange;
  // The message of an error names the file, and it need not be one of the task's.
  const files = result.status === 'error' ? [] : task.files;
  const rows = labelled(view, [
    ['In full', result.status === 'error' ? undefined : (keys.explain ?? labCommand(view, `explain ${task.id}`))],
    ['Try it', exchange && (curlFor(exchange, view.platform) ?? labCommand(view, `try ${task.id}`))],
    ...files.map((file, index): [string, string] => [index === 0 ? 'Edit' : '', view.toEdit(file)]),
  ]);
  const stuck = keys.hint ?? labCommand(view, `hint ${task.id}`);
  const last = spread(labelled(view, [['Stuck?', stuck]]), view.paint.dim(`seed ${seed}`), view.width - 4);
  return indent([rows, last].filter(Boolean).join('\n'), '    ');
}

/** One task of many, as a line. */
export function renderSummaryLine(result: TaskResult, view: View): string {
  const mark = result.status === 'passed' ? view.paint.green('✓') : view.paint.red('✗');
  const right = tally(result, view);
  return spread(`${mark} ${result.id.padEnd(5)}${cut(result.title, view.width - 31)}`, right, view.width);
}
