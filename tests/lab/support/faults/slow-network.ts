import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** Stands before a database. It can hold back what a client sends, and deliver it later, even if the client has gone. */
export async function slowNetworkTo(url) {
  const { hostname, port } = new URL(url);
  let holding: { pattern: RegExp; over: Promise<void> } | undefined;

  const relay = createServer({ noDelay: true }, (near) => {
    const far = connect({ host: hostname, port: Number(port), noDelay: true });
    let inOrder = Promise.resolve();
    const later = (deliver) => {
      inOrder = inOrder.then(deliver);
    };
    near.on('data', (bytes) => {
      const hold = holding;
      if (hold?.pattern.test(bytes.toString('latin1'))) later(() => hold.over);
      later(() => far.write(bytes));
    });
    near.on('error', () => {}).on('close', () => later(() => far.end()));
    far.on('data', (bytes) => near.write(bytes));
    far.on('error', () => {}).on('close', () => near.destroy());
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  onTestFinished(() => void relay.close());

  /** Holds each connection up from its first message that matches. Gives the function that lets them go on. */
  function holdFrom(pattern) {
    let release = () => {};
    const over = new Promise<void>((resolve) => {
      release = resolve;
    });
    holding = { pattern, over };
    return () => {
      holding = undefined;
      release();
    };
  }
  return { url: Object.assign(new URL(url), { host: `127.0.0.1:${relay.address().port}` }).href, holdFrom };
}
