// Words an error that was thrown during a request.
import { isRecord, lines } from '../failure.ts';
import { describeThrown } from '../thrown.ts';
import { codeAt, isWrittenByLearner, linesBefore, linesOf, quotedAt } from './authorship.ts';
import { type Journey, placeOf } from './journey.ts';
import { learnersLines } from './makers.ts';
import type { CallNote, Visit } from './record.ts';
import { isResult } from './results.ts';
import { framed, subject } from './sentences.ts';
import { placeOfAct, placesAt } from './sites.ts';
import { describeValue } from './values.ts';

/** An error that no code throws on purpose. An error of the learner's own class, or with a status, may be part of the task. */
export function isAccident(thrown: unknown): boolean {
  const kinds: unknown[] = [Error, TypeError, ReferenceError, RangeError, SyntaxError];
  return !(thrown instanceof Error) || (kinds.includes(thrown.constructor) && !('status' in thrown));
}

/** An error that a repository throws on purpose is for its caller to deal with, so the call is the line that counts. */
function escapedFrom({ name, result, site }: CallNote): string | undefined {
  const place = placeOfAct(site);
  if (!place) return undefined;
  const [own = '', ...before] = linesOf(place.file).slice(0, place.line).reverse();
  const opening = before.find((line) => line.trim() !== '' && line.search(/\S/) < own.search(/\S/));
  const isBareInTry = /\btry\s*\{\s*$/.test(opening ?? '') && /^\s*return\b/.test(own) && !/\bawait\b/.test(own);
  const advice =
    isBareInTry && 'A `try` catches the rejection of a promise only if it waits for it. Write `return await`.';
  return framed(lines(`\`${name}\` threw ${describeValue(result, 160)}`, advice), place);
}

/** A handler found a request slot empty. Its own line is right, and the fault lies with the filter. */
function emptySlot(journey: Journey, visit: Visit, { message }: Error): string | undefined {
  const [, slot, filter] = /^(\w+) is empty: (\w+) must run/.exec(message) ?? [];
  if (!filter) return undefined;
  const needs = `${subject(journey, visit)} found \`${slot}\` empty`;
  const late = journey.lateMiddleware.map((layer) => journey.describe(layer)).find(({ name }) => name === filter);
  if (late)
    return framed(
      `${needs}, because \`${filter}\` is mounted after the route. Express goes through functions in the order in which they were mounted.`,
      late.place,
    );
  // The filter may be called by a function of the learner's.
  const isFilter = ({ layer }: Visit) =>
    journey.describe(layer).name === filter || String(layer.handle).includes(filter);
  const ran = journey.visits.slice(0, journey.visits.indexOf(visit)).findLast(isFilter);
  const [act] = ran?.acts ?? [];
  if (!ran || !act)
    return framed(`${needs}, because \`${filter}\` did not run before it.`, journey.describe(visit.layer).place);
  const place = placeOf(act, ran);
  // If the filter has just set the slot, the line to blame is one that came before, and is not known.
  const hasSet = place && linesBefore(place, 4).some((code) => code.includes(`${slot}.set(`));
  return hasSet
    ? `${needs}. \`${filter}\` had gone on, with no value for \`${slot}.set\`.`
    : framed(`${needs}. \`${filter}\` went on at this line, and had not called \`${slot}.set(req, …)\`.`, place);
}

/** The code that sends a result is not to blame for what the result holds. */
function unsendableResult({ results }: Visit): string | undefined {
  const made = results.at(-1);
  if (!made || typeof made.status === 'number') return undefined;
  const [place, caller] = placesAt(made.site).filter(isWrittenByLearner);
  return lines(
    `A result was made with the status ${describeValue(made.status, 40)}, which cannot be sent.`,
    place && `It was made at ${quotedAt(place)}`,
    caller && `That was called from ${quotedAt(caller)}`,
  );
}

/** A value that is no Error has no stack, so its line is known only if the task's files have just one that could throw it. */
function thrownValue(value: unknown): string | undefined {
  const [place, other] = learnersLines().filter((each) => /\bthrow (?!new\b|\w+;)/.test(codeAt(each)));
  const isAnswer = isResult(value) || (isRecord(value) && value.ok === false);
  const sentence = `Your code threw ${describeValue(value, 80)}, which is not an Error.`;
  return place && !other
    ? framed(lines(sentence, isAnswer && 'Such a value is meant to be returned, and not thrown.'), place)
    : undefined;
}

/** What was thrown during a request, with the line that is to blame. */
export function thrownBy(journey: Journey, value: unknown): string {
  for (const visit of journey.visits) {
    const act = visit.acts.find((each) => 'error' in each && Object.is(each.error, value));
    if (!act) continue;
    if (act.kind === 'passed-error' && !(value instanceof Error)) {
      const advice = isResult(value)
        ? 'To answer with a result, call `send(res, …)`.'
        : 'To go on, call `next()` with nothing.';
      const sentence = `${subject(journey, visit)} gave \`next\` a value: ${describeValue(value, 40)}. Express takes any value there for an error. ${advice}`;
      return framed(sentence, placeOf(act, visit));
    }
    const call = visit.calls.at(-1);
    const known =
      (call?.state === 'threw' && call.result === value && !isAccident(value) && escapedFrom(call)) ||
      (value instanceof Error ? (emptySlot(journey, visit, value) ?? unsendableResult(visit)) : thrownValue(value));
    if (known) return known;

    const isAboutNothing = value instanceof TypeError && /\bundefined\b/.test(value.message);
    const gaveNothing = isAboutNothing && call?.state === 'returned' && call.result === undefined;
    // Code in another file has its own reasons for a missing value.
    const isNear = gaveNothing && placeOfAct(call.site)?.file === placeOf(act, visit)?.file;
    return describeThrown('Your code threw', value, {
      note: isNear && `Just before, \`${call.name}\` gave undefined.`,
      fallback: journey.describe(visit.layer).place,
    });
  }
  return describeThrown('Your code threw', value);
}
