import type { Journey } from './journey.ts';
import { isResult } from './results.ts';
import { framed, subject } from './sentences.ts';
import { placeOfAct } from './sites.ts';

/** Why no answer came. */
export function silenceIn(journey: Journey): string | undefined {
  const visit = journey.last;
  if (!visit || visit.acts.length > 0) return undefined;
  const { end, incoming, results, calls, layer } = visit;
  const who = subject(journey, visit);
  const { name, place: mount } = journey.describe(layer);
  const place = journey.sourceOf(layer);
  const unsent = results.at(-1);

  if (!end) {
    const call = calls.find(({ state }) => state === 'unfinished');
    return call
      ? framed(`${who} is still waiting for \`${call.name}\`.`, placeOfAct(call.site))
      : framed(`${who} is still waiting for a promise that has not settled.`, place);
  }
  if (end.isNext) return framed(`${who} returned \`next\` without calling it. Write \`next()\`.`, place);
  if (typeof end.value === 'function')
    return framed(
      `${who} returned a function, and did nothing else. A function that makes middleware must be called where it is mounted${/\s/.test(name) ? '' : `: \`${name}(…)\``}.`,
      mount,
    );
  if (unsent || isResult(end.value))
    return framed(
      `${who} made a result, and did not send it. Only the handlers of a route group return their answer. Elsewhere, call \`send(res, …)\`.`,
      (unsent && placeOfAct(unsent.site)) ?? place,
    );
  const isHandler = journey.routeOf(layer)?.handler === layer;
  const duty = incoming
    ? 'An error handler must call `send(res, …)` or `next(error)`.'
    : isHandler
      ? 'Answer with `res.json(…)` or `send(res, …)`.'
      : 'Middleware that does not answer must call `next()`.';
  const did = end.isResponse
    ? 'set up the response, and never sent it: `res.status(…)` alone sends nothing.'
    : end.value === undefined
      ? `ended, and neither answered nor passed the ${incoming ? 'error' : 'request'} on.`
      : 'returned a value. In plain Express, returning a value sends nothing.';
  return framed(`${who} ${did} ${duty}`, place);
}
