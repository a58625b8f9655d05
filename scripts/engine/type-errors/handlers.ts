// One sentence for a handler that does not fit its endpoint. The starter's types write such sentences themselves, in
// src/http/mistakes.ts. For a workspace that has kept an older group.ts, and for a handler that is declared apart from
// its endpoint, the same sentences are worked out here from the compiler's explanation.
import { insideBrackets, splitType } from './type-text.ts';

const OWN_SENTENCE = /parameter of type '"(This handler [^"]*)"'/;
const ABOUT_A_HANDLER = /type '(Handler<|.*DeclaredResult<|Promise<Result<(\d+), .* \| Result<\2, )/;
const MISMATCH =
  /^(?:Argument of type|Type) '(.*)' is not assignable to (?:parameter of )?type '(.*?)'\.(?: Did you.*)?$/;
const MISSING_ONE = /^Property '(.*?)' is missing in type '(.*)' but required in type '(.*)'\.$/;
const MISSING_SOME = /^Type '(.*)' is missing the following properties from type '(.*)': ([^,]*)/;
const PROPERTY = /^(?:Types of property|The types of) '(?:.*\.)?(.*?)' are incompatible/;

/** One step of an explanation: a type, the type that it should fit, and a field that it lacks. */
interface Step {
  actual: string;
  wanted: string;
  lacks?: string;
}

function readStep(line: string): Step | undefined {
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
  [/\]$/, 'a list'],
  [/^Promise</, 'a promise'],
  [/^[(<].*=>/, 'a function'],
];

function kindOf(type: string): string {
  const members = splitType(type, '|');
  const main = members.find((member) => !['undefined', 'null'].includes(member)) ?? type;
  return KINDS.find(([pattern]) => pattern.test(main))?.[1] ?? 'an object';
}

function declaredStatuses({ wanted }: Step): string[] {
  const start = wanted.indexOf('NoInfer<{');
  const responses = wanted.slice(start < 0 ? wanted.search(/(?<=DeclaredResult<|Handler<"[^"]*", )\{|$/) : start + 8);
  const keys = splitType(insideBrackets(responses), ';').flatMap(
    (entry) => /^(?:readonly )?(\d+):/.exec(entry)?.[1] ?? [],
  );
  const statuses = keys.length > 0 ? keys : (wanted.match(/(?<=Result<)\d+/g) ?? []);
  return [...new Set(statuses)].sort();
}

/** `lines` are the steps that follow the comparison of two results with the same status. */
function bodyFault(lines: string[]): string | undefined {
  let subject = 'its body';
  let last: Step | undefined;
  for (const line of lines) {
    const [, field] = PROPERTY.exec(line) ?? [];
    const step = readStep(line);
    if (field) subject = `the field \`${field}\``;
    if (step && last?.actual.endsWith('[]') && last.actual !== step.actual && !step.actual.endsWith('[]'))
      subject = `an item of ${subject}`;
    last = field ? undefined : (step ?? last);
  }
  if (!last) return undefined;

  const [actual, wanted] = [kindOf(last.actual), kindOf(last.wanted)];
  if (actual === 'a promise') return `${subject} is a promise, so an \`await\` is missing`;
  if (actual === 'undefined' || actual === 'null')
    return `${subject} can be ${actual}, which its responses do not allow`;
  if (actual !== wanted)
    return `${subject} is ${actual}, where its responses declare ${wanted === 'undefined' ? 'none' : wanted}`;
  if (last.lacks) return `${subject} lacks the field \`${last.lacks}\`, which its responses declare`;
  return `${subject} can have a value that its responses do not allow`;
}

/** Undefined if the message is about something else, or has a form that is not known here. */
export function handlerSentence(message: string): string | undefined {
  const [, own] = OWN_SENTENCE.exec(message) ?? [];
  if (own) return own;

  const lines = message.split('\n').map((line) => line.trim());
  const outermost = readStep(lines[0] ?? '');
  if (!outermost || !ABOUT_A_HANDLER.test(`type '${outermost.wanted}`)) return undefined;
  if (lines[1]?.startsWith('Target signature provides too few arguments'))
    return 'This handler takes `res`, but in a group a handler gets only `req`, and returns a result such as `ok(…)`.';

  // The last step that is still about a whole result has the one `return` that does not fit.
  const isAboutResult = (line: string) => /^(Promise<)?(Declared)?Result</.test(readStep(line)?.wanted ?? '');
  const at = lines.findLastIndex(isAboutResult);
  const returned = readStep(lines[at] ?? '')?.actual.replace(/^Promise<(.*)>$/, '$1');
  if (!returned) return undefined;
  if (kindOf(returned) === 'undefined') return 'This handler can end without returning a result, such as `ok(…)`.';
  if (!returned.startsWith('Result<')) {
    const what = kindOf(returned) === 'a function' ? 'a function' : 'a plain value';
    return `This handler returns ${what}, but it must return a result, such as \`ok(…)\`.`;
  }

  const declared = declaredStatuses(outermost);
  const statuses = splitType(splitType(insideBrackets(returned), ',')[0] ?? '', '|');
  const undeclared = statuses.find((status) => !declared.includes(status));
  if (undeclared && declared.length > 0) {
    const status = undeclared === 'number' ? 'any number as its status' : undeclared;
    return `This handler returns ${status}, which its responses do not declare (${declared.join(', ')}).`;
  }
  const fault = undeclared ? undefined : bodyFault(lines.slice(at + 1));
  return fault && `This handler returns ${statuses.join(' or ')}, but ${fault}.`;
}
