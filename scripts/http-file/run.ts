import { readFileSync, statSync } from 'node:fs';
import { EncodingError, toExactText } from '../files/text.ts';
import { type HttpFile, HttpFileError, parseHttpFile, type RequestBlock } from './parse.ts';
import type { HttpRequest, HttpResponse } from './send.ts';
import { Variables } from './variables.ts';

const MOST_FILE_BYTES = 2 ** 20;

/** A request whose `url` is only a path and a query. The sender decides where it goes, whatever host the file names. */
export type Sender<Response> = (request: HttpRequest) => Promise<Response>;

export interface Sent<Response> {
  block: RequestBlock;
  request: HttpRequest;
  response: Response;
}

export function readHttpFile(path: string): HttpFile {
  if (statSync(path).size > MOST_FILE_BYTES) throw new HttpFileError(1, 'The file is larger than 1 MB. Split it.');
  try {
    return parseHttpFile(toExactText(readFileSync(path)));
  } catch (error) {
    throw error instanceof EncodingError ? new HttpFileError(error.line, error.message) : error;
  }
}

function pathOf(url: string, line: number): string {
  const withHost = url.startsWith('/') ? `http://localhost${url}` : url;
  const absolute = /^[\w.-]+:\d+(\/|$)/.test(withHost) ? `http://${withHost}` : withHost;
  if (!/^https?:\/\//i.test(absolute) || !URL.canParse(absolute)) {
    throw new HttpFileError(line, `"${url.slice(0, 200)}" is not a URL. Write one like {{baseUrl}}/api/courses.`);
  }
  const { pathname, search } = new URL(absolute);
  return pathname + search;
}

export function prepare(block: RequestBlock, variables: Variables): HttpRequest {
  const url = pathOf(variables.fill(block.url), block.url.line);
  const headers = new Map<string, string>();
  for (const { name, value } of block.headers) {
    const text = variables.fill(value);
    if (/[^\t\x20-\x7e\x80-\xff]/.test(text)) {
      throw new HttpFileError(value.line, `The ${name} header holds a character that HTTP does not allow there.`);
    }
    // These describe the connection, which is the sender's business.
    if (/^(host|content-length|transfer-encoding)$/i.test(name)) continue;
    const earlier = headers.get(name.toLowerCase());
    headers.set(name.toLowerCase(), earlier === undefined ? text : `${earlier}, ${text}`);
  }
  const body =
    block.body.length > 0
      ? block.body
          .map((line) => variables.fill(line))
          .join('\n')
          .trim()
      : undefined;
  return { method: block.method, url, headers: Object.fromEntries(headers), body };
}

/** Sends a file's requests in order, and yields each with its response. */
export async function* runHttpFile<Response extends HttpResponse>(
  file: HttpFile,
  send: Sender<Response>,
): AsyncGenerator<Sent<Response>> {
  const variables = new Variables(file);
  for (const block of file.requests) {
    const request = prepare(block, variables);
    const response = await send(request);
    if (block.name) variables.remember(block.name, response);
    yield { block, request, response };
  }
}
