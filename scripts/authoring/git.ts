import { spawnSync } from 'node:child_process';
import { hasCode, LabError } from '../system/errors.ts';

/** Runs git in `cwd`. Variables such as GIT_DIR, which a hook sets, must not send it to another repository. */
export function git(cwd: string, ...args: string[]): string {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^GIT_(DIR|WORK_TREE|INDEX_FILE)$/.test(name)),
  );
  const { status, stdout, stderr, error } = spawnSync('git', args, { cwd, env, encoding: 'utf8', maxBuffer: 2 ** 26 });
  if (hasCode(error, 'ENOENT'))
    throw new LabError('Authoring needs git, and it is not on the PATH. Install it from https://git-scm.com.');
  if (status !== 0) throw new LabError(`git ${args.join(' ')} failed in ${cwd}:\n${stderr || error?.message}`);
  return stdout;
}
