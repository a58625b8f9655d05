// What a failed assertion of the learner's test compared, and the slips that show in that.
import { stripVTControlCharacters } from 'node:util';
import type { TestError } from 'vitest';
import { nameOf } from './findings.ts';
import type { NotedRequest } from './notes.ts';
import { messageOf } from './test-error.ts';

const IN_LIST = 'Write `toContainEqual(expect.objectContaining(course))`.';

export function oneLine(value: unknown): string {
  const text = stripVTControlCharacters(String(value))
    .replace(/\s*\n\s*/g, ' ')
    .replace(/, ([\]}])/g, ' $1');
  return text.length > 200 ? `${text.slice(0, 199)}…` : text;
}

export interface Comparison {
  expected: string;
  found: string;
}

/** Vitest's `expect` and supertest's each have their own way to say what they compared. */
export function comparisonIn(error: TestError): Comparison | undefined {
  const message = messageOf(error);
  const [, expected, found] = /^expected (\d{3}) ".*", got (\d{3}) "/.exec(message) ?? [];
  if (expected && found) return { expected, found };
  const compares = / to (be|equal|deeply equal|strictly equal|match object) /.test(message);
  if (!compares || / to not | not to | to be (greater|less|defined|undefined|truthy|falsy|a|an) ?/.test(message))
    return undefined;
  return { expected: String(error.expected), found: String(error.actual) };
}

function hasOnlyMoreFields({ expected, found }: Comparison): boolean {
  const [wanted = [], got = []] = [expected, found].map((text) => text.split('\n').map((line) => line.trim()));
  return (
    wanted.length > 2 &&
    got.length > wanted.length &&
    wanted.every((line) => got.includes(line)) &&
    !expected.includes('"id"')
  );
}

/** A matcher that cannot say what the learner means. */
export function slipInMatcher(
  message: string,
  comparison: Comparison | undefined,
  last?: NotedRequest,
): string | undefined {
  if (/^expected Response ?\{/.test(message))
    return '`expect` got the whole response. Give it `response.status` or `response.body`.';
  if (/^expected \[ \{.* to include \{/s.test(message))
    return `\`toContain\` looks for the very same object, and a response holds only copies. ${IN_LIST}`;
  if (/^expected \[ \{.* to deep equally contain \{(?!.*\bid:)/s.test(message))
    return `The courses in a list have more fields than this one, such as \`id\`. ${IN_LIST}`;
  if (/^expected \[ \{.* to include ['"]/s.test(message))
    return 'The list holds whole courses, and not strings. Pick one field of each with `map` first.';
  if (!comparison) return undefined;
  const { expected, found } = comparison;
  if (last?.answer?.status === 204 && /^(\{\}|undefined)$/.test(found))
    return `${nameOf(last)} was answered with 204, which has no body. To see the course, send a GET.`;
  if (expected === `"${found}"` && /^\d+$/.test(found)) return 'The test expects a string, and the value is a number.';
  if (/ to be [[{]/.test(message))
    return '`toBe` asks whether two objects are the very same one. Compare fields with `toMatchObject`.';
  if (found.startsWith('[') && expected.startsWith('{'))
    return 'The value is a list, and the test compares it with one object.';
  return hasOnlyMoreFields(comparison) && found.split('"id"').length - 1 === expected.split('{').length - 1
    ? 'The response has every expected field, and some more. `toMatchObject` compares only those that you name.'
    : undefined;
}
