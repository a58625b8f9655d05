// Reads the steps in which the compiler explains an error.
import { splitType } from './type-text.ts';

const OVERLOADS = /^(No overload matches this call|The last overload gave the following error)\.$/;
const MISMATCH =
  /^(?:Argument of type|Type) '(.*)' is not assignable to (?:parameter of )?type '(.*?)'\.(?: Did you.*)?$/;
const MISSING_ONE = /^Property '(.*?)' is missing in type '(.*)' but required in type '(.*)'\.$/;
const MISSING_SOME = /^Type '(.*)' is missing the following properties from type '(.*)': (.*?)\.?$/;

/** The lines of a message, without those that only announce an overload. */
export function stepsOf(message: string): string[] {
  const lines = message.split('\n').map((line) => line.trim());
  return lines.filter((line) => lines.length === 1 || !OVERLOADS.test(line));
}

/** One step of an explanation: a type, the type that it should fit, and the fields that it lacks. */
export interface Step {
  actual: string;
  wanted: string;
  lacks?: string;
}

export function readStep(line: string): Step | undefined {
  const one = MISSING_ONE.exec(line);
  if (one) return { actual: one[2] ?? '', wanted: one[3] ?? '', lacks: one[1] };
  const [, actual, wanted, lacks] = MISSING_SOME.exec(line) ?? MISMATCH.exec(line) ?? [];
  return actual && wanted ? { actual, wanted, lacks } : undefined;
}

const KINDS: [pattern: RegExp, kind: string][] = [
  [/^(undefined|void)$/, 'undefined'],
  [/^null$/, 'null'],
  [/^unknown$/, 'of an unknown type'],
  [/^(string$|["`].*["`]$)/, 'a string'],
  [/^(number|-?[\d.]+)$/, 'a number'],
  [/^(boolean|true|false)$/, 'a boolean'],
  [/^Date$/, 'a Date'],
  [/^\(.*\)\[\]$/, 'a list'],
  [/^[(<].*=>/, 'a function'],
  [/\]$/, 'a list'],
  [/^(Error)?RequestHandler\b/, 'a function'],
  [/^Promise</, 'a promise'],
  [/^Zod[A-Z]/, 'a Zod schema'],
];

export function kindOf(type: string): string {
  const members = splitType(type, '|');
  const main = members.find((member) => !['undefined', 'null'].includes(member)) ?? type;
  return KINDS.find(([pattern]) => pattern.test(main))?.[1] ?? 'an object';
}
