import { randomInt } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';

// Below the ports that Linux, macOS and Windows give to `listen(0)` and to outgoing connections.
const [LOWEST, HIGHEST] = [20_000, 32_000];
const RESERVED_MS = 60_000;
const ATTEMPTS = 50;

/** Holds the UDP port of the same number: other lab processes see the claim, and TCP stays free for the service. */
async function reserve(port: number): Promise<void> {
  const claim = createSocket('udp4').unref();
  setTimeout(() => claim.close(), RESERVED_MS).unref();
  await once(claim.bind(port, '127.0.0.1'), 'listening');

  // On macOS and Windows, the probe alone would miss a program that listens on every address.
  if (await isListening(port)) throw new Error(`Port ${port} is in use.`);
  const probe = createServer().listen(port, '127.0.0.1');
  await once(probe, 'listening');
  await once(probe.close(), 'close');
}

/** A port for a process that is yet to start. No check that runs at the same time can take it meanwhile. */
export async function freePort(): Promise<number> {
  for (let attempt = 1; ; attempt++) {
    const port = randomInt(LOWEST, HIGHEST);
    try {
      await reserve(port);
      return port;
    } catch (error) {
      if (attempt === ATTEMPTS) throw error;
    }
  }
}

function answersAt(host: string, port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect({ host, port, timeout: 1000 });
    const settle = (answered: boolean) => () => {
      socket.destroy();
      resolve(answered);
    };
    socket.once('connect', settle(true)).once('error', settle(false)).once('timeout', settle(false));
  });
}

/** Whether something listens on either loopback address. `localhost` can mean both. */
export async function isListening(port: number): Promise<boolean> {
  return (await Promise.all([answersAt('127.0.0.1', port), answersAt('::1', port)])).includes(true);
}

/** The usual port or the next that is free, so that an address stays the same from one day to the next. */
export async function portNear(usual: number): Promise<number> {
  for (let port = usual; port < usual + 20; port++) if (!(await isListening(port))) return port;
  return freePort();
}
