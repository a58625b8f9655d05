// What the SQL of one call of `SqlCourseRepository` shows to be wrong.

import { isRecord, lines, show } from '../failure.ts';
import { linesOf } from '../trace/authorship.ts';
import type { CallNote } from '../trace/record.ts';
import { framed } from '../trace/sentences.ts';

type Statement = CallNote['sql'][number];

const EXECUTE = 'Kysely runs a query only when `execute()` or `executeTakeFirst()` is called on it.';
const FILES = ['src/courses/sql-search.ts', 'src/courses/sql-repository.ts'];

/** The statement that each method is there for, and the columns that its `where` must test. */
const DUTIES: Record<string, { verb: string; tests: string[]; versionAt?: number } | undefined> = {
  find: { verb: 'select', tests: ['id'] },
  add: { verb: 'insert', tests: [] },
  replace: { verb: 'update', tests: ['id'], versionAt: 2 },
  setStatus: { verb: 'update', tests: ['id', 'status'] },
  publishDue: { verb: 'update', tests: ['status', 'publish_at'] },
  remove: { verb: 'delete', tests: ['id'], versionAt: 1 },
};

const FILTERS = { search: 'search_text', level: 'level', maxDuration: 'duration_minutes' };
const SORTS: Record<string, string | undefined> = { title: 'sort_key', durationMinutes: 'duration_minutes' };

export const methodOf = ({ name }: CallNote) => name.slice(name.indexOf('.') + 1);

const names = (text: string, word: string) => new RegExp(`\\b${word}\\b`, 'i').test(text);

function clauseOf({ sql }: Statement, keyword: string): string {
  const pattern = new RegExp(`\\b${keyword}\\b([\\s\\S]*?)(\\b(where|order by|limit|returning)\\b|$)`, 'i');
  return pattern.exec(sql)?.[1]?.trim() ?? '';
}

/** The lists of columns are left out, so that the conditions fit on the line. */
function quoting(sentence: string, { sql }: Statement): string {
  const plain = sql.replaceAll('"', '').replace(/\s+/g, ' ');
  const brief = plain.replace(/ set .*?(?= where | returning |$)/i, ' set …').replace(/^select \* from courses/, '…');
  return `${sentence}\n  | ${brief}`;
}

/** A line that adds a clause to a query and does nothing with the new query. It is marked only if the SQL lacks that clause. */
function discarded(method: string, word: string): string | undefined {
  const alone = new RegExp(`^\\s*(if \\(.*?\\) )?\\w+\\.${method}\\(.*\\);?\\s*$`);
  for (const file of FILES) {
    const all = linesOf(file);
    const index = all.findIndex(
      (line, at) =>
        alone.test(line) &&
        names(line, word) &&
        /([;{})]|^|\/\/.*)$/.test((all[at - 1] ?? '').trim()) &&
        !/^\s*\./.test(all[at + 1] ?? ''),
    );
    if (index < 0) continue;
    const sentence = `\`${method}\` gives a new query, and leaves the old one as it was. This line throws the new one away.`;
    return framed(sentence, { file, line: index + 1 });
  }
  return undefined;
}

function lacks(call: CallNote, statement: Statement, clause: 'where' | 'orderBy', column: string): string {
  const verb = clause === 'where' ? 'has no condition on' : 'does not sort by';
  const sentence = `This statement of \`${methodOf(call)}\` ${verb} \`${column}\`:`;
  return lines(quoting(sentence, statement), discarded(clause, column));
}

function slipInOrder(call: CallNote, page: Statement, sort: string): string | undefined {
  const order = clauseOf(page, 'order by');
  const columns = [SORTS[sort.replace('-', '')] ?? [], 'position'].flat();
  const missing = columns.find((column) => !names(order, column));
  if (missing) return lacks(call, page, 'orderBy', missing);

  const terms = order.split(',');
  if (!names(terms[0] ?? '', columns[0] ?? '') && columns.length > 1)
    return quoting(`For the sort ${show(sort)}, \`${columns[0]}\` must come first in the \`order by\`:`, page);
  const turned = terms.find((term) => names(term, 'desc') !== sort.startsWith('-'));
  return (
    turned &&
    quoting(`For the sort ${show(sort)}, \`${turned.replaceAll('"', '').trim()}\` goes in the wrong direction:`, page)
  );
}

function slipInPage(page: Statement, number: number, size: number): string | undefined {
  if (!names(page.sql, 'limit'))
    return lines(quoting('This statement has no `limit`:', page), discarded('limit', 'limit'));
  if (number > 1 && !names(page.sql, 'offset'))
    return lines(quoting('This statement has no `offset`:', page), discarded('offset', 'offset'));
  const offset = /\boffset (\?|\$\d+)$/i.test(page.sql) ? page.parameters.at(-1) : undefined;
  const skipped = (number - 1) * size;
  if (offset === undefined || offset === skipped) return undefined;
  return `Pages count from 1, so page ${number} of size ${size} skips ${skipped} rows. The \`offset\` in the SQL is ${offset}.`;
}

