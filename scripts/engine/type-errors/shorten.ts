import { stepsOf } from './explanation.ts';
import { abbreviate } from './type-text.ts';

const LONGEST_TYPE = 60;
const LONGEST_MESSAGE = 300;

/** The compiler puts a type in single quotes. A string within the type is in double quotes, and may hold a single one. */
const QUOTED = /(?<=^|\s)'((?:"(?:[^"\\]|\\.)*"|[^'"])*)'/g;
/** What is in the brackets of these is nearly always their defaults. */
const FROM_EXPRESS = /^(Request|Response|RequestHandler)</;
const PROPERTY = /^(Types of property|The types of) '/;

/**
 * Cuts a message of the compiler to one line. The compiler starts with the outermost types and explains its way inwards,
 * so the first step says where the mismatch is, the last says what it is, and those between mostly repeat them.
 */
export function shorten(message: string): string {
  const steps = stepsOf(message).map((step) =>
    step.replace(QUOTED, (_all, type: string) => `'${abbreviate(type, FROM_EXPRESS.test(type) ? 20 : LONGEST_TYPE)}'`),
  );
  const [first = '', ...inner] = steps;

  // Only the last overload is explained. If it wants quite another kind of value, it is not the one that was meant.
  const [, unwanted] = /^Type ('.*') is missing the following properties .* and \d\d+ more\.$/.exec(first) ?? [];
  if (unwanted && message.startsWith('No overload')) return `This call takes no argument of type ${unwanted} here.`;

  const reason = [...new Set([inner.findLast((step) => PROPERTY.test(step)), inner.at(-1)])].filter(Boolean).join(' ');
  const whole = reason === first ? first : `${first} ${reason}`.trim();
  const text = whole.length > LONGEST_MESSAGE && reason ? reason : whole;
  return text.length > LONGEST_MESSAGE ? `${text.slice(0, LONGEST_MESSAGE - 1)}…` : text;
}
