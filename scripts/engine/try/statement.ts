// What a lesson says about an answer, such as `201, with header Location, body has "status": "draft"`.
import { HttpFileError, type Template } from '../../http-file/parse.ts';
import type { HttpResponse } from '../../http-file/send.ts';

export const MOST_WAIT_S = 15;

export type Claim =
  | { about: 'status'; pattern: string }
  | { about: 'header'; name: string; text: string; isPresent: boolean }
  | { about: 'body' | 'log'; text: string; isPresent: boolean };

export interface Statement {
  claims: Claim[];
  /** The request is sent again until the claims hold, for this long. */
  withinSeconds?: number;
}

/** A comma can also be part of a text, so only one that comes before a clause's first words separates. */
const SEPARATOR = /,\s+(?=with(?:out)? header |(?:body|log) (?:has|lacks) |within \d)/;

export function parseStatement({ text, line }: Template): Statement {
  const [status = '', ...clauses] = text.trim().split(SEPARATOR);
  const refuse = (piece: string) =>
    new HttpFileError(
      line,
      `"${piece}" is not understood. Write a status such as 200 or 2xx. After it, with commas between, can come "with header Name", ` +
        '"with header Name: text", "without header Name", "body has text", "body lacks text", "log has text", "log lacks text" ' +
        `and "within 3 s", for up to ${MOST_WAIT_S} s.`,
    );
  if (!/^[1-5](\d\d|xx)$/.test(status)) throw refuse(status);

  const statement: Statement = { claims: [{ about: 'status', pattern: status }] };
  for (const clause of clauses) {
    const [, without, name, value = ''] = /^with(out)? header ([\w-]+)(?::\s*(\S.*))?$/.exec(clause) ?? [];
    const [, about, verb, piece] = /^(body|log) (has|lacks) +(\S.*)$/.exec(clause) ?? [];
    const seconds = Number(/^within (\d+) s$/.exec(clause)?.[1]);
    if (name) statement.claims.push({ about: 'header', name, text: value, isPresent: !without });
    else if (piece && (about === 'body' || about === 'log'))
      statement.claims.push({ about, text: piece, isPresent: verb === 'has' });
    else if (seconds <= MOST_WAIT_S) statement.withinSeconds = seconds;
    else throw refuse(clause);
  }
  return statement;
}

export function describeClaim(claim: Claim): string {
  if (claim.about === 'status') return claim.pattern;
  if (claim.about !== 'header') return `${claim.about} ${claim.isPresent ? 'has' : 'lacks'} ${claim.text}`;
  return `${claim.isPresent ? 'with' : 'without'} header ${claim.name}${claim.text && `: ${claim.text}`}`;
}

/** White space does not count, so that a lesson can write JSON as people do. */
export function hasText(whole: string, text: string): boolean {
  return whole.replace(/\s/g, '').includes(text.replace(/\s/g, ''));
}

export function holds(claim: Claim, response: HttpResponse, log: string): boolean {
  if (claim.about === 'status') return String(response.status).startsWith(claim.pattern.replace('xx', ''));
  if (claim.about !== 'header')
    return hasText(claim.about === 'log' ? log : response.text, claim.text) === claim.isPresent;
  const value = new Map(Object.entries(response.headers)).get(claim.name.toLowerCase());
  return (value !== undefined && hasText(value.toLowerCase(), claim.text.toLowerCase())) === claim.isPresent;
}
