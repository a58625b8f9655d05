import { isBuiltin, SourceMap } from 'node:module';
import { basename, dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type BuildOptions, build, type Metafile, type Plugin } from 'esbuild';
import type { Place } from '../../../scripts/files/code-frame.ts';
import { findPackage } from '../../../scripts/system/packages.ts';
import { describeWrongCase, spellingOnDisk } from './letter-case.ts';

/** The learner's modules as one script, in which the names that only Vitest provides are marked. */
export interface Bundle {
  code: string;
  /** Each of the learner's files, by its path in the workspace, with what it imports. */
  files: Metafile['inputs'];
  /** The URL that Node would load for each package that is imported. */
  packages: Map<string, string>;
  /** Where the code at this offset came from. */
  placeOf(offset: number): Promise<Place | undefined>;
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

function resolveStrictly(packages: Bundle['packages']): Plugin {
  const located = new Set<string>();
  return {
    name: 'resolve-strictly',
    setup(bundler) {
      bundler.onResolve({ filter: /^[^./]/ }, async ({ path, kind, resolveDir, pluginData }) => {
        if (kind === 'entry-point' || pluginData) return undefined;
        if (isBuiltin(path)) {
          packages.set(path, path);
          return { external: true };
        }

        const name = path.split('/', path.startsWith('@') ? 2 : 1).join('/');
        const folder = findPackage(name, resolveDir) ?? findPackage(name.toLowerCase(), resolveDir);
        if (!folder) return { errors: [{ text: `There is no package "${name}".` }] };
        if (located.has(path)) return { external: true };
        located.add(path);

        const modules = basename(dirname(folder)).startsWith('@') ? dirname(dirname(folder)) : dirname(folder);
        const real = spellingOnDisk(modules, path);
        if (real !== path && /[A-Z]/.test(path)) return { errors: [{ text: describeWrongCase(path, real) }] };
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
  const options = {
    absWorkingDir: workspace,
    entryPoints: [`./${path}`],
    outfile: 'bundle.js',
    bundle: true,
    write: false,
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
  } satisfies BuildOptions;
  const allPlugins = [resolveStrictly(packages), ...plugins];
  const { outputFiles, metafile } = await build({ ...options, plugins: allPlugins, metafile: true });
  const code = outputFiles.find((file) => file.path.endsWith('.js'))?.text ?? '';

  // Most code gives no reason to ask for a place, so the map is made only when one is asked for.
  let map: Promise<SourceMap> | undefined;
  async function makeMap(): Promise<SourceMap> {
    const mapped = await build({ ...options, plugins: allPlugins, sourcemap: 'external', sourcesContent: false });
    return new SourceMap(JSON.parse(mapped.outputFiles.find((file) => file.path.endsWith('.js.map'))?.text ?? ''));
  }

  async function placeOf(offset: number): Promise<Place | undefined> {
    map ??= makeMap();
    const before = code.slice(0, offset).split('\n');
    const entry = (await map).findEntry(before.length - 1, before.at(-1)?.length ?? 0);
    if (!('originalSource' in entry)) return undefined;
    return { file: decodeURI(entry.originalSource), line: entry.originalLine + 1, column: entry.originalColumn + 1 };
  }

  return { code, files: metafile.inputs, packages, placeOf };
}
