// One sentence for a handler that does not fit its endpoint. The starter's types write such sentences themselves, in
// src/http/compiler-messages.ts. For a workspace that has kept an older group.ts, and for a function that is given the
// type `Handler`, the same sentences are worked out here from the compiler's explanation.
import { kindOf, readStep, type Step, stepsOf } from './explanation.ts';
import { insideBrackets, splitType } from './type-text.ts';

const OWN_SENTENCE = /parameter of type '"(This handler [^"]*)"'/;
const ABOUT_A_HANDLER = /type '(Handler<|.*DeclaredResult<|Promise<Result<(\d+), .* \| Result<\2, )/;
const PROPERTY = /^(?:Types of property|The types of) '(?:.*\.)?(.*?)' are incompatible/;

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
  const missing = last.lacks?.split(', ').map((name) => (/^and \d+ more$/.test(name) ? name : `\`${name}\``));
  if (missing) return `${subject} is missing ${missing.join(', ')}, which its responses declare`;
  return `${subject} can have a value that its responses do not allow`;
}

/** Undefined if the message is about something else, or has a form that is not known here. */
export function handlerSentence(message: string): string | undefined {
  const [, own] = OWN_SENTENCE.exec(message) ?? [];
  if (own) return own;

  const lines = stepsOf(message);
  const outermost = readStep(lines[0] ?? '');
  if (!outermost || !ABOUT_A_HANDLER.test(`type '${outermost.wanted}`)) return undefined;
  if (lines[1]?.startsWith('Target signature provides too few arguments'))
    return 'This handler takes `res`, but in a group a handler gets only `req`, and returns a result such as `ok(…)`.';

  // The last step that is still about a whole result has the one `return` that does not fit.
  const isAboutResult = (line: string) => /^(Promise<)?(Declared)?Result</.test(readStep(line)?.wanted ?? '');
  const at = lines.findLastIndex(isAboutResult);
  const returned = readStep(lines[at] ?? '')?.actual.replace(/^Promise<(.*)>$/, '$1');
  // A result that was put together by hand is no plain value, and the compiler's own words say what is wrong with it.
  if (!returned || /^\{.*\bheaders: /.test(returned)) return undefined;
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
