// Why the filter refused a valid course, or let an invalid one through.
import { parseJson } from '../../../scripts/http-file/send.ts';
import type { Client, Response } from '../client.ts';
import { CheckFailure, isRecord, lines } from '../failure.ts';
import { onPurpose } from '../response.ts';
import { journeyOf } from '../trace/journey.ts';
import { noteOf } from '../trace/record.ts';

const REQUIRED = ['title', 'level', 'durationMinutes'];

/** The filter may be mounted inside a function of the learner's that decides when to call it. */
export function passedFilter({ passed, exchange }: Response): boolean {
  const visits = journeyOf(noteOf(exchange))?.visits ?? [];
  return (
    passed.includes('validateCourse') || visits.some(({ layer }) => /validateCourse\)?\(/.test(String(layer.handle)))
  );
}

export function refusedFields({ body }: Response): string[] {
  return isRecord(body) && isRecord(body.errors) ? Object.keys(body.errors) : [];
}

/** For a 400 to a valid course. */
export function whyRefused(response: Response): string {
  const fields = refusedFields(response);
  if (/expected object, received/.test(response.text))
    return 'This course is valid, and the schema was given something that is no object. It takes `req.body` as it is.';
  if (REQUIRED.every((field) => fields.includes(field)))
    return 'This course is valid, and yet every required field is refused. So what the schema was given is not the parsed body, `req.body`.';
  return fields.length > 0
    ? `This course is valid, and the answer finds fault with: ${fields.join(', ')}.`
    : 'This course is valid, so the filter must let it pass. `safeParse` gives `success: true` for it.';
}

/** For a 400 to a valid patch. */
export function whyPatchRefused(response: Response): string {
  const sent = parseJson(response.exchange.request.body ?? '');
  const unsent = refusedFields(response).filter(
    (field) => REQUIRED.includes(field) && !(isRecord(sent) && field in sent),
  );
  return unsent.length > 0
    ? `The answer demands fields that were not sent: ${unsent.join(', ')}. A patch needs a schema of its own, in which every field is optional.`
    : 'This patch is valid.';
}

/** For an invalid course that got past the place where the filter should have stopped it. */
export function whyLetThrough(response: Response): string {
  return passedFilter(response)
    ? 'The request came to the filter, which did not refuse it. The filter must check this request, and answer if `result.success` is false.'
    : "The request did not pass through `validateCourse`. A filter runs only if it is in the endpoint's `filters`, or if the group was told to `use` it before the endpoint was declared.";
}

/**
 * Fails for the 500 of a handler that found its slot empty. The line that threw is right, so this says what the filter did.
 * `ifPassed` is for a request that went through the filter.
 */
export function failOnEmptySlot(response: Response, ifPassed: string): void {
  const { status, thrown } = response;
  if (status !== 500 || !(thrown instanceof Error) || !thrown.message.startsWith('validCourse is empty')) return;
  throw new CheckFailure(lines(passedFilter(response) ? ifPassed : whyLetThrough(response), response.cause));
}

/** For an invalid PUT that nothing refused. Two more requests show which methods the filter does check. */
export async function whyPutPassed(api: Client, response: Response): Promise<string> {
  if (!passedFilter(response))
    return "The request did not pass through `validateCourse`. The group must `use` the filter: in an endpoint's `filters`, it guards that endpoint alone.";

  const isRefused = (request: Promise<Response>) =>
    request.then(
      (answer) => onPurpose(answer).status === 400,
      () => false,
    );
  const lead = 'The filter ran, and let this invalid PUT pass.';
  if (await isRefused(api.post('/api/courses', {})))
    return `${lead} It does refuse an invalid POST, and it must check PUT in the same way.`;
  if (await isRefused(api.get('/api/courses')))
    return `${lead} It refuses a GET instead, so its condition on the method is the wrong way round.`;
  return `${lead} It lets an invalid POST pass too, so its condition skips both. Work the condition out by hand for 'POST' and for 'PUT'.`;
}

/** For a 400 to a request that carries no course. */
export function whyBlocked({ reachedHandler, exchange }: Response): string {
  const { method } = exchange.request;
  return reachedHandler
    ? 'The request reached its handler, and was refused as well. Calling `next()` does not end a filter: write `return next()`.'
    : `${method} carries no course, and was refused. The filter must check only POST and PUT, and let every other method pass.`;
}
