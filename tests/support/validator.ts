import type { ZodType } from 'zod';
import { CheckFailure, lines, show } from './failure.ts';
import { load } from './load.ts';

function describe(value: unknown): string {
  if (value === undefined) return 'missing';
  return typeof value === 'string' && value.length > 40 ? `${value.length} characters long` : show(value);
}

/** The learner's `courseRequestSchema`, with assertions about one field of an otherwise valid request. */
export async function validatorFor(field: string, valid: object) {
  const schema = await load<ZodType<Record<string, unknown>>>('src/courses/validation.ts', 'courseRequestSchema');
  if (typeof schema.safeParse !== 'function') throw new CheckFailure('`courseRequestSchema` must be a Zod schema.');
  const { [field]: _replaced, ...others }: Record<string, unknown> = { ...valid };
  const parse = (value: unknown) => schema.safeParse(value === undefined ? others : { ...others, [field]: value });

  return {
    /** Accepts the value, and gives `cleaned` for the field. */
    expectToClean(value: unknown, cleaned: unknown, advice?: string): void {
      const { data, error } = parse(value);
      const lead = `A request whose \`${field}\` is ${describe(value)}`;
      if (error) {
        const [issue] = error.issues;
        const reason = `Your schema says: ${issue?.path.join('.') || 'request'}: ${issue?.message}`;
        throw new CheckFailure(
          lines(
            `${lead} must be accepted.`,
            issue?.path[0] === field || !issue?.path.length ? advice : undefined,
            reason,
          ),
        );
      }
      if (data?.[field] === cleaned) return;
      const unknownField =
        value !== undefined &&
        data?.[field] === undefined &&
        `Zod drops the fields that a schema does not name. Add \`${field}\` to it.`;
      throw new CheckFailure(
        lines(
          `${lead} must come out with it ${describe(cleaned)}, but it is ${describe(data?.[field])}.`,
          unknownField || advice,
        ),
      );
    },

    expectToAccept(value: unknown, advice?: string): void {
      this.expectToClean(value, value, advice);
    },

    /** Refuses the value, and blames the field. */
    expectToRefuse(value: unknown, advice?: string): void {
      const { error } = parse(value);
      const lead = `A request whose \`${field}\` is ${describe(value)} must be refused`;
      if (!error) throw new CheckFailure(lines(`${lead}, but your schema accepts it.`, advice));
      if (!error.issues.some(({ path }) => path[0] === field))
        throw new CheckFailure(`${lead} with an issue whose path is that field.`);
    },
  };
}
