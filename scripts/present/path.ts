// A request's path as lines of text, for the terminal, for feedback files and for plain Vitest.
import type { Act, Call, Mounted, RequestPath, Statement, Step } from '../engine/trace.ts';
import type { Place } from '../files/code-frame.ts';

/** A path of this many steps is shown whole. */
const FEW_STEPS = 3;
const MOST = { calls: 3, routes: 6, statements: 2, sqlLines: 3, codeLines: 3 };

export interface Layout {
  width: number;
  /** Nothing is folded or cut short. */
  isWhole?: boolean;
  /** Text that is shown beside the path. A line of code that it names is not repeated. */
  beside?: string;
}

export function placeText(place: Place | undefined): string {
  return place ? `${place.file}:${place.line}` : '';
}

function widest(texts: string[]): number {
  return Math.max(0, ...texts.map(({ length }) => length));
}

function cut(text: string, width: number): string {
  return text.length > width ? `${text.slice(0, Math.max(1, width - 1))}…` : text;
}

/** Breaks a long line after a comma, a space or a bracket where it can. The later pieces are indented. */
function broken(text: string, width: number): string[] {
  const room = Math.max(20, width - 2);
  const pieces = text
    .replace(/\s*\n\s*/g, ' ')
    .match(new RegExp(`.{1,${room}}$|.{${room >> 1},${room - 1}}[, (]|.{${room}}`, 'g'));
  return (pieces ?? []).map((piece, index) => (index > 0 ? '  ' : '') + piece.trimEnd());
}

export function statementText({ sql, parameters, outcome = 'never finished' }: Statement): string {
  return `${sql}${parameters === '[]' ? '' : `  with ${parameters}`} → ${outcome}`;
}

export function outcomeText({ outcome, value, isUnawaited }: Call): string {
  const words = { returned: value, threw: `threw ${value}`, unfinished: 'never finished' }[outcome];
  return `${isUnawaited ? '(not awaited) ' : ''}${words}`;
}

export function callLines(call: Call, { width, isWhole }: Layout): string[] {
  const sqlOf = (statement: Statement) =>
    broken(`SQL ${statementText(statement)}`, width - 2).map((line) => `  ${line}`);
  if (isWhole) {
    const start = `${call.name}(${call.args.join(', ')})`;
    const end = broken(`→ ${outcomeText(call)}`, width - 2).map((line) => `  ${line}`);
    return [...broken(start, width), ...call.sql.flatMap(sqlOf), ...end];
  }

  const brief = (text: string) => text.replace(/([\da-f]{8})-[\da-f-]{27}/g, '$1…').replace(/\s*\n\s*/g, ' ');
  const outcome = brief(outcomeText(call));
  const room = width - call.name.length - 5;
  const args = cut(brief(call.args.join(', ')), Math.max(room - outcome.length, Math.floor(room * 0.6)));
  const sql = call.sql.slice(-MOST.statements).flatMap((statement) => {
    const lines = sqlOf({ ...statement, parameters: cut(brief(statement.parameters), 40) });
    return lines.length > MOST.sqlLines ? [...lines.slice(0, MOST.sqlLines - 2), '    …', ...lines.slice(-1)] : lines;
  });
  return [cut(`${call.name}(${args}) → ${outcome}`, width), ...sql];
}

/** Consecutive steps that have nothing to tell become one entry. */
export function folded(steps: Step[]): ({ number: number; step: Step } | { names: string[] })[] {
  const entries: ReturnType<typeof folded> = [];
  for (const [index, step] of steps.entries()) {
    const last = entries.at(-1);
    const hasMinorNeighbour = steps[index - 1]?.isMinor || steps[index + 1]?.isMinor;
    if (steps.length <= FEW_STEPS || !step.isMinor || !hasMinorNeighbour) entries.push({ number: index + 1, step });
    else if (last && 'names' in last) last.names.push(step.name);
    else entries.push({ names: [step.name] });
  }
  return entries;
}

