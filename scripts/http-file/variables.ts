import { randomUUID } from 'node:crypto';
import { type HttpFile, HttpFileError, type Template } from './parse.ts';
import type { HttpResponse } from './send.ts';

const MOST_CHARACTERS = 2 ** 20;
const MOST_SUBSTITUTIONS = 10_000;

/** Follows the part of JSONPath that picks one value: `$.items[0].id`. */
function pick(body: unknown, path: string, line: number): unknown {
  if (!/^\$(\.[\w-]+|\.?\[\d+\])*$/.test(path)) {
    throw new HttpFileError(line, `"${path}" is not a supported path into the body. Write one like $.id or $[0].id.`);
  }
  return (path.match(/[\w-]+/g) ?? []).reduce<unknown>(
    (value, key) =>
      typeof value === 'object' && value !== null && Object.hasOwn(value, key) ? Reflect.get(value, key) : undefined,
    body,
  );
}

/** Fills in `{{variables}}` from the file, and from the responses so far. */
export class Variables {
  private readonly responses = new Map<string, HttpResponse>();
  private substitutions = 0;

  constructor(private readonly file: HttpFile) {}

  remember(name: string, response: HttpResponse): void {
    this.responses.set(name, response);
  }

  /** `within` lists the variables that are being filled in already. */
  fill({ text, line }: Template, within: string[] = []): string {
    let size = text.length;
    return text.replace(/\{\{([^{}]*)(\}\})?/g, (_match, name: string, closed: string | undefined) => {
      if (!closed) throw new HttpFileError(line, 'A {{ is never closed. End the variable with }}.');
      const value = this.valueOf(name.trim(), line, within);
      size += value.length;
      if (size > MOST_CHARACTERS || ++this.substitutions > MOST_SUBSTITUTIONS) {
        throw new HttpFileError(
          line,
          `The variables grow too large: the limits are 1 MB a line and ${MOST_SUBSTITUTIONS} uses.`,
        );
      }
      return value;
    });
  }

  private valueOf(name: string, line: number, within: string[]): string {
    if (name === '$guid') return randomUUID();
    if (name.startsWith('$'))
      throw new HttpFileError(line, `{{${name}}} is not supported. The one built-in variable is {{$guid}}.`);
    if (within.includes(name)) throw new HttpFileError(line, `@${name} is defined in terms of itself.`);
    if (within.length > 50) throw new HttpFileError(line, 'Variables are nested more than 50 deep.');

    const variable = this.file.variables.get(name);
    if (variable) return this.fill(variable, [...within, name]);
    if (name.includes('.')) return this.fromResponse(name, line);
    throw new HttpFileError(line, `{{${name}}} is not defined. Add a line "@${name} = …" at the top of the file.`);
  }

  private fromResponse(reference: string, line: number): string {
    const [, name, part, path] = /^([\w-]+)\.response\.(body|headers)\.(.+)$/.exec(reference) ?? [];
    if (!name || !path) {
      const forms = '{{name.response.body.$.id}} or {{name.response.headers.Location}}';
      throw new HttpFileError(line, `{{${reference}}} is not supported. Write ${forms}.`);
    }

    const response = this.responses.get(name);
    if (!response) {
      const later = this.file.requests.some((request) => request.name === name);
      const advice = later
        ? `"${name}" has not run yet. Move it above this request.`
        : `No request is named "${name}". Put "# @name ${name}" above its request line.`;
      throw new HttpFileError(line, advice);
    }

    if (part === 'body' && path === '*') return response.text;
    const value =
      part === 'body'
        ? pick(response.body, path, line)
        : new Map(Object.entries(response.headers)).get(path.toLowerCase());
    if (value !== undefined) return typeof value === 'string' ? value : JSON.stringify(value);

    const missing = part === 'body' ? `${path} in its body` : `${path} header`;
    throw new HttpFileError(
      line,
      `"${name}" was answered with ${response.status} ${response.statusText}, and has no ${missing}.`,
    );
  }
}
