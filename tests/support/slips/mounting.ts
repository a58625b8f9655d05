// What became of a middleware that a request should have passed: whether it ran, and if not, why.
import { codeIn } from '../../../scripts/workspace/fingerprint.ts';
import { lines } from '../failure.ts';
import type { Response } from '../response.ts';
import { settings } from '../settings.ts';
import { codeAt, linesOf, quotedAt } from '../trace/authorship.ts';
import { type Journey, journeyOf, placeOf } from '../trace/journey.ts';
import { type Layer, layersOf } from '../trace/layers.ts';
import { learnersLines } from '../trace/makers.ts';
import { noteOf } from '../trace/record.ts';
import { subject } from '../trace/sentences.ts';

export interface Middleware {
  is(layer: Layer, journey: Journey): boolean;
  /** What to say if the app has no such layer. */
  absence(): string | undefined;
}

function exportsOf(file: string): string[] {
  return linesOf(file).flatMap((line) => /^export (?:async )?(?:function|const) (\w+)/.exec(line)?.[1] ?? []);
}

function fromLibrary(call: string, is: Middleware['is']): Middleware {
  const absence = () => {
    const own = learnersLines();
    const files = own.filter((place) => codeAt(place).includes(call.replace('…)', ''))).map(({ file }) => file);
    const names = [call.replace('(…)', ''), ...files.flatMap(exportsOf)];
    const guarded = own.find(
      (place) => /^if \(.*\.use\(/.test(codeAt(place)) && names.some((name) => codeAt(place).includes(`${name}(`)),
    );
    return lines(
      `The app does not have the middleware that \`${call}\` gives.`,
      guarded && `It is mounted only under a condition, at ${quotedAt(guarded)}`,
    );
  };
  return { is, absence };
}

const wordsIn = (code: string): string[] => code.match(/[A-Za-z_]\w*/g) ?? [];

/** A function that a factory made has no name. It is known by its source, which has lost only its types. */
function isWrittenIn(file: string, { handle }: Layer): boolean {
  const known = new Set(wordsIn(linesOf(file).join('\n')));
  const words = new Set(wordsIn(String(handle).replace(/__vi\w+|\bvoid 0/g, '')));
  return words.size > 6 && [...words].every((word) => known.has(word));
}

/** The learner may have chosen another file than the one that the task suggests. Then nothing is said. */
function fromFile(file: string): Middleware {
  const exported = () => exportsOf(file);
  return {
    is: (layer, journey) => exported().includes(journey.describe(layer).name) || isWrittenIn(file, layer),
    absence() {
      const others = [...codeIn(settings.workspace)].filter(([path]) => path.startsWith('src/') && path !== file);
      const code = others.flatMap(([path]) => linesOf(path)).join('\n');
      const used = new Set(wordsIn(code.replace(/^import [^'"]*['"].*$|^\s*(\/\/|\/?\*).*$/gm, '')));
      const declares = (name: string) => new RegExp(`^export .*\\b${name}\\b.*\\b(RequestHandler|next)\\b`);
      const handlers = exported().filter((name) => linesOf(file).some((line) => declares(name).test(line)));
      const [name, ...rest] = handlers.length > 0 ? handlers : exported();
      const isUnused = name && [name, ...rest].every((each) => !used.has(each));
      return isUnused ? `\`${name}\`, from ${file}, is not mounted: no other file uses it.` : undefined;
    },
  };
}

export const middleware = {
  helmet: fromLibrary('helmet(…)', ({ name }) => name === 'helmetMiddleware'),
  cors: fromLibrary('cors(…)', ({ name }) => name === 'corsMiddleware'),
  limiter: fromLibrary('rateLimit(…)', ({ handle }) => 'resetKey' in handle),
  raw: fromLibrary('express.raw(…)', ({ name }) => name === 'rawParser'),
  json: fromLibrary('express.json(…)', ({ name }) => name === 'jsonParser'),
  log: fromFile('src/diagnostics/request-log.ts'),
  authenticate: fromFile('src/security/authenticate.ts'),
  authorize: fromFile('src/security/authorize.ts'),
  apiKey: fromFile('src/security/api-key.ts'),
  negotiate: fromFile('src/http/negotiate.ts'),
  selectVersion: fromFile('src/versions/select.ts'),
  retire: fromFile('src/versions/retire.ts'),
};

function flattened(layers: Layer[]): Layer[] {
  return layers.flatMap((layer) => {
    const inner = layer.route?.stack ?? layer.handle.stack;
    return inner ? flattened(inner) : [layer];
  });
}

export function hasRun(wanted: Middleware, response: Response): boolean {
  const journey = journeyOf(noteOf(response.exchange));
  return journey?.visits.some(({ layer, isSkipped }) => !isSkipped && wanted.is(layer, journey)) ?? false;
}

/** Nothing, if it did run, or if the service is in another process. */
export function whyNotRun(wanted: Middleware, response: Response): string | undefined {
  const journey = journeyOf(noteOf(response.exchange));
  if (!journey || hasRun(wanted, response)) return undefined;
  const all = flattened(layersOf(journey.inside.app));
  const mounted = all.filter((layer) => wanted.is(layer, journey));
  if (!mounted[0]) return wanted.absence();

  const ender = journey.visits.findLast(({ incoming, isSkipped }) => !incoming && !isSkipped);
  const isOnItsWay = (layer: Layer) => {
    const route = journey.routeOf(layer);
    return !route || journey.matching.includes(route);
  };
  const later = ender && mounted.find((layer) => isOnItsWay(layer) && all.indexOf(layer) > all.indexOf(ender.layer));
  const { name, place } = journey.describe(later ?? mounted[0]);
  const which = `${/^(middleware|filter)$/.test(name) ? `The ${name}` : `\`${name}\``}${place ? ` at ${place.file}:${place.line}` : ''}`;
  return later
    ? `${subject(journey, ender)} ended this request. ${which} is mounted after it, and so never ran.`
    : `${which} did not run: it is mounted, but not for this address.`;
}

/** Why a middleware did not refuse a request. */
export function whyNotRefused(wanted: Middleware, response: Response): string | undefined {
  const journey = journeyOf(noteOf(response.exchange));
  const visit = journey?.visits.findLast(({ layer, isSkipped }) => !isSkipped && wanted.is(layer, journey));
  if (!journey || !visit) return whyNotRun(wanted, response);
  const [act] = visit.acts;
  if (act?.kind !== 'next') return undefined;
  const place = placeOf(act, visit);
  return `${subject(journey, visit)} ran, and let it through${place ? ` at ${place.file}:${place.line}` : ''}.`;
}
