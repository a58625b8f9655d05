import { networkInterfaces } from 'node:os';
import { join, resolve } from 'node:path';
import { createBoardApp } from '../../class/app.ts';
import { ClassStore } from '../../class/store.ts';
import { listen } from '../../html/server.ts';
import { LabError, messageOf } from '../../system/errors.ts';
import { shortPath } from '../../system/spelling.ts';
import { blocks, count, labelled, wrap } from '../../terminal/layout.ts';
import { homeOf, isPackage } from '../../workspace/locate.ts';
import type { Context } from '../context.ts';

interface Options {
  port?: number;
  host: string;
  data?: string;
}

/** Where others may reach this machine. Adapters of containers and tunnels come last. */
function addressesOf(host: string): string[] {
  if (host !== '0.0.0.0') return [host.includes(':') ? `[${host}]` : host];
  const isVirtual = (name: string) => Number(/docker|br-|veth|vmnet|vbox|virbr|tun|tap|wsl/i.test(name));
  return Object.entries(networkInterfaces())
    .sort(([a], [b]) => isVirtual(a) - isVirtual(b))
    .flatMap(([, addresses = []]) => addresses.filter(({ family, internal }) => family === 'IPv4' && !internal))
    .map(({ address }) => address);
}

export async function run(context: Context, _args: string[], options: Options): Promise<number> {
  const { course, host, view } = context;
  if (options.data === '' || options.host === '')
    throw new LabError('--data and --host each need a value, and one was empty.');
  const folder = options.data ? resolve(host.cwd, options.data) : join(homeOf(host.root), 'class-data');
  const store = ClassStore.open(folder);
  const { code, secret, projectorKey, learners } = store.data;
  const port = options.port ?? store.data.port ?? 4400;
  await store.claim(port);

  const [address, ...others] = addressesOf(options.host);
  // `node lab` works in every shell.
  const lab = isPackage(host.root) ? 'npx course-catalog-lab' : 'node lab';
  const joinLine = `${lab} join http://${address ?? 'localhost'}:${port}/${code} --name "YOUR NAME"`;
  const onError = (error: unknown) =>
    context.warn(`The board ran into an error, and learners will try again: ${messageOf(error)}`);
  await listen(createBoardApp(course, store, joinLine, onError), port, options.host);

  const own = `http://${options.host === '0.0.0.0' ? '127.0.0.1' : address}:${port}`;
  const rows = labelled(view, [
    ['Board', `${own}/board/${secret}`],
    ['Projector', `${own}/projector/${projectorKey}`],
    [
      'Data',
      `${shortPath(host.shellFolder, folder)}, with ${count(learners.filter(({ hasLeft }) => !hasLeft).length, 'learner')} so far`,
    ],
  ]);
  const say = (text: string) => wrap(text, view.width);
  context.print(
    blocks(
      `Learners paste this, in their lab's folder:\n  ${view.paint.bold(joinLine)}`,
      others.length > 0 && say(`If they cannot reach that address, this machine also has: ${others.join(', ')}.`),
      !address && say('This machine is on no network, so nobody else can join.'),
      rows,
      say(
        "The board's address shows names, so keep it off the projector. Ctrl+C stops the board, and the same command goes on with the same class.",
      ),
    ),
  );
  // Only a signal ends this command.
  return new Promise(() => {});
}
