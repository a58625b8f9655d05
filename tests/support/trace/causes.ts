// Causes that follow from what a request did. Each needs evidence that fits it and nothing else: a wrong guess costs more than none.
import { evidence, lines } from '../failure.ts';
import { planted } from '../faults.ts';
import { describeThrown } from '../thrown.ts';
import { codeAt } from './authorship.ts';
import { hopelessComparison } from './idioms.ts';
import { isMiscountedErrorHandler, type Journey, placeOf } from './journey.ts';
import { isErrorHandler } from './layers.ts';
import { unusedRoute } from './makers.ts';
import { pathPlaceOf } from './names.ts';
import { flawOf, nameOf, patternOf } from './routes.ts';
import { framed, subject } from './sentences.ts';
import { placeOfAct } from './sites.ts';
import { isAccident, thrownBy } from './throws.ts';
import { describeValue } from './values.ts';

type Finder = (journey: Journey) => string | false | undefined;

/** As in `storage.run(store, next())`, which throws because it is given no function. */
const nextCalledAtOnce: Finder = ({ visits }) => {
  const visit = visits.find(({ acts }) => acts[0]?.kind === 'next' && acts[1]?.kind === 'threw');
  const place = visit?.acts[0] && placeOf(visit.acts[0], visit);
  const sentence =
    '`next()` is called here at once, and only its result is handed over. To hand over the function, write `next`.';
  return place && /[(,]\s*next\(\)\s*[,)]/.test(codeAt(place)) && framed(sentence, place);
};

/** A function that did two things with one request, of which it may do only one. */
const missingReturn: Finder = (journey) => {
  for (const visit of journey.visits) {
    const [first, second] = visit.acts;
    // An answer that fails halfway is a story of its own.
    if (!first || !second || first.kind === 'threw' || second.kind === 'passed-error') continue;
    if (second.kind === 'threw' && !journey.inside.trail.thrown?.afterAnswer) continue;
    const start = placeOf(first, visit);
    const did = first.kind === 'answered' ? `answered ${first.status}` : 'called `next`';
    const place = placeOf(second, visit);
    const then = {
      next: 'called `next()`',
      answered: 'answered as well',
      threw: `threw ${second.kind === 'threw' && describeValue(second.error, 160)}`,
    }[second.kind];
    const isSameLine = place?.line === start?.line;
    return framed(
      `${subject(journey, visit)} ${did}, and then went on and ${then}${place && !isSameLine ? `, at line ${place.line}` : ''}. The code after an answer or a \`next()\` still runs, unless there is a \`return\`.`,
      start,
    );
  }
  return undefined;
};

/** Why something was thrown after the answer had gone out. */
export function wentOnIn(journey: Journey): string {
  return faultIn(journey) ?? describeThrown('It then threw', journey.inside.trail.thrown?.value);
}

const miscountedErrorHandler: Finder = (journey) => {
  const visit = journey.visits.find(({ layer }) => isMiscountedErrorHandler(layer));
  return (
    visit &&
    framed(
      `${subject(journey, visit)} has ${visit.layer.handle.length} parameters. Express knows an error handler only by its four parameters, \`(error, req, res, next)\`, so keep the unused ones too.`,
      journey.sourceOf(visit.layer),
    )
  );
};

const unawaitedCall: Finder = (journey) => {
  const call = journey.visits.flatMap(({ calls }) => calls).find(({ isUnawaited }) => isUnawaited);
  const place = call && placeOfAct(call.site);
  const isChained = place && /\bawait [\w.]+\([^()]*\)\./.test(codeAt(place));
  const sentence = isChained
    ? `\`${call.name}\` gave a promise, and the \`await\` here is for the whole chain. Wait for the call first, on a line of its own.`
    : `That is a missing \`await\`: \`${call?.name}\` gave a promise, and nothing waited for it.`;
  return call && framed(sentence, place);
};

const accident: Finder = (journey) => {
  const { thrown } = journey.inside.trail;
  return thrown && !thrown.afterAnswer && isAccident(thrown.value) && thrownBy(journey, thrown.value);
};

const droppedError: Finder = (journey) => {
  const visit = journey.visits.find(({ incoming, acts }) => incoming && acts[0]?.kind === 'next');
  const act = visit?.acts[0];
  if (!visit || !act) return undefined;
  const sentence = `${subject(journey, visit)} called \`next()\` without the error, so Express went on as if nothing had gone wrong. Pass it on with \`next(error)\`.`;
  return framed(sentence, placeOf(act, visit));
};

