import { connect, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';
import { aToken } from './tokens.ts';

/** A bare connection, for what an HTTP client hides: half a request, half an answer, and who hangs up. */
export class Connection {
  readonly socket: Socket;
  received = '';
  isClosed = false;

  constructor(origin: string) {
    const { hostname, port } = new URL(origin);
    this.socket = connect(Number(port), hostname).setEncoding('latin1');
    this.socket.on('error', () => {});
    this.socket.on('close', () => {
      this.isClosed = true;
    });
    this.socket.on('data', (text: string) => {
      this.received = (this.received + text).slice(-100_000);
    });
    onTestFinished(() => void this.socket.destroy());
  }

  /** Sends a request as far as the end of its headers. */
  begin(method: string, path: string, headers: Record<string, string | number> = {}): this {
    const all = { Host: 'localhost', Authorization: `Bearer ${aToken()}`, ...headers };
    const fields = Object.entries(all).map(([name, value]) => `${name}: ${value}\r\n`);
    this.socket.write(`${method} ${path} HTTP/1.1\r\n${fields.join('')}\r\n`);
    return this;
  }
}
