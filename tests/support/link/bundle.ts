import { isBuiltin, SourceMap } from 'node:module';
import { basename, dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, type Plugin } from 'esbuild';
import type { Place } from '../../../scripts/files/code-frame.ts';
import { findPackage } from '../../../scripts/system/packages.ts';
import { spellingOnDisk } from './letter-case.ts';

/** The learner's modules as one script, in which the names that only Vitest provides are marked. */
export interface Bundle {
  code: string;
  /** The text of each of the learner's files, by its path in the workspace. */
  sources: Map<string, string>;
  /** The URL that Node would load for each package that is imported. */
  packages: Map<string, string>;
  /** Where the code at this offset came from. */
  placeOf(offset: number): Place | undefined;
}

/** Something that stops the service under Node. */
export interface Obstacle {
  text: string;
  place: Place | undefined;
}

/** Vitest gives these to every module. Node gives the first five only to CommonJS, and the last to nothing. */
export const VITEST_NAMES = ['require', 'module', 'exports', '__dirname', '__filename', 'import.meta.env'] as const;

/** esbuild puts this in the place of a name, unless the code has declared the name itself. */
export const markFor = (name: string) => `$undeclared_${name.replaceAll('.', '_')}$`;

function wrongCase(written: string, real: string) {
  const advice = 'Windows and macOS ignore the difference, but Linux does not. Use the same letter case in both.';
  return { errors: [{ text: `"${written}" is spelt "${real}" on disk.\n${advice}` }] };
}

function resolveStrictly(packages: Bundle['packages']): Plugin {
  const located = new Set<string>();
  return {
    name: 'resolve-strictly',
    setup(bundler) {
      bundler.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
        const real = spellingOnDisk(resolveDir, path);
        return real === path ? undefined : wrongCase(path, real);
      });

      bundler.onResolve({ filter: /^[^./]/ }, async ({ path, kind, resolveDir, pluginData }) => {
        if (kind === 'entry-point' || pluginData) return undefined;
        if (isBuiltin(path)) {
          packages.set(path, path);
          return { external: true };
        }

        const name = path.split('/', path.startsWith('@') ? 2 : 1).join('/');
        const folder = findPackage(name, resolveDir) ?? findPackage(name.toLowerCase(), resolveDir);
        if (!folder)
          return {
            errors: [{ text: `There is no package "${name}". Check the spelling; a file of your own starts with ./` }],
          };
        if (located.has(path)) return { external: true };
        located.add(path);

        const modules = basename(dirname(folder)).startsWith('@') ? dirname(dirname(folder)) : dirname(folder);
        const real = spellingOnDisk(modules, path);
        if (real !== path && /[A-Z]/.test(path)) return wrongCase(path, real);
        const { path: file } = await bundler.resolve(path, { kind: 'import-statement', resolveDir, pluginData: true });
        if (file) packages.set(path, pathToFileURL(file).href);
        return { external: true };
      });
    },
  };
}

/** Rejects with esbuild's errors if the modules do not fit together. */
export async function bundle(workspace: string, path: string, plugins: Plugin[] = []): Promise<Bundle> {
  const packages = new Map<string, string>();
  const { outputFiles } = await build({
    absWorkingDir: workspace,
    entryPoints: [`./${path}`],
    outfile: 'bundle.js',
    bundle: true,
    write: false,
    sourcemap: 'external',
    // Node links every import and runs every statement, whether or not anything uses it.
    treeShaking: false,
    format: 'esm',
    platform: 'node',
    // A package's entry for bundlers is not the one that Node takes.
    conditions: [],
    mainFields: ['main'],
    define: Object.fromEntries(VITEST_NAMES.map((name) => [name, markFor(name)])),
    logLevel: 'silent',
    logOverride: { 'import-is-undefined': 'error' },
    plugins: [resolveStrictly(packages), ...plugins],
  });

  const textOf = (ending: string) => outputFiles.find((file) => file.path.endsWith(ending))?.text ?? '';
  const [code, map] = [textOf('.js'), JSON.parse(textOf('.map'))];
  const files: string[] = map.sources;
  let decoded: SourceMap | undefined;

  function placeOf(offset: number): Place | undefined {
    decoded ??= new SourceMap(map);
    const before = code.slice(0, offset).split('\n');
    const entry = decoded.findEntry(before.length - 1, before.at(-1)?.length ?? 0);
    if (!('originalSource' in entry)) return undefined;
    return { file: decodeURI(entry.originalSource), line: entry.originalLine + 1, column: entry.originalColumn + 1 };
  }

  const sources = new Map(files.map((file, index) => [decodeURI(file), String(map.sourcesContent[index])]));
  return { code, sources, packages, placeOf };
}
