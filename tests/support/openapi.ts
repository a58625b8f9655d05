import type { ValidateFunction } from 'ajv';
import { distance } from 'fastest-levenshtein';
import type { Client, Response } from './client.ts';
import { CheckFailure, evidence, isRecord, lines } from './failure.ts';
import { NOTHING_LISTED, whyUnlisted } from './slips/document.ts';

type Schema = Record<string, unknown>;
type Content = Record<string, { schema?: Schema } | undefined>;

interface OperationObject {
  tags?: string[];
  security?: object[];
  parameters?: { name: string; in: string }[];
  requestBody?: { content?: Content };
  responses?: Record<string, { content?: Content } | undefined>;
}

interface Document {
  paths?: Record<string, Record<string, OperationObject | undefined>>;
  components?: object;
}

/** The document lets an answer gain fields later. Today's answer must still have only those that its schema names. */
function closed(schema: object): object {
  const isOpen = (value: unknown) => isRecord(value) && value.type === 'object' && !('additionalProperties' in value);
  return JSON.parse(JSON.stringify(schema), (_key, value) =>
    isOpen(value) && 'properties' in value ? { ...value, additionalProperties: false } : value,
  );
}

async function newAjv() {
  const [{ Ajv2020 }, formats] = await Promise.all([import('ajv/dist/2020.js'), import('ajv-formats')]);
  return formats.default(new Ajv2020({ strict: false, logger: false, validateSchema: false, meta: false }));
}

/** One operation of the learner's OpenAPI document. */
export class Operation {
  /** Compiling a schema takes far longer than trying a value on it. */
  private readonly compiled = new Map<string, ValidateFunction>();

  constructor(
    readonly name: string,
    readonly declared: OperationObject,
    private readonly document: Document,
  ) {}

  parametersIn(place: string): string[] {
    return (this.declared.parameters ?? []).filter((parameter) => parameter.in === place).map(({ name }) => name);
  }

  /** The operation declares no other 2xx than this one. */
  expectOnlySuccess(status: number): void {
    const others = Object.keys(this.declared.responses ?? {}).filter((each) => each[0] === '2' && each !== `${status}`);
    if (others.length > 0)
      throw new CheckFailure(`${this.name} declares a success that it never answers. Remove it: ${others.join(', ')}.`);
  }

  /** Why a value does not fit a schema, or undefined if it does. */
  async misfit(schema: Schema, value: unknown, { isAnswer = false } = {}): Promise<string | undefined> {
    const whole = { ...schema, components: this.document.components };
    const ajv = await newAjv();
    const text = JSON.stringify(isAnswer ? closed(whole) : whole);
    const validate = this.compiled.get(text) ?? ajv.compile(JSON.parse(text));
    this.compiled.set(text, validate);
    const fits = validate(value);
    if (fits) return undefined;
    const extra = validate.errors?.[0]?.params.additionalProperty;
    return extra
      ? `it has the field \`${extra}\`, which the schema does not name`
      : ajv.errorsText(validate.errors, { dataVar: 'body' });
  }

  /** The operation declares this response's status, with a schema that says something, and that its body fits. */
  async expectToDescribe(response: Response, advice?: string, { orDefault = false } = {}): Promise<void> {
    const { status, headers, text, body } = response;
    const fail = (...sentences: (string | undefined)[]) => {
      evidence.exchange = response.exchange;
      return new CheckFailure(lines(...sentences));
    };

    const { responses = {} } = this.declared;
    const declared =
      responses[status] ?? (orDefault ? (responses[`${String(status)[0]}XX`] ?? responses.default) : undefined);
    if (!declared) {
      const listed = `It declares: ${Object.keys(responses).join(', ') || 'nothing'}.`;
      // After a crash it is the answer that is wrong, and not the document.
      const crash = status >= 500 ? response.cause : undefined;
      throw fail(
        `${this.name} really answers ${status}, but the document does not say so. ${listed}`,
        crash ?? advice ?? 'Each status that an endpoint answers belongs in its `responses`.',
      );
    }
    const types = Object.keys(declared.content ?? {});
    if (text === '') {
      if (types.length > 0)
        throw fail(`The ${status} of ${this.name} has no body, but one is declared. Declare it as \`null\`.`);
      return;
    }

    const type = headers['content-type']?.split(';')[0] ?? '';
    const schema = declared.content?.[type]?.schema;
    if (!schema)
      throw fail(
        `The ${status} of ${this.name} has a body of type ${type}, but no schema is declared for it.`,
        types.length === 0
          ? 'It is declared with no body, which is what `null` in `responses` means.'
          : `It is declared with the type ${types.join(', ')}.`,
      );
    const misfit = await this.misfit(schema, body, { isAnswer: true });
    if (misfit)
      throw fail(
        `The real ${status} of ${this.name} does not fit its declared schema: ${misfit}.`,
        await this.whyMisfit(schema, body),
      );
    if (!(await this.misfit(schema, Array.isArray(body) ? [{}] : {}))) {
      throw fail(
        `The schema for the ${status} of ${this.name} accepts anything, so it tells a client nothing. Name the fields.`,
      );
    }
  }

  private async whyMisfit(schema: Schema, body: unknown): Promise<string | undefined> {
    if (Array.isArray(body) && body.length > 0 && !(await this.misfit(schema, body[0])))
      return 'The schema describes one item, and the answer is a list of them. `z.array(schema)` describes a list.';
    if (!(await this.misfit(schema, [body]))) return 'The schema describes a list, and the answer is one item.';
    const name = typeof schema.$ref === 'string' && schema.$ref.split('/').at(-1);
    return name ? `The declared schema has the name ${name} in the document.` : undefined;
  }
}

/** Finds an operation such as `GET /api/courses/{id}` in the document that the service publishes. */
export async function documented(api: Client, name: string, advice?: string): Promise<Operation> {
  const response = await api.get('/openapi.json');
  if (response.status !== 200 || !isRecord(response.body)) {
    throw new CheckFailure(lines(`Expected the OpenAPI document, got status ${response.status}.`, response.cause));
  }
  // The document is too long to show, and is not what the learner has to look at.
  evidence.exchange = undefined;

  const document: Document = response.body;
  const [method = '', path = ''] = name.split(' ');
  const operation = document.paths?.[path]?.[method.toLowerCase()];
  if (operation) return new Operation(name, operation, document);

  const listed = Object.entries(document.paths ?? {}).flatMap(([each, item]) =>
    Object.keys(item).map((verb) => `${verb.toUpperCase()} ${each}`),
  );
  throw new CheckFailure(
    lines(
      `${name} is not in the OpenAPI document.`,
      whyUnlisted(name, listed) ?? advice ?? (listed.length === 0 && NOTHING_LISTED),
      listed.length > 0 &&
        `It lists: ${listed
          .toSorted((a, b) => distance(a, name) - distance(b, name))
          .slice(0, 8)
          .join(', ')}.`,
    ),
  );
}
