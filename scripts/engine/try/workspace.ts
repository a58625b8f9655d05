// Runs blocks of requests against a workspace's service, and starts a copy of that service where one is needed.
import { cleanEnvironment } from '../../system/environment.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { findServed } from '../served.ts';
import { startService } from '../service.ts';
import { runBlock, type TryEvent } from './run.ts';
import type { TryBlock } from './section.ts';
import { reasonForCopy, startCopy, type Target } from './target.ts';

const START_LIMIT_S = 20;

export type ServiceEvent =
  | { kind: 'running'; origin: string }
  | { kind: 'starting'; reason: ReturnType<typeof reasonForCopy>; settings: TryBlock['settings'] }
  | { kind: 'settings-refused'; refusal: string };

/** Throws a `StartFailure` if the service does not start. */
export async function* tryBlocks(
  workspace: Workspace,
  blocks: TryBlock[],
  env: NodeJS.ProcessEnv,
): AsyncGenerator<ServiceEvent | TryEvent> {
  const start = (settings: TryBlock['settings']) =>
    startService(workspace.course.root, workspace.folder, { ...cleanEnvironment(env), ...settings }, START_LIMIT_S);

  for (const block of blocks) {
    const reason = reasonForCopy(block);
    const origin = reason ? undefined : await findServed(workspace);
    yield origin ? { kind: 'running', origin } : { kind: 'starting', reason, settings: block.settings };
    const target: Target = origin ? { origin } : await startCopy(start, block.settings);
    try {
      if (target.refusal) yield { kind: 'settings-refused', refusal: target.refusal };
      yield* runBlock(block, target);
    } finally {
      await target.copy?.stop();
    }
  }
}
