import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { Express } from 'express';
import type { Exchange } from '../../scripts/engine/protocol.ts';
import { type HttpRequest, type HttpResponse, NoAnswerError, sendRequest } from '../../scripts/http-file/send.ts';
import { toExchange } from '../../scripts/http-file/show.ts';
import { messageOf } from '../../scripts/system/errors.ts';
import { causeOf, describeSilence } from './diagnose.ts';
import { probe, type Trail, trailOf } from './express-probe.ts';
import { CheckFailure, evidence, lines } from './failure.ts';
import { settings } from './settings.ts';
import { describeThrown } from './thrown.ts';

/** After one request has hung, the verdict is in, and the others need not wait as long. */
const PATIENCE_MS = { first: 3000, later: 400 };

export interface Response extends HttpResponse {
  exchange: Exchange;
  /** Why the app gave this answer, if that can be seen from inside: it threw, or it has no such route. */
  cause?: string;
}

type Headers = Record<string, string>;

/** Sends real HTTP requests to one app, on a port of its own. */
export class Client {
  private lastTrail: Trail = {};

  private constructor(
    private readonly app: Express,
    private readonly server: Server,
  ) {
    server.on('request', (req, res) => {
      this.lastTrail = trailOf(req);
      app(req, res);
    });
  }

  static async open(app: Express): Promise<Client> {
    probe(app);
    const client = new Client(app, createServer().listen(0, '127.0.0.1'));
    await once(client.server, 'listening');
    return client;
  }

  get origin(): string {
    const address = this.server.address();
    return `http://127.0.0.1:${typeof address === 'object' ? address?.port : address}`;
  }

  close(): void {
    this.server.close();
    this.server.closeAllConnections();
  }

  get(path: string, headers?: Headers): Promise<Response> {
    return this.json('GET', path, undefined, headers);
  }

  post(path: string, body?: unknown, headers?: Headers): Promise<Response> {
    return this.json('POST', path, body, headers);
  }

  put(path: string, body?: unknown, headers?: Headers): Promise<Response> {
    return this.json('PUT', path, body, headers);
  }

  patch(path: string, body?: unknown, headers?: Headers): Promise<Response> {
    return this.json('PATCH', path, body, headers);
  }

  delete(path: string, headers?: Headers): Promise<Response> {
    return this.json('DELETE', path, undefined, headers);
  }

  /** Sends a request exactly as given. Its `url` is a path. */
  async send(request: HttpRequest): Promise<Response> {
    const patienceMs = evidence.hung || settings.lessons.impatient ? PATIENCE_MS.later : PATIENCE_MS.first;
    const name = `${request.method} ${request.url}`;
    evidence.exchange = toExchange(request);
    this.lastTrail = {};

    const response = await sendRequest({ ...request, url: this.origin + request.url }, patienceMs).catch((error) => {
      const { thrown } = this.lastTrail;
      if (thrown && !(error instanceof NoAnswerError))
        throw new CheckFailure(describeThrown(`${name} broke off with`, thrown.value));
      if (!(error instanceof NoAnswerError)) throw new CheckFailure(`${name} broke off: ${messageOf(error)}.`);
      evidence.hung = true;
      throw new CheckFailure(lines(`${name} was never answered.`, describeSilence(this.lastTrail)));
    });

    evidence.exchange = toExchange(request, response);
    const { thrown } = this.lastTrail;
    if (thrown?.afterAnswer) {
      const lead = `${name} was answered, but the code went on. Is a \`return\` missing after the answer?\nIt then threw`;
      throw new CheckFailure(describeThrown(lead, thrown.value));
    }
    return { ...response, exchange: evidence.exchange, cause: causeOf(this.app, evidence.exchange, this.lastTrail) };
  }

  private json(method: string, url: string, body: unknown, headers: Headers = {}): Promise<Response> {
    if (body === undefined) return this.send({ method, url, headers });
    return this.send({
      method,
      url,
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify(body),
    });
  }
}
