import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { delimiter, dirname, join } from 'node:path';
import { build as bundle } from 'esbuild';
import { parse } from 'jsonc-parser';
import { readText } from '../../scripts/files/text.ts';
import type { Tree } from '../../scripts/files/tree.ts';
import { findPackage } from '../../scripts/system/packages.ts';
import { runToEnd } from '../../scripts/system/processes.ts';
import { readCode } from '../../scripts/workspace/fingerprint.ts';
import { labPackage, withScratchCopy } from '../../scripts/workspace/modules.ts';
import { CheckFailure, lines } from './failure.ts';
import { aHome } from './server.ts';
import { inWorkspace, labRoot, settings } from './settings.ts';

function runBuild(cwd: string) {
  const tools = join(dirname(labPackage(labRoot, 'typescript')), '.bin');
  const env = {
    ...process.env,
    PATH: [tools, process.env.PATH].join(delimiter),
    npm_config_update_notifier: 'false',
  };
  return runToEnd('npm run --silent build', [], { cwd, env, shell: true });
}

function whereItWent(copy: string): string {
  const file = join(copy, 'tsconfig.build.json');
  const config = existsSync(file) ? parse(readText(file)) : undefined;
  const stray = ['noEmit', 'outDir', 'rootDir', 'rewriteRelativeImportExtensions'].find(
    (name) => config?.[name] !== undefined,
  );
  if (stray) return `In tsconfig.build.json, \`${stray}\` stands outside \`compilerOptions\`, where it has no effect.`;

  const folders = readdirSync(copy, { withFileTypes: true }).filter(
    (each) => each.isDirectory() && each.name !== 'node_modules',
  );
  const written = folders
    .flatMap(({ name }) => [`${name}/server.js`, `${name}/src/server.js`])
    .find((path) => existsSync(join(copy, path)));
  if (written === 'dist/src/server.js')
    return `It wrote ${written}. In tsconfig.build.json, \`rootDir\` must be "src".`;
  if (written) return `It wrote ${written}. In tsconfig.build.json, \`outDir\` must be "dist".`;
  const { scripts } = JSON.parse(readText(join(copy, 'package.json')));
  if (!String(scripts.build).includes('tsconfig.build'))
    return `The script is "${scripts.build}", which does not give tsconfig.build.json to \`tsc --project\`.`;
  return config?.compilerOptions?.noEmit === false
    ? 'It must compile the files of src into dist.'
    : 'tsconfig.build.json does not set `noEmit` to false, so the `noEmit` of tsconfig.json still counts.';
}

/** Runs the learner's build script on a copy, so that the workspace stays as it is. */
async function build(dist: string): Promise<void> {
  await withScratchCopy(labRoot, readCode(settings.workspace), async (copy) => {
    const { code, output } = await runBuild(copy);
    if (code !== 0)
      throw new CheckFailure(`\`npm run build\` fails.\n${output.split('\n').slice(0, 4).join('\n').trim()}`);
    if (!existsSync(join(copy, 'dist', 'server.js')))
      throw new CheckFailure(lines('`npm run build` wrote no dist/server.js.', whereItWent(copy)));
    cpSync(join(copy, 'dist'), dist, { recursive: true });
  });
}

/** A folder as it would be shipped: the compiled code, the settings, and only the packages in `dependencies`. */
export async function aRelease(): Promise<{ home: string; compiled: string }> {
  if (!existsSync(inWorkspace('tsconfig.build.json')))
    throw new CheckFailure('There is no tsconfig.build.json yet. It tells tsc to write src/ out as JavaScript.');
  const { scripts = {}, dependencies = {} } = JSON.parse(readText(inWorkspace('package.json')));
  if (!scripts.build) throw new CheckFailure('package.json has no script `build` yet.');
  if (!/^node .*\bdist\/server(\.js)?\b/.test(scripts.start ?? ''))
    throw new CheckFailure('The script `start` must run dist/server.js with plain `node`.');

  const home = aHome();
  await build(join(home, 'dist'));
  cpSync(inWorkspace('package.json'), join(home, 'package.json'));
  for (const name of Object.keys(dependencies)) {
    const [installed, link] = [findPackage(name, settings.workspace), join(home, 'node_modules', name)];
    if (!installed || existsSync(link)) continue;
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(installed, link, 'junction');
  }
  return { home, compiled: join(home, 'dist', 'server.js') };
}

/** Whether the learner's build succeeds without this file. It gets a service of one line, which is quick to compile. */
export function buildsWithout(file: string): Promise<boolean> {
  const kept = [...readCode(settings.workspace)].filter(([path]) => !/^(src|tests)\//.test(path) && path !== file);
  const tree: Tree = new Map([...kept, ['src/server.ts', 'export const port = 3000;\n']]);
  return withScratchCopy(labRoot, tree, async (copy) => (await runBuild(copy)).code === 0);
}

/** The packages that src/server.ts can come to import. Starting it would not show those that it loads only when needed. */
export async function importedPackages(): Promise<string[]> {
  const { metafile } = await bundle({
    absWorkingDir: settings.workspace,
    entryPoints: ['./src/server.ts'],
    bundle: true,
    write: false,
    metafile: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
    logLevel: 'silent',
  });
  const paths = Object.values(metafile.outputs).flatMap(({ imports }) => imports.map(({ path }) => path));
  const names = paths
    .filter((path) => !isBuiltin(path))
    .map((path) => path.split('/', path.startsWith('@') ? 2 : 1).join('/'));
  return [...new Set(names)];
}
