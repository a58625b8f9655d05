import type { Express } from 'express';
import { ok, problem, send } from '../http/results.ts';

/** `/health` fails when the process should be restarted, and `/ready` when it should get no more requests. */
export function mapProbes(app: Express, isReady: () => Promise<boolean>): void {
  app.get('/health', (_req, res) => send(res, ok({ status: 'ok' })));
  app.get('/ready', async (_req, res) => {
    send(res, (await isReady()) ? ok({ status: 'ready' }) : problem(503, 'This instance is not ready for requests.'));
  });
}
