import type { HttpResponse } from '../../scripts/http-file/send.ts';

/** A body that only one slip gives. */
export function slipInBody({ text }: HttpResponse): string | undefined {
  if (/^[1-5]\d\d$/.test(text))
    return `The number ${text} was sent as the body. \`res.send\` and \`res.json\` take a body, and \`res.status\` sets the status.`;
  if (/^\{"status":\d+,.*"headers":\{/.test(text))
    return 'A result was sent as the body. Write `send(res, result)`, not `res.json(result)`.';
  return undefined;
}
