import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { Express } from 'express';
import { type HttpRequest, NoAnswerError, sendRequest } from '../../scripts/http-file/send.ts';
import { toExchange } from '../../scripts/http-file/show.ts';
import { messageOf } from '../../scripts/system/errors.ts';
import { CheckFailure, evidence, lines } from './failure.ts';
import { observed, type Response } from './response.ts';
import { inWorkspace, settings } from './settings.ts';
import { describeThrown } from './thrown.ts';
import { aToken, shownAs } from './tokens.ts';
import { wentOnIn } from './trace/causes.ts';
import { follow, probe } from './trace/follow.ts';
import { journeyOf } from './trace/journey.ts';
import { type RequestNote, record, type Trail } from './trace/record.ts';
import { silenceIn } from './trace/silence.ts';

export { onPurpose, type Response } from './response.ts';

/** After one request has hung, the verdict is in, and the others need not wait as long. */
const PATIENCE_MS = { first: 3000, later: 400 };

export const AS_ADMIN = `Bearer ${aToken()}`;

/** A header that is `undefined` is not sent. */
type Headers = Record<string, string | undefined>;

/** The admin's token is shown only where it matters, which is nowhere before step 12. */
function asShown(request: HttpRequest): HttpRequest {
  const isNeeded = request.method !== 'GET' && existsSync(inWorkspace('src/security'));
  const headers = Object.entries(request.headers)
    .filter(([, value]) => value !== AS_ADMIN || isNeeded)
    .map(([name, value]) => [name, shownAs.get(value) ?? value]);
  return { ...request, headers: Object.fromEntries(headers) };
}

/** An app in this process. `isPlain` says that the check built it as `lab serve` would, with no fault or special option. */
interface Inside {
  app: Express;
  server: Server;
  isPlain: boolean;
}

function noteOn(request: HttpRequest, inside: Inside | undefined): RequestNote {
  const shown = asShown(request);
  const note = { request: shown, exchange: toExchange(shown), inside: inside && { ...inside, trail: { visits: [] } } };
  record(note);
  return note;
}

/** For a request that a check wrote to a socket itself. Its bodies are not seen. */
function noteOnRaw(req: IncomingMessage, res: ServerResponse, inside: Inside): RequestNote {
  const asText = (headers: object) =>
    Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, String(value)]));
  const note = noteOn(
    { method: req.method ?? '', url: req.url ?? '', headers: asText(req.headers) },
    { ...inside, isPlain: false },
  );
  note.isOnPurpose = true;
  res.once('finish', () => {
    const head = { status: res.statusCode, statusText: res.statusMessage, headers: asText(res.getHeaders()) };
    note.response = { ...head, bytes: Buffer.alloc(0), text: '', body: undefined };
  });
  return note;
}

/** On its way out, an address is normalised and escaped. */
function isSameUrl(sent: string, arrived = ''): boolean {
  const { pathname, search } = new URL(`http://localhost${sent}`);
  return pathname + search === arrived;
}

/** Sends real HTTP requests to one service, as an admin unless told otherwise. */
export class Client {
  /** What happened to the latest request inside an app in this process, and the response that it was given. */
  trail: Trail = { visits: [] };
  response: ServerResponse | undefined;
  /** Requests that have been sent, and have not arrived yet. */
  private readonly underWay = new Set<RequestNote>();

  constructor(
    readonly origin: string,
    private readonly inside?: Inside,
  ) {
    inside?.server.on('request', (req, res) => {
      const sent = [...this.underWay].find(
        ({ request }) => request.method === req.method && isSameUrl(request.url, req.url),
      );
      const note = sent ?? noteOnRaw(req, res, inside);
      this.underWay.delete(note);
      this.trail = note.inside?.trail ?? { visits: [] };
      this.response = res;
      follow(inside.app, req, res, this.trail);
    });
  }

  /** Serves an app on a port of its own. */
  static async open(app: Express, { isPlain = false } = {}): Promise<Client> {
    probe(app);
    const server = createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    const address = server.address();
    return new Client(`http://127.0.0.1:${typeof address === 'object' ? address?.port : address}`, {
      app,
      server,
      isPlain,
    });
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
    const note = noteOn(request, this.inside);
    const { trail } = note.inside ?? {};
    evidence.exchange = note.exchange;
    this.underWay.add(note);

    const failure = (lead: string, find: typeof silenceIn) => {
      const journey = journeyOf(note);
      evidence.cause = journey && find(journey);
      return new CheckFailure(lines(lead, evidence.cause));
    };
    const response = await sendRequest({ ...request, url: this.origin + request.url }, patienceMs)
      .catch((error) => {
        evidence.exchange = note.exchange;
        if (trail?.thrown && !(error instanceof NoAnswerError))
          throw new CheckFailure(describeThrown(`${name} broke off with`, trail.thrown.value));
        if (!(error instanceof NoAnswerError)) throw new CheckFailure(`${name} broke off: ${messageOf(error)}.`);
        evidence.hung = true;
        throw failure(`${name} was never answered.`, silenceIn);
      })
      .finally(() => this.underWay.delete(note));

    note.response = response;
    evidence.exchange = Object.assign(note.exchange, toExchange(note.request, response));
    // This is the one thing that is seen from inside and decides a verdict.
    if (trail?.thrown?.afterAnswer) throw failure(`${name} was answered, but the code went on.`, wentOnIn);
    return observed(response, note);
  }

  private json(method: string, url: string, body: unknown, headers: Headers = {}): Promise<Response> {
    if (body === undefined) return this.raw(method, url, undefined, headers);
    return this.raw(method, url, JSON.stringify(body), { 'content-type': 'application/json', ...headers });
  }
}
