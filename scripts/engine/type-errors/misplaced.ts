// One sentence for a value of quite another kind than its place wants. The compiler would list the members that it lacks.
import { kindOf, readStep, stepsOf } from './explanation.ts';

/** A wanted type, what it is in words, and the kind of value that could be meant as one, which the compiler explains better. */
const PLACES: [wanted: RegExp, words: string, fittingKind?: string][] = [
  [/^ZodType<unknown, /, 'A Zod schema'],
  [/^Endpoint</, "The endpoint's declaration, such as `{ responses: … }`,", 'an object'],
  [/^(Error)?RequestHandler(<.*>)?\[\]( \| undefined)?$/, 'A list of middleware', 'a list'],
  [/^(Error)?RequestHandler(<.*>)?$/, 'A middleware function', 'a function'],
  [/^Result<number, unknown>$/, 'A result, such as `problem(404)`,'],
];

const NO_AWAIT = 'This is a promise, so an `await` is missing.';

/** Undefined if the message is about something else. */
export function misplacedSentence(message: string): string | undefined {
  const [first = ''] = stepsOf(message);
  const [, field] = /^Property '([^']*)' does not exist on type 'Promise<.*>'\.$/.exec(first) ?? [];
  if (field) return `This is a promise, which has no \`${field}\`, so an \`await\` is probably missing.`;
  if (/^Type 'Promise<.*>' must have a '\[Symbol\.iterator\]/.test(first)) return NO_AWAIT;

  const step = readStep(first);
  if (!step) return undefined;
  const { actual, wanted } = step;
  const kind = kindOf(actual);
  if (kind === 'a promise') return /Promise|DeclaredResult/.test(wanted) ? undefined : NO_AWAIT;
  if (/^(Error)?RequestHandler</.test(wanted) && /^[(<].*\) => (Error)?RequestHandler</.test(actual))
    return 'This function makes middleware, so it has to be called here, with its arguments.';
  if (actual === `${wanted}[]`) return 'One item belongs here, but this is a whole list.';

  const [, words, fittingKind] = PLACES.find(([pattern]) => pattern.test(wanted)) ?? [];
  // A value that is right apart from a member of its union, or a field, needs the compiler's details.
  const isClose = kind === fittingKind || / \| (undefined|null)$/.test(actual) || /^\{.*\bstatus: /.test(actual);
  return words && !isClose ? `${words} belongs here, but this is ${kind}.` : undefined;
}
