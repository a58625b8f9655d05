// Why a problem has no trace id, or the wrong one.
import { existsSync } from 'node:fs';
import type { Response } from '../client.ts';
import { anId, type CourseRepository } from '../data.ts';
import { isRecord, show } from '../failure.ts';
import { intercepted } from '../faults.ts';
import { serve } from '../service.ts';
import { inWorkspace } from '../settings.ts';
import { journeyOf, placeOf } from '../trace/journey.ts';
import { noteOf } from '../trace/record.ts';

const SCOPE = 'src/diagnostics/scope.ts';

const traceIdIn = ({ body }: Response) => (isRecord(body) ? body.traceId : undefined);

/** For a `traceId` that is not 32 hexadecimal digits. */
export function describeTraceId(response: Response): string {
  const traceId = traceIdIn(response);
  if (traceId === undefined) {
    const fields = isRecord(response.body) ? Object.keys(response.body).join(', ') : 'none';
    return `It has no such field, only: ${fields}.`;
  }
  if (typeof traceId !== 'string') return `It is ${show(traceId)}, which is not a text.`;
  if (/^[\da-f]{8}(-?[\da-f]{4}){3}-[\da-f]{12}$/.test(traceId))
    return `It is ${traceId}, a UUID that still has dashes.${traceId.split('-').length === 4 ? ' Only the first is gone, as after `replace`. `replaceAll` takes them all.' : ''}`;
  const isHex = /^[\da-f]+$/.test(traceId);
  return `It is ${show(traceId)}, which has ${traceId.length} characters.${isHex && traceId.length === 64 ? ' Each random byte gives two digits.' : ''}`;
}

/** For a valid `traceparent` whose trace id was not used. */
export function whyNotAdopted(response: Response): string | undefined {
  const { traceparent = '' } = response.exchange.request.headers;
  const traceId = traceIdIn(response);
  if (traceId === traceparent) return 'The whole header was taken for the id.';
  if (traceparent.split('-').some((part) => part === traceId))
    return 'Another part of the header was taken for the id.';
  return /^[\da-f]{32}$/.test(String(traceId))
    ? 'The service made an id of its own, so it did not read this header, or took it for invalid.'
    : describeTraceId(response);
}

function passedScope({ exchange }: Response): boolean {
  const visits = journeyOf(noteOf(exchange))?.visits ?? [];
  return visits.some((visit) => visit.acts.some((act) => placeOf(act, visit)?.file === SCOPE));
}

/** For a problem with no `traceId`. One more request shows how far the id gets. */
export async function whereTraceIdIsLost(courses: CourseRepository): Promise<string | undefined> {
  if (!existsSync(inWorkspace(SCOPE))) return undefined;
  const [{ currentTraceId }, { problem }] = await Promise.all(
    [SCOPE, 'src/http/results.ts'].map((path) => import(/* @vite-ignore */ inWorkspace(path))),
  );
  if (typeof currentTraceId !== 'function') return undefined;

  const seen: { inScope?: unknown; inProblem?: unknown } = {};
  const look = () => Object.assign(seen, { inScope: currentTraceId(), inProblem: problem(404).body.traceId });
  const response = await (await serve(intercepted(courses, look))).get(`/api/courses/${anId()}`);

  if (!('inScope' in seen)) return undefined;
  if (seen.inScope === undefined) {
    const lead = 'Inside the handler, `currentTraceId()` gives `undefined`';
    return passedScope(response)
      ? `${lead}, although the middleware of ${SCOPE} ran. \`next\` must be called inside \`run\`, and \`currentTraceId\` must return the id that \`run\` was given.`
      : `${lead}, and no middleware of ${SCOPE} is in the request's path. The scope must be opened before the routes.`;
  }
  return seen.inProblem === seen.inScope
    ? '`problem(…)` does add the id when it is called during a request. So this problem was built earlier, or in another way.'
    : 'Inside the handler, `currentTraceId()` gives the id. But `problem(…)`, in src/http/results.ts, does not put it into the body.';
}
