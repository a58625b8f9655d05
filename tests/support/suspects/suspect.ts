import { readCode } from '../../../scripts/workspace/fingerprint.ts';
import { instructionsOf } from '../guard/supplies.ts';
import { settings } from '../settings.ts';
import { isOfTask, isWrittenByLearner, quotedAt } from '../trace/authorship.ts';
import { codeOf, type Suspect } from './code.ts';
import { leftFromExample } from './copied.ts';
import { deceptiveLine } from './idioms.ts';
import { misspelt } from './misspelt.ts';
import { unusedFunction } from './unused.ts';

let found: { sure?: Suspect; unused?: Suspect } | undefined;

/** One flaw in the learner's lines for this task, to set beside the `message` of a failure. */
export function describeSuspect(checkFile: string, message: string): string | undefined {
  if (!found) {
    const isOwn = (place: Suspect['place']) => isOfTask(place.file) && isWrittenByLearner(place);
    const code = codeOf(readCode(settings.workspace), instructionsOf(checkFile), isOwn);
    found = { sure: deceptiveLine(code) ?? misspelt(code) ?? leftFromExample(code), unused: unusedFunction(code) };
  }
  // Unused code may be harmless, so it is not mentioned beside a failure that has found its line.
  const suspect = found.sure ?? (/^ {2}> /m.test(message) ? undefined : found.unused);
  if (!suspect) return undefined;
  const { place, sentence } = suspect;
  const isFramed = new RegExp(`^ {2}${place.file.replace(/\W/g, '\\$&')}:${place.line}\\b`, 'm').test(message);
  return isFramed ? sentence : `Also look at ${quotedAt(place)}\n${sentence}`;
}
