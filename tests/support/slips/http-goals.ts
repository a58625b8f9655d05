// Finds the request in the learner's .http file that was meant to reach a goal, when none has reached it.
import { lines } from '../failure.ts';
import { lineMatching, textOf } from '../near-miss/listing.ts';
import { idIn, isCollection, refusedFields, shortPath } from '../request-slips.ts';
import { settings } from '../settings.ts';
import { FILE, removalBefore, type Slip, type Step, shown, whyFailed, whyMissed } from './http-file.ts';

const MOST_ROWS = 10;

export interface Goal {
  /** One method, or several with "or" between them. */
  method: string;
  status: number;
  goal: string;
  /** The paths of the courses that the file created, if the request has to go to one. */
  paths?: string[];
}

interface Attempt extends Slip {
  step: Step;
}

type Finder = (goal: Goal, aimed: Step[], steps: Step[]) => Attempt | undefined;

const lineOf = ({ block }: Step) => block.url.line;
const nameOf = (step: Step) => `The ${step.request.method} on line ${lineOf(step)}`;
const at = (step: Step, text: string): Attempt => ({ step, text, line: lineOf(step) });
const isUnrouted = ({ response }: Step) => response.status === 404 || response.status === 405;
const goesTo = (paths: string[], { request }: Step) => paths.some((path) => idIn(path) === idIn(request.url));

function failed(step: Step, status: number, why: Partial<Slip> | undefined): Attempt {
  const got = step.response.status;
  const lead = `${nameOf(step)} got ${got}${got === status ? '' : `, not ${status}`}.`;
  return { step, text: lines(lead, why?.text), line: why?.line ?? lineOf(step) };
}

/** It has the right method and path. A read that finds the course gone may be the one that is meant to show the 404. */
const refused: Finder = ({ status }, aimed, steps) => {
  const step = aimed.find(
    (each) => each.response.status >= 400 && !(each.request.method === 'GET' && removalBefore(each, steps)),
  );
  return step && failed(step, status, whyFailed(step, steps));
};

/** It has the right method, and another path. */
const astray: Finder = ({ method, status, paths }, aimed, steps) => {
  const strays = steps.filter(
    (step) =>
      method.split(' or ').includes(step.request.method) &&
      !aimed.includes(step) &&
      !/health|token/.test(step.request.url) &&
      (paths ? step.response.status >= 400 : isUnrouted(step)),
  );
  // Of two reads, the one after the DELETE is meant to show the 404.
  const deletion = steps.findIndex(({ request }) => request.method === 'DELETE');
  const isInTurn = (step: Step) =>
    method !== 'GET' || deletion < 0 || steps.indexOf(step) > deletion === (status === 404);
  const step = strays.find(isInTurn);
  return step && failed(step, status, paths ? { text: whyMissed(step, paths) } : whyFailed(step, steps));
};

/** How the title of a request starts, if it is meant to have this method. */
const TITLES: Record<string, RegExp> = {
  PUT: /^[\d\W]*(put|replace|update|change)\b/i,
  DELETE: /^[\d\W]*(delete|remove)\b/i,
};

/** It has the right path, and another method. */
const otherMethod: Finder = ({ method, status, paths }, _aimed, steps) => {
  const others = steps.filter((step) => step.request.method !== method && paths && goesTo(paths, step));
  const isMeant = (step: Step) =>
    TITLES[method]?.test(step.block.title ?? '') ||
    (method === 'PUT' && step.request.body !== undefined) ||
    (method === 'GET' && status === 404 && removalBefore(step, steps));
  const step = others.find(isMeant);
  return (
    step && at(step, `That takes a ${method}, and the request on line ${lineOf(step)} is a ${step.request.method}.`)
  );
};

/** The reads and the DELETE are in an order in which one of the two answers cannot come. */
const outOfOrder: Finder = ({ method, status, paths = [] }, aimed, steps) => {
  const removal = steps.find(
    (step) => step.request.method === 'DELETE' && step.response.status === 204 && goesTo(paths, step),
  );
  if (method !== 'GET' || !removal) return undefined;
  const order = 'The requests run from top to bottom.';
  if (status === 404)
    return at(removal, `No GET of that course comes after the DELETE on line ${lineOf(removal)}. ${order}`);

  const need = `No GET of that course comes before the DELETE on line ${lineOf(removal)}. ${order}`;
  const list = steps
    .slice(0, steps.indexOf(removal))
    .findLast(
      ({ request, response }) => request.method === 'GET' && isCollection(request.url) && response.text !== '[]',
    );
  return list && aimed.length < 2
    ? at(list, `${need}\n${nameOf(list)} reads the whole list. The path of one course ends in its id.`)
    : at(removal, need);
};

/** A second course, which the service took. */
const accepted: Finder = ({ status }, aimed) => {
  const step = aimed
    .filter(({ response }) => response.status === 201)
    .slice(1)
    .at(-1);
  if (status !== 400 || !step) return undefined;
  const line = step.block.body[0]?.line;
  return failed(step, status, { text: 'Its course breaks no rule. An empty title would break one.', line });
};

/** One POST is meant to be refused by the validator, so any other goes first. */
const creation: Finder = ({ status }, _aimed, steps) => {
  const writes = steps.filter(
    ({ request: { method, url, body } }) =>
      !/health|token/.test(url) && (method === 'POST' || (body !== undefined && isCollection(url))),
  );
  const step =
    writes.find(({ block }) => block.name) ??
    writes.find(({ response }) => refusedFields(response.body).length === 0) ??
    writes[0];
  if (!step) return undefined;
  return step.request.method === 'POST'
    ? failed(step, status, whyFailed(step, steps))
    : at(step, `That takes a POST, and the request on line ${lineOf(step)} is a ${step.request.method}.`);
};

/** `aimed` holds the requests that have the goal's method and path. */
export function nearestAttempt(goal: Goal, aimed: Step[], steps: Step[]): Attempt | undefined {
  const finders = goal.status === 201 ? [creation] : [refused, astray, otherMethod, outOfOrder, accepted];
  for (const find of finders) {
    const attempt = find(goal, aimed, steps);
    if (attempt) return attempt;
  }
  return undefined;
}

/** A request line that stands behind a `###`, a `#` or a `//`. */
export function commentedOut(method: string): string | undefined {
  const pattern = new RegExp(`^\\s*(#+|//)\\s*(${method.replace(' or ', '|')}) +(\\{\\{|http)`);
  const line = lineMatching(textOf(settings.workspace, FILE), pattern);
  const text = `Line ${line} is a comment or a title, so it is not sent. A request needs a line of its own, below the ###.`;
  return line === undefined ? undefined : shown({ text, line });
}

/** The file's requests with their answers, from which a learner can see what is missing. */
export function summaryOf(steps: Step[]): string {
  if (steps.length === 0) return 'The file has no requests.';
  const rows = steps.map(
    (step) =>
      `  line ${lineOf(step)}: ${step.request.method} ${shortPath(step.request.url)} got ${step.response.status}`,
  );
  return lines(
    'The file sends, in this order:',
    ...rows.slice(0, MOST_ROWS),
    rows.length > MOST_ROWS && `  and ${rows.length - MOST_ROWS} more`,
  );
}
