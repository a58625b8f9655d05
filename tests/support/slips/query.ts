// Why a valid query was refused, or gave the wrong courses.
import type { Response } from '../client.ts';
import type { StoredCourse } from '../data.ts';
import { isRecord } from '../failure.ts';
import { linesOf } from '../trace/authorship.ts';
import { framed } from '../trace/sentences.ts';
import { idsOf, lists } from './body.ts';

const queryOf = ({ exchange }: Response) => new URL(exchange.request.path, 'http://localhost').searchParams;

/** For a 400 to a valid request for the list. */
export function whyQueryRefused(response: Response): string | undefined {
  const { body } = response;
  const [name, messages] = (isRecord(body) && isRecord(body.errors) && Object.entries(body.errors)[0]) || [];
  if (!name || !['search', 'level', 'maxDuration', 'sort', 'page', 'pageSize'].includes(name)) return undefined;

  const values = queryOf(response).getAll(name);
  const lead = `This query is valid, and \`${name}\` was refused.`;
  if (values.length === 0) return `${lead} The request did not send it, and every parameter is optional.`;
  if (values.includes(''))
    return `${lead} It has an empty value, which counts as absent and must be dropped before parsing.`;
  if (values.length > 1) return `${lead} It is repeated, so it arrives as an array.`;
  if (/expected number, received string/.test(String(messages)))
    return `${lead} Every value in a query arrives as text. \`z.coerce.number()\` makes a number of it.`;
  if (/expected array, received string/.test(String(messages)))
    return `${lead} A name that comes only once arrives as a string, and not as an array.`;
  if (name === 'sort' && values[0]?.startsWith('-')) return `${lead} Each order can also have a minus in front.`;
  return lead;
}

/** For a 200 to a query whose `value` for this parameter must be refused. It may hold a second `&name=…`. */
export function describeBadValue(name: string, value: string): string {
  const lead = `This is no valid \`${name}\`, and it must be refused.`;
  const isNumeric = ['maxDuration', 'page', 'pageSize'].includes(name);
  if (value.includes('&'))
    return name === 'level' ? `${lead} Each of its values must be a level.` : `${lead} It may be given only once.`;
  if (!isNumeric) return `${lead} Only the values in the task are allowed, as \`z.enum\` ensures.`;
  if (!Number.isFinite(Number(value))) return `${lead} The whole text must be a number.`;
  return Number.isInteger(Number(value))
    ? `${lead} The least is 1.`
    : `${lead} It is a fraction, and \`.int()\` allows only whole numbers.`;
}

/** A cause for each list that one particular slip would give. */
export function ifListed(...slips: [courses: StoredCourse[], cause: string][]) {
  return (response: Response) => slips.find(([courses]) => lists(response, courses))?.[1];
}

/** For a wrong page of `all`, when each page should have `size` courses. */
export function whyWrongPage(all: StoredCourse[], size: number) {
  return (response: Response): string | undefined => {
    const page = Number(queryOf(response).get('page') || 1);
    const start = (page - 1) * size;
    const holds = (from: number, to = from + size) => lists(response, all.slice(from, to));
    const found = Array.isArray(response.body) ? idsOf(response.body) : [];

    if (found.length === 0) {
      const last = /page=(\d+)[^>]*>\s*;\s*rel="?last/.exec(response.headers.link ?? '')?.[1];
      if (Number(last) < page) return `Link names page ${last} as the last, and ${all.length} courses need more pages.`;
      return page > 1
        ? `This page is empty, as \`slice(${start}, ${size})\` would be. The second argument of \`slice\` is where to stop, and not how many to take.`
        : undefined;
    }
    if (found.length === all.length) return undefined;
    if (holds(start + size))
      return `Page ${page} holds what page ${page + 1} should. Pages count from 1, and indexes from 0.`;
    if (page > 1 && holds(0)) return `Page ${page} holds what page 1 should.`;
    if (page > 1 && holds(page - 1))
      return `It skips ${page - 1} of the courses, where it should skip as many whole pages.`;

    const first = idsOf(all).indexOf(found[0]);
    if (first < 0 || !holds(first, first + found.length)) return undefined;
    return `It is \`slice(${first}, ${first + found.length})\` of the whole list, and should be \`slice(${start}, ${start + size})\`.`;
  };
}

/** For a list that `sort` left in the order of the repository. The line must sort by `field`, and have a flaw that explains this. */
export function whyUnsorted(field: string): string {
  const lead = 'It is the order of the repository, so the sorting had no effect.';
  const file = 'src/courses/search.ts';
  for (const [index, code] of linesOf(file).entries()) {
    const comparison = /\.(?:sort|toSorted)\(.*?=>(.*)/.exec(code)?.[1];
    if (!comparison?.includes(`.${field}`)) continue;
    const flaw = /^\s*(if \(.*?\) )?\w+\.toSorted\(.*;$/.test(code)
      ? '`toSorted` gives a new list, and this line throws it away.'
      : / [<>]=? /.test(comparison) &&
        !comparison.includes('-') &&
        'A comparison for `sort` must give a negative number if its first argument comes first. This one never does.';
    if (flaw) return framed(`${lead} ${flaw}`, { file, line: index + 1 });
  }
  return lead;
}
