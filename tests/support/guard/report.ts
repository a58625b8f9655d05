import type { TestError } from 'vitest';
import type { Call, Exchange } from '../../../scripts/engine/trace.ts';
import { evidenceLines } from '../../../scripts/present/failure.ts';
import { lines } from '../failure.ts';
import { settings } from '../settings.ts';
import { explainThrow, frameOf } from '../thrown.ts';
import { withSourceNames } from '../trace/values.ts';

function oneLine(value: unknown): string {
  const text = String(value)
    .replace(/\s*\n\s*/g, ' ')
    .replace(/\b(Array|Object) (?=[[{])/g, '')
    .replace(/, ([\]}])/g, ' $1');
  return text.length > 200 ? `${text.slice(0, 199)}…` : text;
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
    return lines(sentence, isTelling && `  Expected  ${oneLine(expected)}\n  Found     ${oneLine(actual)}`);
  }
  if (message.startsWith('TODO ')) return lines(message, frameOf(stack));
  const frame = name === 'CheckFailure' || name === 'BrokenCode' ? undefined : frameOf(stack);
  return frame ? lines(`Your code threw ${name}: ${withSourceNames(message)}`, explainThrow(message, stack)) : message;
}

interface Findings {
  lead?: string | false;
  /** A fault that was seen in the request's path. */
  cause?: string;
  exchange?: Exchange;
  call?: Call;
}

/** The lab lays out the request and the seed by itself. Under plain Vitest they go into the message. */
export function reword(error: TestError, { lead, cause, ...evidence }: Findings): void {
  const own = explain(error);
  // The check's own advice is about an answer that the code meant to give, so beside a fault only its first sentence stays.
  const gist = cause && !own.includes(cause) ? lines(/^.*?(\.(?= [A-Z`])|$)/m.exec(own)?.[0], cause) : own;
  const extra = settings.runByLab ? [] : [evidenceLines(evidence).join('\n'), `LAB_SEED=${settings.seed}`];
  const message = [lead, gist, ...extra].filter(Boolean).join('\n\n');
  error.stack = error.stack?.replace(error.message, () => message);
  error.message = message;
}
