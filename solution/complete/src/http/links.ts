import type { RouteParameters } from 'express-serve-static-core';
import { z } from 'zod';

export const linkSchema = z.object({ href: z.string(), method: z.string() }).meta({ id: 'Link' });

export type Link = z.infer<typeof linkSchema>;

/** Fills in a route's parameters. Leaving one out is a compile error. */
export function linkTo<Path extends string>(
  prefix: string,
  route: { method: string; path: Path },
  parameters: RouteParameters<Path>,
): Link {
  const path = route.path.replace(/:(\w+)/g, (_all, name) => encodeURIComponent(Reflect.get(parameters, name)));
  return { href: prefix + path, method: route.method };
}
