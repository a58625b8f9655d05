// The parts that the sentences about a request's path share.
import { codeFrame, type Place } from '../../../scripts/files/code-frame.ts';
import { lines } from '../failure.ts';
import { settings } from '../settings.ts';
import type { Journey } from './journey.ts';
import type { Visit } from './record.ts';

export function framed(sentence: string, place: Place | undefined): string {
  return lines(sentence, place && `\n${codeFrame(settings.workspace, place)}`);
}

/** How a sentence that is about a function starts. */
export function subject(journey: Journey, { layer }: Visit): string {
  const { name, place } = journey.describe(layer);
  if (journey.routeOf(layer)?.handler === layer) return `The handler of ${name}`;
  const isRole = /^(middleware|filter|error handler)$/.test(name);
  return isRole ? `The ${name}${place ? ` at ${place.file}:${place.line}` : ''}` : `\`${name}\``;
}
