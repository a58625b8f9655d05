import { createRequire, isBuiltin } from 'node:module';
import { relative } from 'node:path';
import { type Plugin, transform } from 'esbuild';
import { withSlashes } from '../../../scripts/files/paths.ts';
import { lines } from '../failure.ts';
import type { Bundle, Obstacle } from './bundle.ts';

const importNatively: (url: string) => Promise<Record<string, unknown>> = createRequire(import.meta.url)(
  './import-natively.cjs',
);

/** Each name that the bundle takes from a package. Imports that are only types are gone by then. */
function importedNames(code: string): { name: string; from: string; offset: number }[] {
  const statements = code.matchAll(/^(?:import|export) ([^\s{*,]+)?,? ?(?:\{([^}]*)\}|\* as \S+)? ?from "([^"]+)";$/gm);
  return [...statements].flatMap(({ 0: statement, 1: asDefault, 2: list = '', 3: from = '', index }) => [
    ...(asDefault ? [{ name: 'default', from, offset: index }] : []),
    ...[...list.matchAll(/([\w$]+)(?: as [\w$]+)?/g)].map((match) => ({
      name: match[1] ?? '',
      from,
      offset: index + statement.indexOf('{') + 1 + match.index,
    })),
  ]);
}

/** The first name that is imported from a package, and that Node does not find there. */
export async function missingFromPackage(
  { code, packages, placeOf }: Bundle,
  { builtinsOnly, isModule }: { builtinsOnly: boolean; isModule(file: string): boolean },
): Promise<Obstacle | undefined> {
  for (const { name, from, offset } of importedNames(code)) {
    const url = packages.get(from);
    // Vitest's own module can be loaded only by Vitest.
    if (!url || (builtinsOnly && !isBuiltin(from)) || from === 'vitest') continue;
    // A package that does not load says so itself, once the learner's code imports it.
    const exported = await importNatively(url).catch(() => undefined);
    if (!exported || name in exported) continue;

    const place = await placeOf(offset);
    if (!place || !isModule(place.file)) continue;
    const what = name === 'default' ? 'default export' : `export named "${name}"`;
    const { adviceForPackage } = await import('./explain.ts');
    return { text: lines(`Under Node, "${from}" has no ${what}.`, adviceForPackage(name, from, exported)), place };
  }
  return undefined;
}

/** Whether a file has a list of exports, in which a type may stand as if it were a value. */
export const hasExportList = (text: string) => /^\s*export\s*\{/m.test(text);

/** Compiles those files each by itself, as tsx does. A bundler would see that such a name is a type, and drop it. */
export function fileByFile(workspace: string, sources: Map<string, string>): Plugin {
  return {
    name: 'file-by-file',
    setup(bundler) {
      bundler.onLoad({ filter: /\.m?ts$/ }, async ({ path }) => {
        const text = sources.get(withSlashes(relative(workspace, path)));
        if (!text) return undefined;
        return { contents: (await transform(text, { loader: 'ts' })).code, loader: 'js' };
      });
    },
  };
}