function slipInSearch(call: CallNote): string | undefined {
  const [query] = call.args;
  const page = call.sql.find(({ sql }) => !/\bcount\(/i.test(sql));
  if (!isRecord(query) || !page) return undefined;

  for (const [filter, column] of Object.entries(FILTERS)) {
    const without = call.sql.find((statement) => !names(clauseOf(statement, 'where'), column));
    if (query[filter] !== undefined && without) return lacks(call, without, 'where', column);
  }
  const pattern = /\blike (\?|\$\d+)/i.test(page.sql) && page.parameters.find((each) => typeof each === 'string');
  if (query.level === undefined && typeof pattern === 'string' && !/^%.*%$/s.test(pattern))
    return `The pattern for \`like\` is ${show(pattern)}. To match anywhere in a text, it needs a % at both ends.`;
  const isUnescaped =
    /[%_]/.test(String(query.search)) && (pattern === `%${query.search}%` || !names(page.sql, 'escape'));
  if (typeof pattern === 'string' && isUnescaped)
    return `The pattern for \`like\` is ${show(pattern)}, where % and _ are wildcards. Escape %, _ and the escape character, and name that character with \`escape\`.`;
  if (query.maxDuration !== undefined && /duration_minutes"? (<|>=?|=) /.test(clauseOf(page, 'where')))
    return quoting('`maxDuration` is the longest duration that still matches, and this compares otherwise:', page);
  return slipInOrder(call, page, String(query.sort)) ?? slipInPage(page, Number(query.page), Number(query.pageSize));
}

/** The statement that does a method's work. */
function mainStatementOf(call: CallNote): Statement | undefined {
  const verb = DUTIES[methodOf(call)]?.verb;
  return call.sql.findLast(({ sql }) => verb && sql.trimStart().toLowerCase().startsWith(verb));
}

/** A write gives its rows only if it is asked to. */
export function describeMissingReturning(call: CallNote): string | undefined {
  const statement = mainStatementOf(call);
  if (!statement || !/^\s*(insert|update)/i.test(statement.sql) || names(statement.sql, 'returning')) return undefined;
  return call.sql.at(-1) === statement
    ? 'Its statement has no `returning`, so Kysely gave a count and no row. `returningAll()` asks for the rows.'
    : undefined;
}

/** What the last statement of a call that threw can add to the error. */
export function describeLastStatement(call: CallNote): string | undefined {
  const last = call.sql.at(-1);
  const wantsRows = /\.(map|some|filter|find|at) is not a function|is not iterable/.test(String(call.result));
  if (!last) return wantsRows ? `No SQL had run by then. ${EXECUTE}` : undefined;
  if (last.outcome === undefined) return 'Its last statement had not finished by then, so nothing had awaited it.';
  if (last.outcome === '0 rows') return 'Its last statement found no row.';
  if (/^\d+ rows?$/.test(last.outcome ?? '')) return describeMissingReturning(call);
  if (last.parameters.some((each) => each instanceof Date))
    return 'One of the values is a `Date`. The columns hold ISO text, which `toISOString()` gives.';
  if (/^select\s+from/i.test(last.sql)) return 'The query names no columns. `selectAll()` takes all of them.';
  return undefined;
}

/** The statements of a generator run after its call has ended, so they are not noted, and only its source can tell. */
function offsetInBatches(): string | undefined {
  const file = 'src/courses/sql-repository.ts';
  const all = linesOf(file);
  const start = all.findIndex((line) => /\*\s*batches\(/.test(line));
  const end = all.findIndex((line, at) => at > start && /^( {2}|\t)?\}/.test(line));
  const index = all.findIndex((line, at) => start >= 0 && at > start && at < end && line.includes('.offset('));
  if (index < 0) return undefined;
  const sentence = 'An offset skips a course whenever an earlier one is deleted. Go on after the last `position`.';
  return framed(sentence, { file, line: index + 1 });
}

export function slipInSql(call: CallNote): string | undefined {
  if (methodOf(call) === 'batches') return offsetInBatches();
  const [method, { args, result, sql }] = [methodOf(call), call];
  const duty = DUTIES[method];
  const statement = mainStatementOf(call);
  // For an unknown id, a method may look and then leave it at that.
  const isIdle = duty
    ? !statement && (sql.length === 0 || isRecord(result) || result === true)
    : method === 'list' && sql.length === 0;
  if (isIdle) return `\`${method}\` ran no \`${duty?.verb ?? 'select'}\`. ${EXECUTE}`;
  if (method === 'search') return slipInSearch(call);
  if (!duty || !statement) return undefined;

  const hasVersion = duty.versionAt !== undefined && args[duty.versionAt] !== undefined;
  const where = clauseOf(statement, 'where');
  const missing = [...duty.tests, ...(hasVersion ? ['version'] : [])].find((column) => !names(where, column));
  if (missing) return lacks(call, statement, 'where', missing);
  if (
    duty.versionAt !== undefined &&
    !hasVersion &&
    names(where, 'version') &&
    statement.parameters.includes(undefined)
  )
    return quoting(
      `\`${method}\` was given no version, and compares \`version\` with \`undefined\`, which no row matches:`,
      statement,
    );
  if (method === 'publishDue' && /publish_at"? (<|>=?|=) /.test(where))
    return quoting('A course is due at `now` or earlier, and this compares otherwise:', statement);

  const [changed] = [result].flat();
  const isCounted = duty.verb === 'update' && isRecord(changed) && changed.version !== undefined;
  if (isCounted && !names(clauseOf(statement, 'set'), 'version'))
    return `The \`update\` of \`${method}\` does not set \`version\`.`;
  return undefined;
}
