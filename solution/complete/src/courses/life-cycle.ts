export const statuses = ['draft', 'published', 'archived'] as const;

export type Status = (typeof statuses)[number];

/** The whole life cycle. A move that is not here is illegal. */
export const moves = [
  { name: 'publish', from: 'draft', to: 'published' },
  { name: 'archive', from: 'published', to: 'archived' },
] as const;

export type Move = (typeof moves)[number];
