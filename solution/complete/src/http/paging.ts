import { z } from 'zod';

const LARGEST_PAGE_SIZE = 100;

export const pagingSchema = z.object({
  page: z.coerce.number().int().min(1).max(1_000_000).default(1),
  pageSize: z.coerce
    .number()
    .int()
    .transform((size) => Math.min(Math.max(size, 1), LARGEST_PAGE_SIZE))
    .default(20),
});

export type Paging = z.infer<typeof pagingSchema>;

export interface Page<Item> {
  items: Item[];
  /** How many items match, on all pages together. */
  totalCount: number;
}

export function pageOf<Item>(all: Item[], { page, pageSize }: Paging): Page<Item> {
  return { items: all.slice((page - 1) * pageSize, page * pageSize), totalCount: all.length };
}

/** Each link is the request's own address with another page, so it keeps every filter. */
export function pagingHeaders(url: string, { page, pageSize }: Paging, totalCount: number): Record<string, string> {
  // The links are relative, because the Host header is the client's to choose. The base only satisfies the parser.
  const { pathname, searchParams } = new URL(url, 'http://localhost');
  const last = Math.max(1, Math.ceil(totalCount / pageSize));
  const pages = { first: 1, prev: page - 1, next: page + 1, last };

  const links = Object.entries(pages)
    .filter(([, number]) => number >= 1 && number <= last)
    .map(([relation, number]) => {
      searchParams.set('page', String(number));
      return `<${pathname}?${searchParams}>; rel="${relation}"`;
    });
  return { 'X-Total-Count': String(totalCount), Link: links.join(', ') };
}

export function envelopeSchema<Item extends z.ZodType>(item: Item) {
  return z.object({
    items: z.array(item),
    page: z.int(),
    pageSize: z.int(),
    totalCount: z.int(),
    totalPages: z.int(),
    hasPreviousPage: z.boolean(),
    hasNextPage: z.boolean(),
  });
}

export function envelopeOf<Item>({ items, totalCount }: Page<Item>, { page, pageSize }: Paging) {
  const totalPages = Math.ceil(totalCount / pageSize);
  return { items, page, pageSize, totalCount, totalPages, hasPreviousPage: page > 1, hasNextPage: page < totalPages };
}
