import { request as plainRequest } from 'node:http';

export interface HttpRequest {
  method: string;
  url: string;
  headers: Record<string, string>;
  body?: string | Buffer;
}

export interface HttpResponse {
  status: number;
  statusText: string;
  /** Names are in lower case. */
  headers: Record<string, string>;
  bytes: Buffer;
  text: string;
  /** The parsed JSON, or undefined if the body is not JSON. */
  body: unknown;
}

export class NoAnswerError extends Error {}

const MOST_RESPONSE_BYTES = 32 * 2 ** 20;
const TICK_MS = 100;

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Sends exactly the request that it is given. Unlike `fetch`, it adds no headers and follows no redirects. */
export async function sendRequest(
  { method, url, headers, body }: HttpRequest,
  patienceMs: number,
): Promise<HttpResponse> {
  const open = url.startsWith('https:') ? (await import('node:https')).request : plainRequest;
  const length = body === undefined ? {} : { 'content-length': String(Buffer.byteLength(body)) };
  let timer: NodeJS.Timeout | undefined;

  return new Promise<HttpResponse>((resolve, reject) => {
    const request = open(url, { method, headers: { ...headers, ...length }, agent: false }, (response) => {
      const chunks: Buffer[] = [];
      let size = 0;
      response.on('error', reject).on('data', (chunk: Buffer) => {
        chunks.push(chunk);
        size += chunk.length;
        if (size > MOST_RESPONSE_BYTES)
          giveUp(new Error(`the response is larger than ${MOST_RESPONSE_BYTES / 2 ** 20} MB`));
      });
      response.on('end', () => {
        const bytes = Buffer.concat(chunks);
        const text = bytes.toString();
        resolve({
          status: response.statusCode ?? 0,
          statusText: response.statusMessage ?? '',
          headers: Object.fromEntries(Object.entries(response.headers).map(([name, value]) => [name, String(value)])),
          bytes,
          text,
          body: parseJson(text),
        });
      });
    });
    const giveUp = (error: Error) => {
      reject(error);
      request.destroy();
    };

    // Ticks are counted instead of time, so that a sleeping laptop or a paused debugger uses up no patience.
    let waitedMs = 0;
    timer = setInterval(() => {
      waitedMs += TICK_MS;
      if (waitedMs >= patienceMs) giveUp(new NoAnswerError(`no answer came within ${patienceMs / 1000} s`));
    }, TICK_MS);
    request.on('error', reject).end(body);
  }).finally(() => clearInterval(timer));
}
