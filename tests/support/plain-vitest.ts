// Does for plain Vitest and Vitest UI what the lab does before it runs a check.
import { existsSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { TestProject } from 'vitest/node';
import { noLessons } from '../../scripts/engine/protocol.ts';
import { parseSeed } from '../../scripts/engine/seed.ts';
import { confusesVite } from '../../scripts/launch/root.cjs';
import { spellCommand } from '../../scripts/system/spelling.ts';
import { defaultWorkspace, isWorkspace, requireNoLabIn } from '../../scripts/workspace/locate.ts';
import { linkModules } from '../../scripts/workspace/modules.ts';
import { rerunOnSave } from './rerun-on-save.ts';

export default async function setup(project: TestProject): Promise<void> {
  const root = resolve(project.config.root);
  const cwd = process.cwd();
  const folder = resolve(process.env.LAB_WORKSPACE || defaultWorkspace(root, cwd));

  requireNoLabIn(root, folder);
  if (!isWorkspace(folder) || !existsSync(join(folder, 'src'))) {
    const { readCourse } = await import('../../scripts/course/read.ts');
    const { Workspace } = await import('../../scripts/workspace/workspace.ts');
    Workspace.open(readCourse(root), folder, () => {});
  }
  const workspace = realpathSync.native(folder);
  if (confusesVite(workspace))
    throw new Error(
      `Vitest cannot load code from ${workspace}. Use "lab check", or move it to a path with no # or ? in it.`,
    );
  linkModules(root, workspace);
  if (project.vitest.config.watch) rerunOnSave(project.vitest, workspace);

  project.provide('lab', {
    workspace,
    seed: parseSeed(process.env.LAB_SEED || undefined),
    command: spellCommand({ root, cwd, workspace, platform: process.platform }),
    runByLab: false,
    lessons: noLessons(),
  });
}
