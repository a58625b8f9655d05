// Chooses the service that a block's requests go to.
import { type StartedService, StartFailure } from '../service.ts';
import type { TryBlock } from './section.ts';

export interface Target {
  origin: string;
  /** A copy of the service that was started for these requests. The learner's running service has none. */
  copy?: StartedService;
  /** Why the service did not start with the block's settings. It runs without them then. */
  refusal?: string;
}

/** Why the learner's running service will not do for a block, if it will not. */
export function reasonForCopy({ settings, showsLog, requests }: TryBlock): 'settings' | 'restart' | 'log' | undefined {
  if (Object.keys(settings).length > 0) return 'settings';
  if (requests.some(({ restartsFirst }) => restartsFirst)) return 'restart';
  return showsLog ? 'log' : undefined;
}

/** Before its task is done, a service may refuse a setting that it does not know yet. */
export async function startCopy(
  start: (settings: Record<string, string>) => Promise<StartedService>,
  settings: Record<string, string>,
): Promise<Target> {
  try {
    const copy = await start(settings);
    return { origin: copy.origin, copy };
  } catch (error) {
    if (!(error instanceof StartFailure) || Object.keys(settings).length === 0) throw error;
    return { ...(await startCopy(start, {})), refusal: error.message };
  }
}
