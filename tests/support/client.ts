import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, type Server, type ServerResponse } from 'node:http';
import type { Express } from 'express';
import type { Exchange } from '../../scripts/engine/protocol.ts';
import { type HttpRequest, type HttpResponse, NoAnswerError, sendRequest } from '../../scripts/http-file/send.ts';
import { toExchange } from '../../scripts/http-file/show.ts';
import { messageOf } from '../../scripts/system/errors.ts';
import { causeOf, describeSilence } from './diagnose.ts';
import { probe, type Trail, trailOf } from './express-probe.ts';
import { CheckFailure, evidence, lines } from './failure.ts';
import { inWorkspace, settings } from './settings.ts';
import { describeThrown } from './thrown.ts';
import { aToken, shownAs } from './tokens.ts';

/** After one request has hung, the verdict is in, and the others need not wait as long. */
const PATIENCE_MS = { first: 3000, later: 400 };

export const AS_ADMIN = `Bearer ${aToken()}`;

export interface Response extends HttpResponse {
  exchange: Exchange;
  /** Why the app gave this answer, if that can be seen from inside: it threw, or it has no such route. */
  cause?: string;
}

/** A header that is `undefined` is not sent. */
type Headers = Record<string, string | undefined>;

/** For a request that is meant to go wrong, where the cause is the check's own doing. */
export function onPurpose(response: Response): Response {
  return { ...response, cause: undefined };
}

/** The admin's token is shown only where it matters, which is nowhere before step 12. */
function asShown(request: HttpRequest): HttpRequest {
  const isNeeded = request.method !== 'GET' && existsSync(inWorkspace('src/security'));
  const headers = Object.entries(request.headers)
    .filter(([, value]) => value !== AS_ADMIN || isNeeded)
    .map(([name, value]) => [name, shownAs.get(value) ?? value]);
  return { ...request, headers: Object.fromEntries(headers) };
}

/** Sends real HTTP requests to one service, as an admin unless told otherwise. */
export class Client {
  /** What happened to the latest request inside an app in this process, and the response that it was given. */
  trail: Trail = {};
  response: ServerResponse | undefined;

  constructor(
    readonly origin: string,
    private readonly inside?: { app: Express; server: Server },
  ) {
    inside?.server.on('request', (req, res) => {
      this.trail = trailOf(req);
      this.response = res;
      inside.app(req, res);
    });
  }

  /** Serves an app on a port of its own. */
  static async open(app: Express): Promise<Client> {
    probe(app);
    const server = createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    const address = server.address();
    return new Client(`http://127.0.0.1:${typeof address === 'object' ? address?.port : address}`, { app, server });
  }

  close(): void {
    this.inside?.server.close().closeAllConnections();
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

  /** Sends a body as it is, with no `content-type` but the one that is given. */
  raw(method: string, url: string, body?: string | Buffer, headers: Headers = {}): Promise<Response> {
    const given = Object.entries({ authorization: AS_ADMIN, ...headers });
    const sent = given.flatMap(([name, value]) => (value === undefined ? [] : [[name, value]]));
    return this.send({ method, url, headers: Object.fromEntries(sent), body });
  }

  /** Sends a request exactly as given, with no token. Its `url` is a path. */
  async send(request: HttpRequest): Promise<Response> {
    // Another process may simply not have had its turn yet.
    const isImpatient = this.inside && (evidence.hung || settings.lessons.impatient);
    const patienceMs = isImpatient ? PATIENCE_MS.later : PATIENCE_MS.first;
    const name = `${request.method} ${request.url}`;
    evidence.exchange = toExchange(asShown(request));
    this.trail = {};

    const response = await sendRequest({ ...request, url: this.origin + request.url }, patienceMs).catch((error) => {
      const { thrown } = this.trail;
      if (thrown && !(error instanceof NoAnswerError))
        throw new CheckFailure(describeThrown(`${name} broke off with`, thrown.value));
      if (!(error instanceof NoAnswerError)) throw new CheckFailure(`${name} broke off: ${messageOf(error)}.`);
      evidence.hung = true;
      throw new CheckFailure(lines(`${name} was never answered.`, describeSilence(this.trail)));
    });

    const exchange = toExchange(asShown(request), response);
    evidence.exchange = exchange;
    const { thrown } = this.trail;
    if (thrown?.afterAnswer) {
      const lead = `${name} was answered, but the code went on. Is a \`return\` missing after the answer?\nIt then threw`;
      throw new CheckFailure(describeThrown(lead, thrown.value));
    }
    return { ...response, exchange, cause: this.inside && causeOf(this.inside.app, exchange, this.trail) };
  }

  private json(method: string, url: string, body: unknown, headers: Headers = {}): Promise<Response> {
    if (body === undefined) return this.raw(method, url, undefined, headers);
    return this.raw(method, url, JSON.stringify(body), { 'content-type': 'application/json', ...headers });
  }
}
