// Decides, from its text, what one of a workspace's files needs.
import { followsFrom, merge, shareOf } from './merge.ts';
import { hashOf, type Version } from './versions.ts';

export interface Evidence {
  text: string;
  /** The file as the lab supplies it now. */
  supplied: string;
  /** All versions that any lab is known to have written. */
  known: Version[];
  /** The supplied texts that this workspace may have had, oldest first. */
  had: string[];
  /** The one that the file is recorded to have grown from. */
  basis: string | undefined;
  /** Whether the file came into the lab after the workspace was made. */
  isNewcomer: boolean;
  /** Whether nothing is on record, as in a fresh clone. */
  isGuess: boolean;
  /** The file in the present reference, after a task. */
  referenceAfter(task: string): string | undefined;
}

export type Judgement =
  | { kind: 'current' }
  /** The lab wrote all of it. `task` is the last one whose solution it holds. */
  | { kind: 'outdated'; from: string; mended: string; task?: string }
  /** `overlaps` is a file from `goto` whose solution is in the way of the mend. */
  | { kind: 'edited' | 'overlaps'; from: string }
  | { kind: 'clash' };

/** The mend is carried over, so that the file keeps its solution, and gets no later change of that solution. */
function judgeReference(
  { text, supplied, referenceAfter }: Evidence,
  from: string | undefined,
  task: string,
): Judgement {
  // What used to be part of a solution is now supplied.
  if (from === undefined) return { kind: 'outdated', from: text, mended: referenceAfter(task) ?? supplied, task };

  const mend = { from, to: supplied };
  const merged = merge(mend, text);
  if (merged !== undefined) return { kind: 'outdated', from, mended: merged, task };
  // Where the two meet, the author has had to join them. That result will do if nothing else has changed in it.
  const joined = referenceAfter(task);
  if (joined !== undefined && followsFrom(mend, { from: text, to: joined }))
    return { kind: 'outdated', from, mended: joined, task };
  return shareOf(mend, text) === 1 ? { kind: 'current' } : { kind: 'overlaps', from };
}

/** The supplied text that an edited file grew from. There is none if the learner wrote the file from nothing. */
function basisOf({ text, supplied, had, basis, isNewcomer, isGuess }: Evidence): string | undefined {
  const older = had.filter((each) => each !== supplied);
  if (basis === undefined) {
    const share = Math.max(...had.map((to) => shareOf({ from: '', to }, text)));
    if (isNewcomer && (isGuess ? share <= 0.5 : share < 1)) return undefined;
    return [...older, supplied].reduce((from, to) => (shareOf({ from, to }, text) > 0.5 ? to : from));
  }
  // The learner may have merged the mend by hand.
  if (basis !== supplied) return shareOf({ from: basis, to: supplied }, text) === 1 ? supplied : basis;
  // A reset, an undo or the learner's git may have brought back a file from before the mend.
  return older.find((to) => shareOf({ from: supplied, to }, text) === 1) ?? supplied;
}

export function judge(evidence: Evidence): Judgement {
  const { text, supplied, known } = evidence;
  const hash = hashOf(text);
  const matches = known.filter((version) => version.text === text || hash in version.references);
  if (matches.some((version) => version.text === supplied)) return { kind: 'current' };

  const match = matches.at(-1);
  const task = match?.references[hash];
  if (task !== undefined) return judgeReference(evidence, match?.text, task);
  if (match) return { kind: 'outdated', from: text, mended: supplied };

  const from = basisOf(evidence);
  if (from === undefined) return { kind: 'clash' };
  return from === supplied ? { kind: 'current' } : { kind: 'edited', from };
}
