// Why one request in the learner's .http file did not get the answer that it was meant to get.
import { codeFrame } from '../../../scripts/files/code-frame.ts';
import type { Sent } from '../../../scripts/http-file/run.ts';
import { parseJson } from '../../../scripts/http-file/send.ts';
import { messageOf } from '../../../scripts/system/errors.ts';
import type { Response } from '../client.ts';
import { lines, show } from '../failure.ts';
import { describeRefusedFields, idIn, isCollection, refusedFields, shortPath, slipInPath } from '../request-slips.ts';
import { settings } from '../settings.ts';

export const FILE = 'CourseCatalog.http';

export type Step = Sent<Response>;

/** What is wrong, and the line of the file to look at. */
export interface Slip {
  text: string;
  line: number;
}

export function shown({ text, line }: Slip): string {
  return `${text}\n\n${codeFrame(settings.workspace, { file: FILE, line })}`;
}

const atRequest = ({ block }: Step, text: string): Slip => ({ text, line: block.url.line });

const JSON_SLIPS: [RegExp, string][] = [
  [/[“”‘’]/, 'It has curly quotes. JSON takes only straight double quotes.'],
  [/(?<!")(?:"")*"(?!")/, 'This line has a double quote too few, or one too many.'],
  [/\/[/*]|#/, 'JSON has no comments. In this file, a comment needs a line of its own.'],
  [/'/, 'It has single quotes. JSON takes only double quotes.'],
  [/,\s*[}\]]/, 'It has a comma after its last field, which JSON does not allow.'],
  [/\b(?<=[{,]\s*)[a-z]\w*\s*:/i, 'In JSON, the name of each field needs double quotes.'],
  [/[\d"]\s+""\s*:/, 'A comma is missing between two fields.'],
  [/:\s*(?!true|false|null)[a-z]+\s*[,}]/i, 'A text needs double quotes around it.'],
  [/^\{[^}]*$/, 'This `{` is never closed.'],
];

function describeType({ block, request }: Step): Slip {
  const sent = Object.entries(request.headers).filter(([name]) => name !== 'authorization');
  const text = lines(
    'Without the header `Content-Type: application/json`, the service does not read the body.',
    sent.length > 0 && `This request has: ${sent.map(([name, value]) => `${name}: ${show(value, 40)}`).join(', ')}.`,
  );
  return { text, line: (block.headers.find(({ name }) => /content|type/i.test(name))?.value ?? block.url).line };
}

/** Why a body cannot be read as JSON, if it cannot. */
export function whyUnreadable(step: Step): Slip | undefined {
  const { body, headers } = step.request;
  if (body === undefined) return undefined;
  if (!headers['content-type']?.toLowerCase().includes('json')) return describeType(step);
  try {
    JSON.parse(String(body));
    return undefined;
  } catch (error) {
    const withoutTexts = String(body).replace(/"(?:[^"\\\n]|\\.)*"/g, '""');
    const [pattern, slip] = JSON_SLIPS.find(([each]) => each.test(withoutTexts)) ?? [];
    const before = pattern
      ? withoutTexts.slice(0, withoutTexts.search(pattern))
      : String(body).slice(0, Number(/position (\d+)/.exec(messageOf(error))?.[1] ?? 0));
    return {
      text: `Its body is not valid JSON. ${slip ?? messageOf(error).replace(/\s+/g, ' ')}`,
      line: (step.block.body[before.split('\n').length - 1] ?? step.block.url).line,
    };
  }
}

function whyRefused(step: Step): Slip | undefined {
  const { block, request, response } = step;
  if (response.status === 401 || response.status === 403)
    return atRequest(
      step,
      "It needs an admin's token. Fetch one from POST /dev/token first, and send it as `Authorization: Bearer …`.",
    );
  if (response.status !== 400 && response.status !== 415) return undefined;
  if (!/^(POST|PUT)$/.test(request.method)) return whyUnreadable(step);
  if (request.body === undefined)
    return atRequest(step, 'It has no body. A body follows the headers, after a blank line.');
  if (!/^application\/json\s*(;|$)/i.test(request.headers['content-type'] ?? '')) return describeType(step);

  const text = describeRefusedFields(response.body, parseJson(String(request.body)));
  if (!text) return whyUnreadable(step);
  const fields = refusedFields(response.body).map(([field]) => `"${field}"`.toLowerCase());
  const row = block.body.find((each) => fields.some((field) => each.text.toLowerCase().includes(field)));
  return { text, line: (row ?? block.body[0] ?? block.url).line };
}

/** The DELETE that had removed the course at a request's path. */
export function removalBefore(step: Step, steps: Step[]): Step | undefined {
  return steps
    .slice(0, steps.indexOf(step))
    .find(
      ({ request, response }) =>
        request.method === 'DELETE' && idIn(request.url) === idIn(step.request.url) && response.status === 204,
    );
}

/** For a request that does not go to any of `paths`, which are those of the courses that the file created. */
export function whyMissed({ block, request: { method, url } }: Step, paths: string[]): string {
  if (url.split('/api/courses').length > 2)
    return 'Its path has /api/courses twice. `Location` is the whole path: put it straight after {{baseUrl}}.';
  const meant = paths.find((path) => url.includes(path.slice(path.lastIndexOf('/') + 1)));
  if (meant) return `It has the right id, but goes to ${shortPath(url)}. The course is at ${shortPath(meant)}.`;
  if (/%7B|%7D/.test(url)) return 'Its path has a single brace in it. A variable needs two on each side: {{…}}.';
  if (isCollection(url)) return `It goes to the list. To ${method} one course, end the path with its id.`;
  if (block.url.text.includes('.response.'))
    return `It chains from a response, and that gives ${shortPath(url)}. The course that the file created is at ${shortPath(paths[0] ?? '')}.`;
  return 'It is not aimed at the course that the file created. Ids change on every run, so chain from the request that you named: {{NAME.response.body.$.id}}.';
}

/** If the path that was sent is longer than the one on the request's line, the rest came from the variable before it. */
function slipInBase({ block, request }: Step): string | undefined {
  const [, name, written] = /^\{\{\s*([\w-]+)\s*\}\}(\/[^{]*)$/.exec(block.url.text) ?? [];
  if (!written || !isCollection(written) || !request.url.endsWith(written) || request.url === written) return undefined;
  return `It goes to ${request.url}, because the value of @${name} ends in "${request.url.slice(0, -written.length)}". Remove that.`;
}

/** Why a request got an error. The service is known to work, so a 404 is the fault of the path, and not of a route. */
export function whyFailed(step: Step, steps: Step[]): Slip | undefined {
  const { request, response } = step;
  if (response.status >= 500) return response.cause ? atRequest(step, response.cause) : undefined;
  if (response.status !== 404 && response.status !== 405) return whyRefused(step);

  const removal = removalBefore(step, steps);
  const text =
    slipInBase(step) ??
    slipInPath(request.method, request.url) ??
    (removal &&
      `The DELETE on line ${removal.block.url.line} had removed the course. The requests run from top to bottom.`);
  return text ? atRequest(step, text) : undefined;
}
