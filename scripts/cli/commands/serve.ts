import type { ChildProcess } from 'node:child_process';
import { rmSync } from 'node:fs';
import { developmentOn, newHomeFor, spawnService } from '../../engine/service.ts';
import { LabError } from '../../system/errors.ts';
import { isListening } from '../../system/ports.ts';
import { exitOf, killTree } from '../../system/processes.ts';
import { labCommand } from '../../terminal/view.ts';
import { CodeWatcher } from '../../workspace/watch.ts';
import type { Context } from '../context.ts';

export async function run(
  context: Context,
  _args: string[],
  { port, poll }: { port: number; poll?: boolean },
): Promise<number> {
  const { host, view } = context;
  const { folder, isReference } = await context.openWorkspace();
  if (await isListening(port)) {
    const other = labCommand(view, `serve --port ${port === 65_535 ? 3000 : port + 1}`);
    throw new LabError(`Port ${port} is in use by another program. Stop that one, or choose another port:\n  ${other}`);
  }

  // A running service writes its database, and the lab's own solutions must stay as they are.
  const home = isReference ? newHomeFor(folder) : folder;
  if (isReference) process.once('exit', () => rmSync(home, { recursive: true, force: true, maxRetries: 3 }));

  let service: ChildProcess | undefined;
  async function restart(): Promise<void> {
    const old = service;
    service = undefined;
    if (old) {
      context.print(view.paint.dim('Restarting…'));
      killTree(old);
      await exitOf(old);
    }
    const started = spawnService(host.root, folder, developmentOn(port, host.env), 'inherit', home);
    service = started;
    started.once(
      'exit',
      () =>
        service === started && context.print(view.paint.red('The service has stopped. Save a file to start it again.')),
    );
  }

  context.print(
    view.paint.dim(`Serving ${view.path('.')}, with Swagger UI at /docs. Each save restarts it. Ctrl+C stops it.`),
  );
  let turn = restart();
  new CodeWatcher(folder, {
    poll,
    onChange() {
      turn = turn.then(restart);
    },
  });
  // Only a signal ends this command.
  return new Promise(() => {});
}
