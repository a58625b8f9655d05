import { join } from 'node:path';
import { importVitest } from '../../engine/import-vitest.cjs';
import { parseSeed } from '../../engine/seed.ts';
import { LabError } from '../../system/errors.ts';
import { isListening } from '../../system/ports.ts';
import type { Context } from '../context.ts';

export async function run(
  context: Context,
  _args: string[],
  options: { port?: number; seed?: string; open: boolean },
): Promise<number> {
  const { root, env, stdout } = context.host;
  const { port, open } = options;
  const seed = parseSeed(options.seed);
  if (port && (await isListening(port))) throw new LabError(`Port ${port} is in use. Choose another with --port.`);
  const workspace = await context.openWorkspace();

  // The same configuration as for plain Vitest, which reads these two.
  Object.assign(env, { LAB_WORKSPACE: workspace.folder, LAB_SEED: String(seed) });
  const { startVitest } = await importVitest();
  await startVitest('test', [], {
    root,
    config: join(root, 'vitest.config.mts'),
    watch: true,
    ui: true,
    open: open && Boolean(stdout.isTTY),
    api: { host: '127.0.0.1', port },
    // Most checks fail until their task is done, so none runs before it is asked for.
    standalone: true,
  });
  // Vitest ends the process when the learner quits it.
  return new Promise(() => {});
}
