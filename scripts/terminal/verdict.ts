import type { Task } from '../course/course.ts';
import type { Exchange } from '../engine/protocol.ts';
import { type CheckResult, shownFailure, type TaskResult } from '../engine/result.ts';
import { exchangeLines } from '../http-file/show.ts';
import { quote } from '../system/spelling.ts';
import { blocks, cut, indent, labelled, spread, wrap } from './layout.ts';
import { labCommand, plain, type View } from './view.ts';

const MOST_OUTPUT_LINES = 8;
const LONGEST_CURL_BODY = 400;

/** The same request against `lab serve`. */
export function curlFor({ request }: Exchange, platform: NodeJS.Platform, port = 3000): string | undefined {
  const { method, path, headers, body } = request;
  const text = body?.replace(/\s*\n\s*/g, ' ');
  if (text && (text.length > LONGEST_CURL_BODY || plain(text) !== text)) return undefined;
  const words = [
    ...(method === 'GET' ? [] : ['-X', method]),
    `localhost:${port}${path}`,
    ...Object.entries(headers).flatMap(([name, value]) => ['-H', `${name}: ${value}`]),
    ...(text === undefined ? [] : [text.startsWith('@') ? '--data-raw' : '-d', text]),
  ];
  return [platform === 'win32' ? 'curl.exe' : 'curl', '-i', ...words.map((word) => quote(word, platform))].join(' ');
}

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
  const shown = lines.slice(0, MOST_OUTPUT_LINES).map((line) => view.paint.dim('│ ') + cut(line, view.width - 6));
  const more = lines.length - shown.length;
  return [...shown, ...(more > 0 ? [view.paint.dim(`│ … and ${more} more lines, which --json has`)] : [])].join('\n');
}

function renderFailure(check: CheckResult, view: View): string {
  const width = view.width - 4;
  const exchange = check.exchange && view.paint.dim(plain(exchangeLines(check.exchange, width - 2).join('\n')));
  return indent(blocks(renderMessage(check.message ?? '', view, width), exchange), '    ');
}

function tally({ status, checks }: TaskResult, { paint }: View): string {
  if (status === 'error') return paint.red('could not be checked');
  const text = `${checks.filter((check) => check.status === 'passed').length} of ${checks.length} checks pass`;
  return status === 'passed' ? paint.green(text) : paint.red(text);
}

/** Every check as a line, and the first failure in full. */
export function renderChecks(result: TaskResult, view: View): string {
  const { paint } = view;
  const marks = { passed: paint.green('✓'), failed: paint.red('✗'), skipped: paint.dim('-') };
  const first = shownFailure(result);
  const rows = result.checks
    .filter(({ status }) => status !== 'skipped')
    .map((check) => {
      const output = check.output ? `\n${indent(renderOutput(check.output, view), '    ')}` : '';
      const row = wrap(plain(check.name), view.width, `  ${marks[check.status]} `) + output;
      return check === first ? `${row}\n\n${renderFailure(check, view)}\n` : row;
    });
  const heading = spread(paint.bold(`Task ${result.id}  ${result.title}`), tally(result, view), view.width);
  return blocks(heading, rows.join('\n').trimEnd());
}

/** What to do about a failure. `stuck` is how to get a hint. */
export function renderWayOn(
  task: Task,
  result: TaskResult,
  seed: number,
  view: View,
  stuck = labCommand(view, `hint ${task.id}`),
): string {
  const exchange = shownFailure(result)?.exchange;
  // The message of an error names the file, and it need not be one of the task's.
  const files = result.status === 'error' ? [] : task.files;
  const rows = labelled(view, [
    ['Try it', exchange && curlFor(exchange, view.platform)],
    ...files.map((file, index): [string, string] => [index === 0 ? 'Edit' : '', view.toEdit(file)]),
  ]);
  const last = spread(labelled(view, [['Stuck?', stuck]]), view.paint.dim(`seed ${seed}`), view.width - 4);
  return indent([rows, last].filter(Boolean).join('\n'), '    ');
}

/** One task of many, as a line. */
export function renderSummaryLine(result: TaskResult, view: View): string {
  const mark = result.status === 'passed' ? view.paint.green('✓') : view.paint.red('✗');
  const right = tally(result, view);
  return spread(`${mark} ${result.id.padEnd(5)}${cut(result.title, view.width - 31)}`, right, view.width);
}
