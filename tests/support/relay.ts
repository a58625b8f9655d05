import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

/** Stands between a service and its database, so that a check can take the database away and bring it back. */
export async function relayTo(url: string): Promise<{ url: string; cut(): void; mend(): void }> {
  const target = new URL(url);
  const sockets = new Set<Socket>();
  let isCut = false;

  const relay = createServer({ noDelay: true }, (near) => {
    if (isCut) return void near.destroy();
    const far = connect({ port: Number(target.port || 5432), host: target.hostname, noDelay: true });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ] as const) {
      sockets.add(from);
      from
        .on('error', () => {})
        .on('close', () => to.destroy())
        .pipe(to);
    }
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');

  function cut(): void {
    isCut = true;
    for (const socket of sockets) socket.destroy();
  }
  onTestFinished(async () => {
    cut();
    await once(relay.close(), 'close');
  });

  const address = relay.address();
  const host = `127.0.0.1:${typeof address === 'object' ? address?.port : ''}`;
  const mend = () => {
    isCut = false;
  };
  return { url: Object.assign(new URL(url), { host }).href, cut, mend };
}
