import type { TestError } from 'vitest';
import type { Call, Exchange } from '../../../scripts/engine/trace.ts';
import { evidenceLines } from '../../../scripts/present/failure.ts';
import { evidence, lines } from '../failure.ts';
import { settings } from '../settings.ts';
import { explainThrow, frameOf } from '../thrown.ts';
import { withSourceNames } from '../trace/values.ts';

const MOST_CHARACTERS = 200;

function oneLine(value: unknown): string {
  return String(value)
    .replace(/\s*\n\s*/g, ' ')
    .replace(/\b(Array|Object) (?=[[{])/g, '')
    .replace(/, ([\]}])/g, ' $1');
}

/** Two values, one above the other. Of long ones, the part in which they first differ is shown. */
function compared(expected: unknown, actual: unknown): string {
  const [wanted, found] = [oneLine(expected), oneLine(actual)];
  let same = 0;
  while (same < wanted.length && wanted[same] === found[same]) same++;
  const isLong = Math.max(wanted.length, found.length) > MOST_CHARACTERS;
  const start = isLong && same > MOST_CHARACTERS / 2 ? same - 40 : 0;
  const part = (text: string) =>
    `${start > 0 ? '…' : ''}${text.slice(start, start + MOST_CHARACTERS)}${text.length > start + MOST_CHARACTERS ? '…' : ''}`;
  return `  Expected  ${part(wanted)}\n  Found     ${part(found)}`;
}

/** The message of a failed check, as the learner reads it. `expect(value, 'A sentence.')` puts that sentence first. */
function explain({ name, message, stack, expected, actual }: TestError): string {
  if (name === 'AssertionError') {
    const [, sentence, assertion] = /^([\s\S]*?(?:[.?`]|\n {2}\| .*)): (expect[\s\S]*)$/.exec(message) ?? [];
    if (!sentence || !assertion) return message;
    const isComparison =
      / to (be|equal|deeply equal|strictly equal|match object) /.test(assertion) &&
      !/ not | to be (greater|less|defined|undefined|truthy|falsy)/.test(assertion);
    const isTelling = isComparison && !/^(true|false)$/.test(String(expected));
    return lines(sentence, isTelling && compared(expected, actual));
  }
  if (message.startsWith('TODO ')) return lines(message, frameOf(stack));
  const frame = name === 'CheckFailure' || name === 'BrokenCode' ? undefined : frameOf(stack);
  return frame ? lines(`Your code threw ${name}: ${withSourceNames(message)}`, explainThrow(message, stack)) : message;
}

interface Findings {
  lead?: string | false;
  /** A fault that was seen in the request's path. */
  cause?: string;
  /** What else to look at, given the message so far. */
  afterword(message: string): string | undefined;
  exchange?: Exchange;
  call?: Call;
}

/**
 * The lab lays out the request and the seed by itself. Under plain Vitest they go into the message.
 * It gives the end of the message that belongs after the request's path, if there is one.
 */
export function reword(error: TestError, { lead, cause, afterword, ...shown }: Findings): string {
  const own = explain(error);
  // The check's own advice is about an answer that the code meant to give, so beside a fault only its first sentence stays.
  const gist = cause && !own.includes(cause) ? lines(/^.*?(\.(?= [A-Z`])|$)/m.exec(own)?.[0], cause) : own;
  const extra = settings.runByLab ? [] : [evidenceLines(shown).join('\n'), `LAB_SEED=${settings.seed}`];
  const after = afterword(gist);
  const message = [lead, gist, after, ...extra].filter(Boolean).join('\n\n');
  error.stack = error.stack?.replace(error.message, () => message);
  error.message = message;
  return [evidence.cause && gist.endsWith(evidence.cause) && evidence.cause, after].filter(Boolean).join('\n\n');
}
