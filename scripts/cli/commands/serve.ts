import { RunningService } from '../../engine/running-service.ts';
import { LabError } from '../../system/errors.ts';
import { isListening } from '../../system/ports.ts';
import { labCommand } from '../../terminal/view.ts';
import { CodeWatcher } from '../../workspace/watch.ts';
import type { Context } from '../context.ts';

export async function run(
  context: Context,
  _args: string[],
  { port, poll }: { port: number; poll?: boolean },
): Promise<number> {
  const { host, view } = context;
  const workspace = await context.openWorkspace();
  if (await isListening(port)) {
    const other = labCommand(view, `serve --port ${port === 65_535 ? 3000 : port + 1}`);
    throw new LabError(`Port ${port} is in use by another program. Stop that one, or choose another port:\n  ${other}`);
  }

  const onEnd = () => context.print(view.paint.red('The service has stopped. Save a file to start it again.'));
  const service = new RunningService(workspace, { port, env: host.env, stdio: 'inherit', onEnd });
  context.print(
    view.paint.dim(`Serving ${view.path('.')}, with Swagger UI at /docs. Each save restarts it. Ctrl+C stops it.`),
  );
  await service.restart();

  new CodeWatcher(workspace.folder, {
    poll,
    onChange() {
      context.print(view.paint.dim('Restarting…'));
      void service.restart();
    },
  });
  // Only a signal ends this command.
  return new Promise(() => {});
}
