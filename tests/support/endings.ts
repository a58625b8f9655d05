// Every way in which a request can end by task 7.5, for checks that must hold for all of them.
import type { Client } from './client.ts';
import { Connection } from './connection.ts';
import { aCourse, anId, aText, type CourseRepository } from './data.ts';
import { aFault, failing, intercepted } from './faults.ts';
import { load } from './load.ts';
import { logged } from './log.ts';
import { hex } from './random.ts';

/** What every request carries besides its own parts. */
interface Extras {
  headers?: Record<string, string>;
  query?: string;
  /** It goes into each body. */
  text?: string;
}

type Case = [status: number, method: string, path: string, body?: string, type?: string];

/** Requests that a working service answers, with a success or a refusal. */
async function answeredCases(courses: CourseRepository, text: string): Promise<Case[]> {
  const { title } = await courses.add(aCourse({ title: `Taken ${text} ${hex(8)}` }));
  const one = `/api/courses/${(await courses.add(aCourse())).id}`;
  const body = (changes = {}) => JSON.stringify(aCourse({ description: text, ...changes }));
  return [
    [201, 'POST', '/api/courses', body()],
    [200, 'GET', one],
    [204, 'PUT', one, body()],
    [200, 'GET', '/health'],
    [200, 'GET', '/docs'],
    [302, 'GET', '/'],
    [404, 'GET', `/api/courses/${anId()}`],
    [404, 'GET', `/${hex(8)}`],
    [405, 'DELETE', '/api/courses'],
    [400, 'POST', '/api/courses', body({ level: text })],
    [400, 'POST', '/api/courses', `{"password":"${text}"`],
    // The parser's message quotes a short body.
    [400, 'POST', '/api/courses', `x${text}`],
    [400, 'GET', '/api/courses/%FF'],
    [409, 'POST', '/api/courses', body({ title })],
    [413, 'POST', '/api/courses', body({ padding: aText(110_000) })],
    [415, 'POST', '/api/courses', body(), 'text/plain'],
  ];
}

/** Sends requests to apps with a log, and gives what each of them should have logged beside what it did. */
export function endings(courses: CourseRepository, { headers = {}, query = '', text = hex(8) }: Extras = {}) {
  const course = () => JSON.stringify(aCourse({ description: text }));

  async function run(repository: CourseRepository, cases: Case[], environment?: string) {
    const { api, outcomeOf } = await logged(repository, environment);
    const results = [];
    for (const [status, method, path, body, type = 'application/json'] of cases) {
      const sent = { ...headers, ...(body && { 'content-type': type }) };
      results.push({ method, path, status, ...(await outcomeOf(() => api.raw(method, path + query, body, sent))) });
    }
    return results;
  }

  /** `disturb` runs in place of the repository's method. */
  async function brokenOff(disturb: (api: Client, connection?: Connection) => Promise<never>, advice?: string) {
    let connection: Connection | undefined;
    const { api, outcomeOf } = await logged(intercepted(courses, (): Promise<never> => disturb(api, connection)));
    const [method, path, body] = ['POST', '/api/courses', course()];
    const outcome = await outcomeOf(() => {
      const sent = { ...headers, 'Content-Type': 'application/json', 'Content-Length': Buffer.byteLength(body) };
      connection = new Connection(api.origin).begin(method, path + query, sent);
      connection.socket.write(body);
      return undefined;
    }, advice);
    return { method, path, ...outcome };
  }

  return {
    answered: async () => run(courses, await answeredCases(courses, text)),

    /** The 500s and the 503s, each with the `fault` behind it. */
    async failed() {
      const Unavailable = await load<new () => Error>('src/errors/storage.ts', 'StorageUnavailableError');
      const results = [];
      for (const [status, fault, environment] of [
        [500, aFault(), 'production'],
        [500, aFault(), 'development'],
        [503, aFault(new Unavailable()), 'production'],
      ] as const) {
        const cases: Case[] = [
          [status, 'GET', '/api/courses'],
          [status, 'POST', '/api/courses', course()],
          [status, 'PUT', `/api/courses/${anId()}`, course()],
        ];
        for (const result of await run(failing(courses, fault), cases, environment)) results.push({ ...result, fault });
      }
      return results;
    },

    left: () =>
      brokenOff(
        (_api, connection) => new Promise(() => connection?.socket.destroy()),
        "Its client left before the answer. A response emits 'close' then, and 'finish' never comes.",
      ),

    async failedHalfway() {
      const fault = aFault();
      const fail = (api: Client) =>
        new Promise<never>((_resolve, reject) => api.response?.write('[', () => reject(fault)));
      return { ...(await brokenOff(fail)), fault };
    },
  };
}
