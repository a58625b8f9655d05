// Why an error did not come to the handler that should have answered it, judged by what the app has mounted.
import type { Response } from '../client.ts';
import { isLearnersFunction } from '../trace/follow.ts';
import { journeyOf } from '../trace/journey.ts';
import { isErrorHandler, layersOf } from '../trace/layers.ts';
import { noteOf } from '../trace/record.ts';
import { subject } from '../trace/sentences.ts';

const RETURNS_FOUR_PARAMETERS = /(return|=>)\s*(async\s*)?(function\s*\w*\s*)?\(([^,()]+,){3}[^,()]+\)/;

/** For an error that Express answered by itself. Where the path shows the cause, this adds nothing. */
export function whyLeftToExpress({ text, cause, exchange }: Response): string | undefined {
  if (!text.startsWith('<!DOCTYPE html>') || cause) return undefined;
  const lead = "That is Express's own error page, so no handler of yours answered.";
  const journey = journeyOf(noteOf(exchange));
  if (!journey) return lead;

  const mounted = layersOf(journey.inside.app).filter(isLearnersFunction);
  const maker = mounted.find((layer) => !isErrorHandler(layer) && RETURNS_FOUR_PARAMETERS.test(String(layer.handle)));
  if (maker) {
    const { name } = journey.describe(maker);
    return `${lead} \`${name}\` makes an error handler, and is mounted without being called. Mount \`${name}(…)\`.`;
  }
  const passer = journey.visits.findLast(({ incoming, isSkipped }) => incoming && !isSkipped);
  if (passer) return `${lead} ${subject(journey, passer)} was the last to get the error, and passed it on.`;
  return mounted.some(isErrorHandler)
    ? `${lead} An error handler sees every error only if it is mounted on the app, after the routes and with no path.`
    : `${lead} No function with four parameters is mounted on the app.`;
}

/** For a 500 from an error handler that has others behind it. */
export function describeEarlyAnswer({ exchange }: Response): string | undefined {
  const journey = journeyOf(noteOf(exchange));
  const [late] = journey?.missedErrorHandlers ?? [];
  if (!journey?.answerer || !late) return undefined;
  return `${subject(journey, journey.answerer)} answered first, so \`${journey.describe(late).name}\`, which is mounted after it, never saw the error.`;
}