/** Where a step did something, and the code there. */
function actLines({ place, code = '', before = [] }: Act, { width, beside = '' }: Layout): string[] {
  const where = placeText(place);
  if (!place || new RegExp(`^  ${where.replace(/\W/g, '\\$&')}\\b`, 'm').test(beside)) return [];
  const line = code.trim();
  // A failure that points at a line has found the place already.
  const context = /^( {2}> |Also look at )/m.test(beside) ? [] : before;
  if (context.length === 0 && where.length + line.length + 5 <= width) return [`at ${where}  ${line}`];
  const rows = (text: string, mark: string) =>
    broken(text, width - 2)
      .slice(0, MOST.codeLines)
      .map((piece, index) => `${index === 0 ? mark : ' '} ${piece}`);
  return [`at ${where}`, ...context.flatMap((text) => rows(text, ' ')), ...rows(line, context.length > 0 ? '>' : ' ')];
}

function detailsOf({ calls, acts, isMinor }: Step, layout: Layout): string[] {
  const { isWhole } = layout;
  const shown = isWhole ? calls : calls.slice(-MOST.calls);
  const withSql = (call: Call) => (isWhole || call === calls.at(-1) ? call : { ...call, sql: [] });
  const isTelling = (act: Act) => isWhole || !(isMinor || act.isMinor);
  return [
    ...(shown.length < calls.length ? [`… ${calls.length - shown.length} earlier calls`] : []),
    ...shown.flatMap((call) => callLines(withSql(call), layout)),
    ...acts.filter(isTelling).flatMap((act) => actLines(act, layout)),
  ];
}

/** Routes that are declared at one place, as those of a supplied router are, share a line. */
function routeLines(routes: Mounted[], { width, isWhole }: Layout): string[] {
  const places = [...new Set(routes.map(({ place }) => placeText(place)))];
  const listed = isWhole ? places : places.slice(0, MOST.routes);
  const column = widest(listed) + 2;
  const lines = listed.flatMap((place) => {
    const names = routes.filter((route) => placeText(route.place) === place).map(({ name }) => name);
    return (isWhole ? names : [names.join(', ')]).map((text) => cut(`      ${place.padEnd(column)}${text}`, width));
  });
  const unlisted = routes.filter(({ place }) => !listed.includes(placeText(place))).length;
  return [
    routes.length > 0 ? ' -  No route matches. The app has these:' : ' -  The app has no routes.',
    ...lines,
    ...(unlisted > 0 ? [`      … and ${unlisted} more`] : []),
  ];
}

export function pathLines({ steps, notReached, routes }: RequestPath, layout: Layout): string[] {
  const { width, isWhole } = layout;
  const entries = isWhole ? steps.map((step, index) => ({ number: index + 1, step })) : folded(steps);

  /** Names and places stand in columns if that leaves room for a few words. Longer ones go on the next line. */
  function table(rows: Mounted[]): (mark: string, row: Mounted, end: string) => string[] {
    const names = widest(rows.map(({ name }) => name));
    const places = widest(rows.map(({ place }) => placeText(place)));
    const hasRoom = names + places + 21 <= width;
    return (mark, { name, place }, end) => {
      const start = `${mark.padStart(2)}  ${name.padEnd(hasRoom ? names : 0)}  ${placeText(place).padEnd(hasRoom ? places : 0)}`;
      const whole = `${hasRoom ? start : start.trimEnd()}  ${end}`;
      return whole.length <= width ? [whole] : [start.trimEnd(), `      ${end}`];
    };
  }

  const didOf = ({ acts }: Step) => acts.map(({ text }) => text).join(', then ');
  const shown = entries.flatMap((entry) => ('step' in entry ? [entry.step] : []));
  const row = table([...shown, ...notReached]);
  return [
    ...entries.flatMap((entry) =>
      'names' in entry
        ? [cut(` ⋮  ${entry.names.length} passed it on: ${entry.names.join(', ')}`, width)]
        : [
            ...row(String(entry.number), entry.step, didOf(entry.step)),
            ...detailsOf(entry.step, { ...layout, width: width - 6 }).map((line) => `      ${line}`),
          ],
    ),
    ...notReached.flatMap((mounted) => row('-', mounted, 'not reached')),
    ...(routes ? routeLines(routes, layout) : []),
  ];
}
