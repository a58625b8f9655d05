// Watches the learner's test from inside the inner Vitest run.
import { Server as HttpServer, IncomingMessage } from 'node:http';
import { createRequire } from 'node:module';
import { Server } from 'node:net';
import { isRecord } from '../failure.ts';
import { inWorkspace } from '../settings.ts';
import { placeIn } from '../thrown.ts';
import { LEARNER_TEST } from './names.ts';
import type { NotedRequest, Notes } from './notes.ts';

const MOST_REQUESTS = 500;
const MOST_CHARACTERS = 2000;

/** The parts of supertest's `Test` that are watched. Its own types leave some of them out. */
interface Supertest {
  method: string;
  url: string;
  app: unknown;
  _data?: unknown;
  get(header: string): string | undefined;
  serverAddress(app: unknown, path: unknown): string;
  end(...args: unknown[]): unknown;
  assert(error: unknown, response: Answer | undefined, ...rest: unknown[]): unknown;
}

interface Answer {
  status: number;
  text?: string;
  headers: { location?: string };
}

export const notes: Notes = { requests: [], passed: 0 };

const here = () => placeIn(new Error().stack);
const repositories: unknown[] = [];
const repositoryOf = new WeakMap<object, number>();
let isWatching = true;

export function stopWatching(): void {
  isWatching = false;
}

const isRepository = (value: unknown) => isRecord(value) && typeof value.add === 'function';

function slipInOptions(options: unknown): string | undefined {
  if (isRepository(options)) return '`createApp` got the repository itself, and not an object that holds it.';
  if (!isRecord(options)) return '`createApp` got no options.';
  if (isRepository(options.courses)) return undefined;
  if (typeof options.courses === 'function') return '`courses` is the class itself, with no `new` before it.';
  if ('courses' in options) return '`courses` is not a repository.';
  return `The options have ${Object.keys(options).join(', ') || 'nothing in them'}, and no \`courses\`.`;
}

/** Notes a call of `createApp`, whose result is `app`. */
export function noteApp(app: object, options: unknown): void {
  if (options instanceof IncomingMessage) {
    notes.gotFactory = true;
    // Nothing will ever answer this request, so the test need not wait for its timeout.
    options.socket.destroy();
    return;
  }
  const text = slipInOptions(options);
  if (text) notes.withoutRepository ??= { text, place: here() };
  const courses = isRecord(options) ? options.courses : undefined;
  if (!repositories.includes(courses)) repositories.push(courses);
  repositoryOf.set(app, repositories.indexOf(courses));
}

/** Without supertest there is nothing to watch, and the test's own import says so if it needs the package. */
function supertestPrototype(): Supertest | undefined {
  try {
    return createRequire(inWorkspace(LEARNER_TEST))('supertest').Test.prototype;
  } catch {
    return undefined;
  }
}

function watchRequests(prototype: Supertest): void {
  const noted = new WeakMap<Supertest, NotedRequest>();
  const { serverAddress, end, assert } = prototype;

  function begin(test: Supertest, target: Pick<NotedRequest, 'path' | 'origin' | 'repository'>): void {
    if (!isWatching || noted.has(test) || notes.requests.length >= MOST_REQUESTS) return;
    const request = { place: here(), method: test.method, isSent: false, ...target };
    noted.set(test, request);
    notes.requests.push(request);
  }

  prototype.serverAddress = function (server, path) {
    const [app] = server instanceof HttpServer ? server.listeners('request') : [];
    begin(this, { path: typeof path === 'string' ? path : undefined, repository: app && repositoryOf.get(app) });
    return serverAddress.call(this, server, path);
  };
  prototype.end = function (...args) {
    if (typeof this.app === 'string') begin(this, { origin: this.app, path: this.url.slice(this.app.length) });
    const request = noted.get(this);
    if (request) Object.assign(request, { isSent: true, body: bodyOf(this), type: this.get('Content-Type') });
    return end.apply(this, args);
  };
  prototype.assert = function (error, response, ...rest) {
    const request = noted.get(this);
    if (request && response) {
      const { status, text = '', headers } = response;
      request.answer = { status, text: text.slice(0, MOST_CHARACTERS), location: headers.location };
    }
    return assert.call(this, error, response, ...rest);
  };
}

function bodyOf({ _data }: Supertest): string | undefined {
  try {
    return (typeof _data === 'string' ? _data : JSON.stringify(_data))?.slice(0, MOST_CHARACTERS);
  } catch {
    // supertest meets the same error when it sends the body, and the test fails with that one.
    return undefined;
  }
}

function watchPorts(): void {
  const { listen } = Server.prototype;
  Server.prototype.listen = function (this: Server, ...args: unknown[]) {
    const port = Number(args[0]);
    const place = port > 0 && here();
    if (place) notes.listening ??= { port, place };
    return Reflect.apply(listen, this, args);
  };
}

export function startWatching(): void {
  const prototype = supertestPrototype();
  if (prototype) watchRequests(prototype);
  watchPorts();
}
