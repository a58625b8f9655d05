import { z } from 'zod';
import type { Api } from '../http/api.ts';

const documentSchema = z.looseObject({ info: z.looseObject({}), paths: z.record(z.string(), z.unknown()) });

/** A generated client types an answer as any of its forms. With HTML among them, `data.title` would not compile. */
function keepOnlyJson(key: string, value: unknown): unknown {
  const hasJson = key === 'content' && value instanceof Object && 'application/json' in value;
  return hasJson ? { 'application/json': value['application/json'] } : value;
}

/**
 * The OpenAPI document of one version, from which clients are generated. It is the whole, without the paths that start with
 * any of `otherPrefixes`, and without the other forms of an answer that also comes as JSON.
 */
export function documentFor(api: Api, version: string, otherPrefixes: string[]): object {
  const { info, paths, ...rest } = documentSchema.parse(JSON.parse(JSON.stringify(api.document(), keepOnlyJson)));
  const own = Object.entries(paths).filter(([path]) => !otherPrefixes.some((prefix) => path.startsWith(prefix)));
  return { ...rest, info: { ...info, version }, paths: Object.fromEntries(own) };
}
