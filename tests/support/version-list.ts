// The list of courses, whose shape tells which version answered.
import type { Response } from './client.ts';
import { isRecord } from './failure.ts';

export function versionOf({ body }: Response): 1 | 2 | undefined {
  if (Array.isArray(body)) return 1;
  return isRecord(body) && Array.isArray(body.items) ? 2 : undefined;
}

export function itemsOf({ body }: Response): Record<string, unknown>[] {
  const items = isRecord(body) ? body.items : body;
  return Array.isArray(items) ? items.filter(isRecord) : [];
}

/** An address without its host, if it has one. */
export function pathOf(address: string): string {
  const { pathname, search } = new URL(address, 'http://localhost');
  return pathname + search;
}

/** The addresses in a Link header, by their relation. */
export function linksIn({ headers }: Response): Record<string, string> {
  const links = [...(headers.link ?? '').matchAll(/<([^>]*)>[^<]*?rel="?([\w-]+)/g)];
  return Object.fromEntries(links.map(([, address = '', relation]) => [relation, pathOf(address)]));
}
