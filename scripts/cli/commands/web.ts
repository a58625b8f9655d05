import { Checker } from '../../engine/checker.ts';
import { listen } from '../../html/server.ts';
import { LabError } from '../../system/errors.ts';
import { isListening, portNear } from '../../system/ports.ts';
import { labelled } from '../../terminal/layout.ts';
import { renderNotice } from '../../terminal/notices.ts';
import { createWebApp } from '../../web/app.ts';
import { Site } from '../../web/site.ts';
import { requireOwnWorkspace } from '../../workspace/travel.ts';
import type { Context } from '../context.ts';

interface Options {
  port?: number;
  servicePort?: number;
  poll?: boolean;
}

async function choosePort(given: number | undefined, usual: number, flag: string): Promise<number> {
  if (given === undefined) return portNear(usual);
  if (await isListening(given))
    throw new LabError(`Port ${given} is in use. Stop what uses it, or choose another with ${flag}.`);
  return given;
}

export async function run(context: Context, _args: string[], options: Options): Promise<number> {
  const { host, view } = context;
  const port = await choosePort(options.port, 4300, '--port');
  const servicePort = await choosePort(options.servicePort, 3000, '--service-port');
  if (port === servicePort)
    throw new LabError(`The page and your service cannot both have port ${port}. Change --port or --service-port.`);
  const workspace = await context.openWorkspace();
  requireOwnWorkspace(workspace);

  const task = context.taskOrCurrent(undefined, workspace);
  const checker = new Checker(host.root, host.env);
  const site = new Site(workspace, view, checker, task, { servicePort, env: host.env, poll: options.poll });
  context.onNotice = (notice) => site.tell(renderNotice(notice, view));
  try {
    await listen(createWebApp(site), port, '127.0.0.1');
    site.session.open(task);
  } catch (error) {
    await Promise.all([site.session.close(), checker.close()]);
    throw error;
  }

  const rows = labelled(view, [
    ['Open', view.paint.bold(`http://localhost:${port}`)],
    ['Edit', view.path('.')],
    ['Service', `http://localhost:${servicePort}`],
  ]);
  context.print(`${rows}\n\nCtrl+C stops the lab.`);
  // Only a signal ends this command.
  return new Promise(() => {});
}
