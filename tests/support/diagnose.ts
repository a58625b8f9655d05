import { isRecord, lines, show } from './failure.ts';
import type { Response } from './response.ts';
import { journeyOf } from './trace/journey.ts';
import { whereSet } from './trace/makers.ts';
import { noteOf } from './trace/record.ts';

/** A body that only one slip gives. */
export function slipInBody({ text, exchange }: Response): string | undefined {
  if (/^[1-5]\d\d$/.test(text))
    return `The number ${text} was sent as the body. \`res.send\` and \`res.json\` take a body, and \`res.status\` sets the status.`;
  if (/^\{"status":\d+,.*"headers":\{/.test(text)) {
    const made = journeyOf(noteOf(exchange))?.answerer?.results ?? [];
    return made.length > 1
      ? 'One result was wrapped in another, which made it the body. The inner one is the whole answer already.'
      : 'A result was sent as the body. Write `send(res, result)`, not `res.json(result)`.';
  }
  return undefined;
}

/** For a valid request that got a validation problem: the first field that it finds fault with. */
export function refusedField({ status, body }: Response): string | undefined {
  const [field, messages] =
    (status === 400 && isRecord(body) && isRecord(body.errors) && Object.entries(body.errors)[0]) || [];
  const isOnly = isRecord(body) && isRecord(body.errors) && Object.keys(body.errors).length === 1;
  return field && isOnly
    ? lines(`The answer refuses \`${field}\`: ${show(messages, 120)}.`, whereSet(field, { isSchema: true }))
    : undefined;
}
