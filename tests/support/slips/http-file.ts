// Why a request in the learner's .http file did not get the answer that it was meant to get.
import type { Sent } from '../../../scripts/http-file/run.ts';
import { messageOf } from '../../../scripts/system/errors.ts';
import type { Response } from '../client.ts';
import { isRecord, lines, show } from '../failure.ts';

export type Step = Sent<Response>;

const JSON_SLIPS: [RegExp, string][] = [
  [/[“”‘’]/, 'It has curly quotes. JSON takes only straight double quotes.'],
  [/'/, 'It has single quotes. JSON takes only double quotes.'],
  [/,\s*[}\]]/, 'It has a comma after its last field, which JSON does not allow.'],
  [/[{,]\s*[a-z]\w*\s*:/i, 'In JSON, the name of each field needs double quotes.'],
  [/[\d"]\s*\n\s*"/, 'A comma is missing between two fields.'],
];

/** Why a body cannot be read as JSON, if it cannot. */
export function whyUnreadable({ request: { body, headers } }: Step): string | undefined {
  if (body === undefined) return undefined;
  if (!headers['content-type']?.toLowerCase().includes('json')) return describeType(headers);
  try {
    JSON.parse(String(body));
    return undefined;
  } catch (error) {
    const withoutTexts = String(body).replace(/"[^"\n]*"/g, '""');
    const slip = JSON_SLIPS.find(([pattern]) => pattern.test(withoutTexts))?.[1];
    return `Its body is not valid JSON. ${slip ?? messageOf(error).replace(/\s+/g, ' ')}`;
  }
}

function describeType(headers: Record<string, string>): string {
  const sent = Object.entries(headers).filter(([name]) => name !== 'authorization');
  return lines(
    'Without the header `Content-Type: application/json`, the service does not read the body.',
    sent.length > 0 && `This request has: ${sent.map(([name, value]) => `${name}: ${show(value, 40)}`).join(', ')}.`,
  );
}

export function whyRefused({ request, response }: Step): string | undefined {
  const { status, body } = response;
  if (status === 401 || status === 403)
    return "It needs an admin's token. Fetch one from POST /dev/token first, and send it as `Authorization: Bearer …`.";
  if (status !== 400 && status !== 415) return undefined;
  if (request.body === undefined) return 'It has no body. A body follows the headers, after a blank line.';
  if (!/^application\/json\b/i.test(request.headers['content-type'] ?? '')) return describeType(request.headers);

  const errors = isRecord(body) && isRecord(body.errors) ? Object.entries(body.errors) : [];
  const refusals = errors.map(([field, messages]) => `  ${field}: ${String(messages).slice(0, 100)}`);
  return errors.length > 0 ? lines('The validator refused its course:', ...refusals) : undefined;
}

/** For a request that does not go to any of `paths`, which are those of the courses that the file created. */
export function whyMissed({ block, request }: Step, paths: string[]): string {
  if (request.url.split('/api/courses').length > 2)
    return 'Its path has /api/courses twice. `Location` is the whole path: put it straight after {{baseUrl}}.';
  const meant = paths.find((path) => request.url.includes(path.slice(path.lastIndexOf('/') + 1)));
  if (meant) return `It has the right id, but goes to ${request.url}. The course is at ${meant}.`;
  if (/%7B|%7D/.test(request.url))
    return 'Its path has a single brace in it. A variable needs two on each side: {{…}}.';
  if (/^\/api\/courses\/?$/.test(request.url)) return 'It goes to the list. The path of one course ends in its id.';
  if (block.url.text.includes('.response.'))
    return `It chains from a response, and that gives ${request.url}. The course that the file created is at ${paths[0]}.`;
  return 'It is not aimed at the course that the file created. Ids change on every run, so chain from the request that you named: {{NAME.response.body.$.id}}.';
}

/** For a 404 at the right path. */
export function whyGone(step: Step, steps: Step[]): string | undefined {
  const removal = steps
    .slice(0, steps.indexOf(step))
    .find(
      ({ request, response }) =>
        request.method === 'DELETE' && request.url === step.request.url && response.status === 204,
    );
  return (
    removal &&
    `The DELETE on line ${removal.block.url.line} had removed the course. The requests run from top to bottom.`
  );
}
