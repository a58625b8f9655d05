import type { ZodType } from 'zod';
import { CheckFailure, isRecord, lines, show } from './failure.ts';
import { load } from './load.ts';
import { type Field, whyAccepted, whyChanged, whyRefused } from './slips/schema.ts';
import { whereSet } from './trace/makers.ts';

const RULES: Record<string, string> = {
  title: '`title` is required text. It is trimmed, and must then have 1 to 120 characters.',
  description: '`description` is text of up to 2,000 characters. If it is left out, it becomes "".',
  level: '`level` is required, and must be exactly one of the three: beginner, intermediate or advanced.',
  durationMinutes: '`durationMinutes` is required, and must be a whole number from 1 to 6,000.',
};

function ruleFor(field: string): string {
  const rule = `The rule: ${RULES[field] ?? 'any other field is dropped, neither kept nor refused.'}`;
  return lines(rule, whereSet(field, { isSchema: true }));
}

function describe(value: unknown): string {
  if (value === undefined) return 'missing';
  return typeof value === 'string' && value.length > 40 ? `${value.length} characters long` : show(value);
}

/** The learner's `courseRequestSchema`, with assertions about one field of an otherwise valid request. */
export async function validatorFor(name: string, valid: object) {
  const schema = await load<ZodType<Record<string, unknown>>>('src/courses/validation.ts', 'courseRequestSchema');
  if (typeof schema.safeParse !== 'function')
    throw new CheckFailure('`courseRequestSchema` must be a Zod schema, such as the one that `z.object({ … })` gives.');
  const { [name]: _replaced, ...others }: Record<string, unknown> = { ...valid };
  const parse = (value: unknown) => schema.safeParse(value === undefined ? others : { ...others, [name]: value });
  const leadFor = (value: unknown) => `A request whose \`${name}\` is ${describe(value)}`;

  const field: Field = {
    name,
    named: 'shape' in schema && isRecord(schema.shape) ? Object.keys(schema.shape) : undefined,
    attempt(value) {
      const { data, error } = parse(value);
      return { output: data?.[name], issue: error?.issues[0] };
    },
  };

  return {
    /** Accepts the value, and gives `cleaned` for the field. */
    expectToClean(value: unknown, cleaned: unknown): void {
      const { output, issue } = field.attempt(value);
      if (issue) {
        const blamed = String(issue.path[0] ?? name);
        throw new CheckFailure(
          lines(
            blamed === name
              ? `${leadFor(value)} must be accepted.`
              : `A valid request was refused because of \`${blamed}\`, which is ${describe(others[blamed])}.`,
            whyRefused(field, value, issue) ?? `Your schema says: ${issue.message}`,
            (blamed === name || blamed in RULES) && ruleFor(blamed),
          ),
        );
      }
      if (output === cleaned) return;
      const lead = `${leadFor(value)} must come out with it ${describe(cleaned)}, but it is ${describe(output)}.`;
      throw new CheckFailure(lines(lead, whyChanged(field, value, cleaned), ruleFor(name)));
    },

    expectToAccept(value: unknown): void {
      this.expectToClean(value, value);
    },

    /** Refuses the value, and blames the field. */
    expectToRefuse(value: unknown): void {
      const { error } = parse(value);
      const lead = `${leadFor(value)} must be refused`;
      if (!error)
        throw new CheckFailure(lines(`${lead}, but your schema accepts it.`, whyAccepted(field, value), ruleFor(name)));
      if (!error.issues.some(({ path }) => path[0] === name))
        throw new CheckFailure(`${lead} with an issue whose path is that field.`);
    },
  };
}