const unreadBody: Finder = (journey) => {
  const { request, response } = journey.note;
  const type = request.headers['content-type'] ?? '';
  const visit = journey.visits.find(({ missedBody }) => missedBody);
  if (!visit || !request.body || !/^application\/(merge-patch\+)?json/.test(type) || (response?.status ?? 0) < 400)
    return undefined;
  if (!visit.acts.some(({ kind }) => kind === 'answered' || kind === 'threw')) return undefined;
  // An earlier request that was refused, and rightly, may have had no use for its body.
  const { exchange, missedStatus } = journey.note;
  if (exchange !== evidence.exchange && !missedStatus && response?.status !== 500) return undefined;
  const hasParser = journey.visits
    .slice(0, journey.visits.indexOf(visit))
    .some(({ layer }) => layer.name === 'jsonParser');
  const reason = hasParser
    ? `\`express.json\` had left the body unread, since its \`type\` option does not include ${type}.`
    : '`express.json()` had not run before it.';
  return `${subject(journey, visit)} found \`req.body\` undefined, although the request has a body. ${reason}`;
};

const wrongParameter: Finder = (journey) => {
  const call = journey.visits
    .flatMap(({ calls }) => calls)
    .find(({ args }) => args.length > 0 && (args[0] === undefined || Number.isNaN(args[0])));
  const names = journey.matching[0]?.pattern.match(/(?<=:)\w+/g);
  if (!call || !names) return undefined;
  const given = names.map((name) => `\`req.params.${name}\``).join(' and ');
  const sentence =
    call.args[0] === undefined
      ? `\`${call.name}\` was given undefined. The path of this route provides ${given}.`
      : `\`${call.name}\` was given NaN. An id is text, so pass it on as it is in ${given}.`;
  return framed(sentence, placeOfAct(call.site));
};

const lateStatus: Finder = ({ inside, note }) =>
  inside.trail.lateStatus !== undefined &&
  !inside.trail.thrown &&
  `The status was set to ${inside.trail.lateStatus} after the answer had gone out with ${note.response?.status}. Set the status first, and answer only once.`;

/** Something that the code did which is wrong whatever the check expected. */
export function faultIn(journey: Journey): string | undefined {
  const finders = [
    miscountedErrorHandler,
    unawaitedCall,
    nextCalledAtOnce,
    missingReturn,
    unreadBody,
    hopelessComparison,
    accident,
    droppedError,
    wrongParameter,
    lateStatus,
  ];
  for (const find of finders) {
    const cause = find(journey);
    if (cause) return cause;
  }
  return undefined;
}

/** An error that is no accident, and that became a 500 all the same. */
export function unhandledError(journey: Journey): string | undefined {
  const { thrown, leftToExpress } = journey.inside.trail;
  if ((journey.note.response?.status ?? 0) < 500) return undefined;
  const early = journey.visits.find(({ isSkipped, layer }) => isSkipped && isErrorHandler(layer));
  const hasFailed = journey.visits.some(({ acts }) => acts.some((act) => 'error' in act && planted.has(act.error)));
  const [late] = journey.missedErrorHandlers;
  const order =
    early && (thrown || hasFailed)
      ? `${subject(journey, early)} never saw the error, because it is mounted before the code that threw.${leftToExpress ? ' So Express answered by itself.' : ''}`
      : late &&
        journey.answerer &&
        `${subject(journey, journey.answerer)} answered first, so the error handlers after it never saw the error.`;
  return lines(order, thrown && thrownBy(journey, thrown.value)) || undefined;
}

/** Why a request got a 404 or a 405 from something other than its own route. */
export function routingFault(journey: Journey): string | undefined {
  const { method, path, routes, matching, missedRoute, answerer, note } = journey;
  const status = note.response?.status;
  if (status !== 404 && status !== 405) return undefined;

  if (matching.length === 0) {
    const lead = `No route answers ${method} ${patternOf(path)}.`;
    for (const route of routes.filter((each) => each.method === method)) {
      const flaw = flawOf(route, path);
      if (flaw) return framed(`${lead} There is ${nameOf(route)}. ${flaw}`, pathPlaceOf(route.handler));
    }
    const twice = routes.findLast(
      (route) => route.matches(path) && routes.some((other) => other !== route && nameOf(other) === nameOf(route)),
    );
    if (twice) return framed(`${lead} ${nameOf(twice)} is declared twice.`, pathPlaceOf(twice.handler));
    const unused = unusedRoute(journey);
    const sentence =
      'This line declares such a route, but the app does not have it. A route counts only if its line runs inside `createApp`, on the app or on something that the app has mounted.';
    return unused ? framed(`${lead} ${sentence}`, unused) : lead;
  }

  if (!missedRoute || !answerer || answerer.incoming) return undefined;
  const route = journey.routeOf(answerer.layer);
  const isInTheWay = route ? route !== missedRoute : answerer.layer.handle.length < 3;
  return isInTheWay
    ? `A route matches this request. ${subject(journey, answerer)} is mounted before it, and answered first.`
    : undefined;
}
