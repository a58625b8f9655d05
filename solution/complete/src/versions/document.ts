import { z } from 'zod';
import type { Api } from '../http/api.ts';

const documentSchema = z.looseObject({ info: z.looseObject({}), paths: z.record(z.string(), z.unknown()) });

/** The OpenAPI document of one version: the whole, without the paths that start with any of `otherPrefixes`. */
export function documentFor(api: Api, version: string, otherPrefixes: string[]): object {
  const { info, paths, ...rest } = documentSchema.parse(api.document());
  const own = Object.entries(paths).filter(([path]) => !otherPrefixes.some((prefix) => path.startsWith(prefix)));
  return { ...rest, info: { ...info, version }, paths: Object.fromEntries(own) };
}
