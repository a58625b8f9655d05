import { type Link, linkTo } from '../http/links.ts';
import { moves } from './life-cycle.ts';
import type { Course } from './model.ts';

/** The endpoints are declared from this table too, so a link cannot drift away from its route. */
export const courseRoutes = {
  self: { method: 'GET', path: '/:id' },
  lessons: { method: 'GET', path: '/:id/lessons' },
  publish: { method: 'POST', path: '/:id/publish' },
  archive: { method: 'POST', path: '/:id/archive' },
} as const;

export function linksOf({ id, status }: Course, prefix: string): Record<string, Link> {
  const legalMoves = moves.filter(({ from }) => from === status).map(({ name }) => name);
  const names = ['self', 'lessons', ...legalMoves] as const;
  return Object.fromEntries(names.map((name) => [name, linkTo(prefix, courseRoutes[name], { id })]));
}
