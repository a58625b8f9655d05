// Why the learner's schema treats a value wrongly, found by trying other values on it.
import type { core } from 'zod';
import { show } from '../failure.ts';

type Issue = core.$ZodIssue;

/** One field of the learner's schema. */
export interface Field {
  name: string;
  /** The fields that the schema names, unless it is wrapped in something that hides them. */
  named: string[] | undefined;
  /** What the schema makes of a value for this field, in a request that is otherwise valid. */
  attempt(value: unknown): { output?: unknown; issue?: Issue };
}

const REQUEST_FIELDS = ['title', 'description', 'level', 'durationMinutes'];

function describeLimit(issue: Issue | undefined): string | undefined {
  if (issue?.code !== 'too_big' && issue?.code !== 'too_small') return undefined;
  const [side, limit, method] =
    issue.code === 'too_big' ? ['upper', issue.maximum, 'max'] : ['lower', issue.minimum, 'min'];
  if (issue.exact) return `Your schema demands a length of exactly ${limit}. A range needs \`.min()\` and \`.max()\`.`;
  const lead = `The ${side} limit in your schema is ${limit}`;
  return issue.inclusive === false
    ? `${lead}, and ${limit} itself is refused. \`.${method}()\` includes its limit.`
    : `${lead}.`;
}

const MEASURED_FIRST =
  'Your schema measures the text before it trims it. Zod applies the rules from left to right, so `.trim()` has to come first.';

/** `issue` may be about another field than the one that was tried. */
export function whyRefused({ name, attempt }: Field, value: unknown, issue: Issue): string | undefined {
  const blamed = String(issue.path[0]);
  if (issue.code === 'unrecognized_keys')
    return 'Your schema is strict, so it refuses a field that it does not name. A plain `z.object` drops such a field.';
  if (issue.path.length === 0) return undefined;
  if (!REQUEST_FIELDS.includes(blamed))
    return `Your schema has a rule for \`${blamed}\`, which is no field of a request. Those are: ${REQUEST_FIELDS.join(', ')}.`;
  if (blamed === name && value === undefined) return `Your schema requires \`${name}\`. It needs a default instead.`;
  if (blamed === name && typeof value === 'string' && value !== value.trim() && issue.code === 'too_big')
    return attempt(value.trim()).issue ? describeLimit(issue) : MEASURED_FIRST;
  if (issue.code === 'invalid_type') return `Your schema gives \`${blamed}\` the type ${issue.expected}.`;
  if (issue.code === 'invalid_value') return `Your schema allows only these values: ${show(issue.values)}.`;
  return describeLimit(issue);
}

/** A value of the right type got through, so a limit is missing or misplaced. */
function describeRange({ attempt }: Field, value: string | number): string | undefined {
  const isTooSmall = typeof value === 'string' ? value.trim() === '' : value < 1;
  const [least, most] = typeof value === 'string' ? ['', 'x'.repeat(100_000)] : [-1e9, 1e9];
  const { issue } = attempt(isTooSmall ? least : most);
  if (issue) return describeLimit(issue);
  return isTooSmall
    ? 'Your schema has no lower limit that refuses this. `.min()` sets one.'
    : 'Your schema has no upper limit for this field. `.max()` sets one.';
}

export function whyAccepted(field: Field, value: unknown): string | undefined {
  const { name, named, attempt } = field;
  const { output } = attempt(value);
  if (named && !named.includes(name)) return describeUnnamed(field);
  if (value === undefined)
    return output === undefined
      ? `\`${name}\` is optional in your schema.`
      : `Your schema fills in ${show(output)}, and a field that has a default is not required.`;
  if (output === '' && typeof value === 'string' && attempt('').issue) return MEASURED_FIRST;
  if (output !== value && typeof output !== typeof value)
    return `Your schema converts it to ${show(output)}. Nothing may be converted, so do not coerce.`;
  if (output !== value) return `Your schema changes it to ${show(output)}, and accepts that.`;
  if (!attempt({}).issue) return `Your schema accepts a value of any type for \`${name}\`.`;
  if (value === null) return 'Your schema allows `null`, as `.nullable()` and `.nullish()` do.';
  if (name === 'level')
    return attempt('any text').issue
      ? undefined
      : 'Your schema accepts any text here. `z.enum` takes only listed values.';
  if (typeof value === 'number' && !Number.isInteger(value))
    return 'Your schema allows fractions. `.int()` allows only whole numbers.';
  const isOfItsType = typeof value === (name === 'durationMinutes' ? 'number' : 'string');
  return isOfItsType && (typeof value === 'string' || typeof value === 'number')
    ? describeRange(field, value)
    : undefined;
}

function describeUnnamed({ name, named = [] }: Field): string {
  const others = named.length > 0 ? ` It names: ${named.join(', ')}.` : '';
  return `Your schema does not name \`${name}\`, and Zod drops the fields that a schema does not name.${others}`;
}

/** The value was accepted, and did not come out as `cleaned`. */
export function whyChanged(field: Field, value: unknown, cleaned: unknown): string | undefined {
  const { name, named, attempt } = field;
  const { output } = attempt(value);
  if (!named) return undefined;
  if (cleaned === undefined)
    return named.includes(name)
      ? `Your schema names \`${name}\`, which lets a client set it.`
      : 'Your schema keeps the fields that it does not name. A plain `z.object` drops them.';
  if (!named.includes(name)) return describeUnnamed(field);
  if (value === undefined)
    return output === undefined
      ? 'It needs a default: an optional field that has none stays undefined.'
      : `The default in your schema is ${show(output)}.`;
  if (typeof value !== 'string') return undefined;
  if (output === value) return 'Your schema does not trim it. `.trim()` does that.';
  if (output === value.trim()) return `Your schema trims \`${name}\`. Only the title is trimmed.`;
  if (output === value.toLowerCase() || output === value.toUpperCase()) return 'Your schema changes the letter case.';
  return undefined;
}
