// The parts of an exchange that are worth a learner's eye.
import type { Answered } from './run.ts';
import { hasText } from './statement.ts';

export const MOST_BODY_LINES = 30;
const MOST_LINE_CHARACTERS = 300;
const LINES_ABOVE_MATCH = 4;
const TELLING_HEADERS =
  /^(content-type|location|allow|link|retry-after|www-authenticate|x-total-count|content-range|content-disposition|deprecation|sunset)$/;

export interface BodyExcerpt {
  /** A `summary` stands for a body that cannot be shown as it is. */
  form: 'json' | 'text' | 'summary';
  lines: string[];
  /** How many lines are left out above and below those. */
  above: number;
  below: number;
}

export function shorten(line: string): string {
  return line.length > MOST_LINE_CHARACTERS ? `${line.slice(0, MOST_LINE_CHARACTERS - 1)}…` : line;
}

/** The usual ones, and any that the lesson speaks of. */
export function tellingHeaders({ response, before, after, later = [] }: Answered): [name: string, value: string][] {
  const named = [...before, ...after, ...later].flatMap(({ claim }) =>
    claim.about === 'header' ? claim.name.toLowerCase() : [],
  );
  return Object.entries(response.headers).filter(([name]) => TELLING_HEADERS.test(name) || named.includes(name));
}

/** A long body is shown from its start, unless the piece that the lesson speaks of lies further down. */
export function bodyExcerpt({ response: { bytes, text, body }, after }: Answered): BodyExcerpt {
  const summary = (line: string): BodyExcerpt => ({ form: 'summary', lines: [shorten(line)], above: 0, below: 0 });
  if (/[\0\uFFFD]/.test(text) && body === undefined) return summary(`${bytes.length} bytes that are not text`);
  const [, gist] = /^<!DOCTYPE html>[\s\S]*<title>Error<\/title>[\s\S]*<pre>(.*?)(<br>|<\/pre>)/.exec(text) ?? [];
  if (gist) return summary(`Express's own error page, in HTML: ${unescapeHtml(gist)}`);

  const whole = body === undefined ? text.replace(/^\uFEFF/, '').trimEnd() : JSON.stringify(body, null, 2);
  const all = whole === '' ? [] : whole.split(/\r?\n/);
  const [wanted] = after.flatMap(({ claim }) => (claim.about === 'body' && claim.isPresent ? claim.text : []));
  const match = wanted === undefined ? -1 : all.findIndex((line) => hasText(line, wanted));
  const above = match < MOST_BODY_LINES ? 0 : Math.min(match - LINES_ABOVE_MATCH, all.length - MOST_BODY_LINES);
  const lines = all.slice(above, above + MOST_BODY_LINES).map(shorten);
  return { form: body === undefined ? 'text' : 'json', lines, above, below: all.length - above - lines.length };
}

function unescapeHtml(html: string): string {
  const characters = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'", nbsp: ' ' }));
  return html.replace(/&([#\w]+);/g, (entity, name: string) => characters.get(name) ?? entity);
}
