import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readText } from '../files/text.ts';
import { remove } from '../launch/disk.cjs';
import { runToEnd } from '../system/processes.ts';
import { labPackage } from '../workspace/modules.ts';

/** What the lab's linter and formatter have against a scratch copy of a service, if anything. */
export async function lintProblems(root: string, folder: string): Promise<string | undefined> {
  const { formatter, javascript, linter } = JSON.parse(readText(join(root, 'biome.json')));
  // The placeholders of later tasks do not use their parameters yet.
  const rules = { ...linter.rules, correctness: { noUnusedFunctionParameters: 'off' } };
  const config = join(folder, 'biome.json');
  writeFileSync(config, JSON.stringify({ formatter, javascript, linter: { rules } }));
  try {
    const biome = join(labPackage(root, '@biomejs/biome'), 'bin', 'biome');
    const args = [biome, 'check', '--error-on-warnings', '--colors=off', '--max-diagnostics=3', 'src', 'tests'];
    const { code, output } = await runToEnd(process.execPath, args, { cwd: folder });
    return code === 0 ? undefined : output.trim();
  } finally {
    remove(config);
  }
}
