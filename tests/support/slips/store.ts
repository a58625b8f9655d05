// Why a rule of the contract does not hold, from the calls that the rule has made of the repository.
import { isDeepStrictEqual } from 'node:util';
import type { Place } from '../../../scripts/files/code-frame.ts';
import { CheckFailure, isRecord, lines } from '../failure.ts';
import { describeThrown } from '../thrown.ts';
import { linesOf } from '../trace/authorship.ts';
import type { CallNote } from '../trace/record.ts';
import { describeValue } from '../trace/values.ts';
import { describeLastStatement, describeMissingReturning, methodOf, slipInSql } from './sql.ts';

const GIVES_ONE = ['add', 'find', 'replace', 'setStatus'];
const GIVES_MANY = ['list', 'publishDue'];

function slipInCourse(call: CallNote, course: unknown): string | undefined {
  const lead = `\`${methodOf(call)}\` gave`;
  if (!isRecord(course)) return `${lead} ${describeValue(course, 40)} in place of a course.`;
  if ('duration_minutes' in course && !('durationMinutes' in course))
    return `${lead} a row as the database has it. \`toCourse\` makes a course of it.`;
  if (course.id !== undefined) return undefined;
  const reason =
    describeMissingReturning(call) ??
    (call.sql.length > 0 &&
      'A course is made from one row, which `await` and `executeTakeFirst()` give. `execute()` gives an array.');
  return lines(`${lead} an object with no \`id\`.`, reason);
}

/** A result that is wrong whatever the store holds. */
function slipInResult(call: CallNote): string | undefined {
  const [method, { result }] = [methodOf(call), call];
  const gave = (wanted: string) => `\`${method}\` must give ${wanted}, and gave ${describeValue(result, 60)}.`;
  const inAny = (courses: unknown[]) => courses.map((course) => slipInCourse(call, course)).find(Boolean);

  if (GIVES_ONE.includes(method) && (result !== undefined || method === 'add')) return slipInCourse(call, result);
  if (GIVES_MANY.includes(method)) return Array.isArray(result) ? inAny(result) : gave('an array');
  if (method === 'remove' && typeof result !== 'boolean') return gave('true or false');
  if (
    method === 'remove' &&
    call.sql.at(-1)?.outcome === (result ? '0 rows' : '1 row') &&
    /^delete/i.test(call.sql.at(-1)?.sql ?? '')
  )
    return `\`remove\` deleted ${result ? 'no' : 'a'} row, and gave ${result}. \`numDeletedRows\` tells how many went, as a bigint such as \`0n\`.`;
  if (method !== 'search') return undefined;
  if (!isRecord(result) || !Array.isArray(result.items)) return gave('`items` and `totalCount`');
  if (typeof result.totalCount === 'string')
    return '`totalCount` is text, as PostgreSQL gives a count. `Number` converts it.';
  if (typeof result.totalCount !== 'number')
    return `\`totalCount\` is ${describeValue(result.totalCount, 40)}, which is no number.`;
  return inAny(result.items);
}

function slipInCount({ result }: CallNote, found: unknown): string | undefined {
  const isOfPage = isRecord(result) && Array.isArray(result.items) && result.items.length === result.totalCount;
  return isOfPage && found === result.totalCount ? '`totalCount` is the number of items on this one page.' : undefined;
}

/** Both of two writes went through, and neither was refused by the database. */
function slipInRace(calls: CallNote[], expected: unknown): string | undefined {
  const writes = calls.filter((call) => /^(add|replace)$/.test(methodOf(call)));
  const isUnrefused = writes.every(({ state, result, sql }) => state === 'returned' && result && sql.length > 0);
  return isUnrefused && isDeepStrictEqual(expected, ['DuplicateTitleError', 'no error'])
    ? 'The database took both writes. It refuses one only if a migration has made a unique index on `title_key`.'
    : undefined;
}

/** Ids and titles are random, so a course goes by the order in which it was added. */
function labelled(value: unknown, ids: unknown[]): unknown {
  if (Array.isArray(value)) return value.map((item) => labelled(item, ids));
  const index = ids.indexOf(isRecord(value) ? value.id : value);
  return index < 0 ? value : `course ${index + 1}`;
}

/** Two whole courses are too long to compare by eye. This keeps only what differs. */
function narrowed(expected: unknown, actual: unknown, ids: unknown[]): [expected: unknown, actual: unknown] {
  const labels: [unknown, unknown] = [labelled(expected, ids), labelled(actual, ids)];
  if (Array.isArray(expected) && Array.isArray(actual)) {
    const index = expected.findIndex((item, at) => !isDeepStrictEqual(item, actual[at]));
    const areSameCourses = index >= 0 && isDeepStrictEqual(...labels);
    return areSameCourses ? narrowed(expected[index], actual[index], ids) : labels;
  }
  if (!isRecord(expected) || !isRecord(actual)) return labels;
  const fields = Object.keys(expected).filter((field) => !isDeepStrictEqual(expected[field], actual[field]));
  const only = (record: Record<string, unknown>) => Object.fromEntries(fields.map((field) => [field, record[field]]));
  return fields.length > 0 ? [only(expected), only(actual)] : [expected, actual];
}

/** An error of the database can have none of the learner's lines in its stack. */
function declarationOf(call: CallNote): Place | undefined {
  const file = 'src/courses/sql-repository.ts';
  const index = linesOf(file).findIndex((line) => new RegExp(`^\\s*(async )?${methodOf(call)}\\(`).test(line));
  return index < 0 ? undefined : { file, line: index + 1 };
}

/** The error that a rule has failed with, reworded by what its calls show. */
export function explainBrokenRule(error: unknown, store: string, calls: CallNote[]): unknown {
  if (!(error instanceof Error)) return error;
  const [, requirement, assertion] =
    (error.name === 'AssertionError' && /^([\s\S]*?[.?`]): (expect[\s\S]*)$/.exec(error.message)) || [];

  // A rule may have caught the error, to look at its class.
  const thrower = calls.find(
    ({ state, result }) =>
      state === 'threw' && (result === error || Object(result).constructor.name !== 'DuplicateTitleError'),
  );
  if (thrower?.result instanceof Error && thrower.result.message.startsWith('TODO ')) return thrower.result;
  if (thrower) {
    const lead = `In ${store}, \`${methodOf(thrower)}\` threw`;
    return new CheckFailure(
      lines(
        requirement,
        describeThrown(lead, thrower.result, {
          note: store !== 'memory' && describeLastStatement(thrower),
          fallback: store === 'memory' ? undefined : declarationOf(thrower),
        }),
      ),
    );
  }

  // A search changes nothing, so only the last one can be why the rule failed.
  const last = calls.at(-1);
  const suspects = calls.filter((call) => call.state === 'returned' && (methodOf(call) !== 'search' || call === last));
  const slip =
    suspects.map((call) => (store !== 'memory' && slipInSql(call)) || slipInResult(call)).find(Boolean) ??
    slipInRace(calls, Reflect.get(error, 'expected')) ??
    (last && slipInCount(last, Reflect.get(error, 'actual')));
  const found =
    requirement ?? (error instanceof CheckFailure ? error.message : 'A rule of the contract does not hold.');
  if (slip) return new CheckFailure(lines(`In ${store}: ${found}`, slip));
  if (!assertion) return error;

  const ids = calls.flatMap((call) => (methodOf(call) === 'add' && isRecord(call.result) ? [call.result.id] : []));
  const [expected, actual] = narrowed(Reflect.get(error, 'expected'), Reflect.get(error, 'actual'), ids);
  return Object.assign(error, { message: `In ${store}: ${error.message}`, expected, actual });
}
