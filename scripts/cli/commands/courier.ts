import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { runCourier } from '../../class/courier.ts';
import { LINK_FILE } from '../../class/link.ts';
import { Workspace } from '../../workspace/workspace.ts';
import type { Context } from '../context.ts';

/** The lab starts this by itself. It never makes a workspace. */
export async function run({ course, folder }: Context): Promise<number> {
  if (existsSync(join(folder, '.lab', LINK_FILE))) await runCourier(Workspace.open(course, folder, () => {}));
  return 0;
}
