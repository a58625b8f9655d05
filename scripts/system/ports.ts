import { connect, createServer } from 'node:net';

export function freePort(): Promise<number> {
  return new Promise((resolve, reject) => {
    const server = createServer().once('error', reject);
    server.listen(0, '127.0.0.1', () => {
      const address = server.address();
      server.close(() => resolve(typeof address === 'object' && address ? address.port : 0));
    });
  });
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
