import { statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { StartFailure, startService } from '../../engine/service.ts';
import { codeFrame } from '../../files/code-frame.ts';
import { HttpFileError } from '../../http-file/parse.ts';
import { readHttpFile, runHttpFile, type Sent } from '../../http-file/run.ts';
import { type HttpRequest, type HttpResponse, sendRequest } from '../../http-file/send.ts';
import { exchangeLines, toExchange } from '../../http-file/show.ts';
import { cleanEnvironment } from '../../system/environment.ts';
import { hasCode, LabError, messageOf } from '../../system/errors.ts';
import { count, indent } from '../../terminal/layout.ts';
import { labCommand, plain, type View } from '../../terminal/view.ts';
import type { Context } from '../context.ts';

const PATIENCE_MS = 10_000;

class Unanswered extends Error {}

function parseBaseUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw new LabError(`"${text}" is not a base URL. Write one like http://localhost:3000.`);
  return url.origin + url.pathname.replace(/\/$/, '');
}

function renderSent({ block, request, response }: Sent<HttpResponse>, { paint, width }: View): string {
  const colour = response.status >= 500 ? paint.red : response.status >= 400 ? paint.yellow : paint.green;
  const lines = exchangeLines(toExchange(request, response), 4 * width).map(plain);
  const painted = lines.map((line) =>
    /^< \d{3} /.test(line) ? colour(line) : line.startsWith('>') ? paint.dim(line) : line,
  );
  return `${paint.bold(plain(block.title ?? `Line ${block.url.line}`))}\n${indent(painted.join('\n'), '  ')}\n`;
}

export async function run(context: Context, [name]: string[], { baseUrl }: { baseUrl?: string }): Promise<number> {
  const { host, view } = context;
  const given = baseUrl === undefined ? undefined : parseBaseUrl(baseUrl);
  const folder = name && given ? context.folder : (await context.openWorkspace()).folder;
  const candidates = name ? [resolve(host.cwd, name), resolve(folder, name)] : [join(folder, 'CourseCatalog.http')];
  const path = candidates.find((each) => statSync(each, { throwIfNoEntry: false })?.isFile());
  if (!path) throw new LabError(`There is no file ${candidates[0]}. Give the path of a .http file.`);

  let service: Awaited<ReturnType<typeof startService>> | undefined;
  try {
    const file = readHttpFile(path);
    if (file.requests.length === 0)
      throw new HttpFileError(1, 'The file has no requests. Add one, such as "GET {{baseUrl}}/health".');
    service = given ? undefined : await startService(host.root, folder, cleanEnvironment(host.env));
    const origin = given ?? service?.origin;

    const send = (request: HttpRequest) =>
      sendRequest({ ...request, url: origin + request.url }, PATIENCE_MS).catch((error) => {
        if (given && hasCode(error, 'ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN')) {
          throw new LabError(
            `Nothing answers at ${given}. Start it with ${labCommand(view, 'serve')}, or leave out --base-url.`,
          );
        }
        throw new Unanswered(`${request.method} ${request.url} failed: ${messageOf(error)}.`);
      });
    for await (const sent of runHttpFile(file, send)) context.print(renderSent(sent, view));
    context.print(`${count(file.requests.length, 'request')} answered.`);
    return 0;
  } catch (error) {
    const isLearners = error instanceof HttpFileError || error instanceof StartFailure || error instanceof Unanswered;
    if (!isLearners) throw error;
    const frame =
      error instanceof HttpFileError
        ? `\n\n${codeFrame(dirname(path), { file: basename(path), line: error.line })}`
        : '';
    host.stderr.write(`${plain(error.message + frame)}\n`);
    return 1;
  } finally {
    await service?.stop();
  }
}
