// Watches what the parts of the learner's service ask of each other, for requirements that no answer can show.
import { onTestFinished } from 'vitest';
import type { ZodType } from 'zod';
import { load } from './load.ts';
import { inWorkspace } from './settings.ts';

/** Gives an object another property until the check ends. */
export function replace(target: object, name: string, value: unknown): void {
  const original = Object.getOwnPropertyDescriptor(target, name);
  Reflect.defineProperty(target, name, { value, configurable: true, writable: true });
  onTestFinished(() => {
    if (original) Reflect.defineProperty(target, name, original);
  });
}

/** Lets the other files see an exported function or class through a proxy. Vitest looks an import up each time it is used. */
export async function spyOnExport<Export extends object>(
  path: string,
  name: string,
  spy: ProxyHandler<Export>,
): Promise<void> {
  const original = await load<Export>(path, name);
  replace(await import(/* @vite-ignore */ inWorkspace(path)), name, new Proxy(original, spy));
}

/**
 * Watches the endpoints that are declared from now on, and tells whether one at a path, such as `/api/courses/{id}`, has
 * a 200 in its `responses` that takes all these bodies. The document cannot tell, since `openapi` has the last word there.
 */
export async function watchDeclarations(): Promise<(path: string, ...bodies: unknown[]) => boolean> {
  const declared: { path: string; schema?: ZodType | null }[] = [];
  type Describe = (path: string, tags: string[], endpoint: { responses: { 200?: ZodType | null } }) => unknown;
  await spyOnExport<Describe>('src/http/endpoint.ts', 'describeEndpoint', {
    apply(describe, _self, args: Parameters<Describe>) {
      const [path, , endpoint] = args;
      declared.push({ path, schema: endpoint.responses[200] });
      return describe(...args);
    },
  });
  return (path, ...bodies) =>
    declared.some((each) => each.path === path && bodies.every((body) => each.schema?.safeParse(body).success));
}
