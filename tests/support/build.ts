import { copyFileSync, existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readText } from '../../scripts/files/text.ts';
import { findPackage } from '../../scripts/system/packages.ts';
import { runToEnd } from '../../scripts/system/processes.ts';
import { labPackage } from '../../scripts/workspace/modules.ts';
import { CheckFailure } from './failure.ts';
import { aHome } from './server.ts';
import { inWorkspace, labRoot, settings } from './settings.ts';

const CONFIG = 'tsconfig.build.json';

/** A folder as it would be shipped: the compiled code, the settings, and only the packages in `dependencies`. */
export async function aRelease(): Promise<{ home: string; compiled: string }> {
  if (!existsSync(inWorkspace(CONFIG)))
    throw new CheckFailure(`There is no ${CONFIG} yet. It tells tsc to write src/ out as JavaScript.`);
  const home = aHome();
  const compiled = join(home, 'dist', 'server.js');

  const tsc = join(labPackage(labRoot, 'typescript'), 'bin', 'tsc');
  const args = [tsc, '--project', CONFIG, '--outDir', dirname(compiled), '--pretty', 'false'];
  const { code, output } = await runToEnd(process.execPath, args, { cwd: settings.workspace });
  if (code !== 0) throw new CheckFailure(`The build fails.\n${output.split('\n').slice(0, 4).join('\n').trim()}`);
  if (!existsSync(compiled))
    throw new CheckFailure(
      'The build wrote no dist/server.js. Set `noEmit` to false and `rootDir` to "src", and include only src.',
    );

  copyFileSync(inWorkspace('package.json'), join(home, 'package.json'));
  for (const name of Object.keys(JSON.parse(readText(inWorkspace('package.json'))).dependencies ?? {})) {
    const [installed, link] = [findPackage(name, settings.workspace), join(home, 'node_modules', name)];
    mkdirSync(dirname(link), { recursive: true });
    if (installed) symlinkSync(installed, link, 'junction');
  }
  return { home, compiled };
}
