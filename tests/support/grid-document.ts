// Looks up the routes of grid.ts in an OpenAPI document, which is slow to make and so is fetched once.
import { expect } from 'vitest';
import type { Client } from './client.ts';
import { evidence, isRecord } from './failure.ts';
import { type Call, V1 } from './grid.ts';
import './matchers.ts';

const recordAt = (value: unknown, name: string) => (isRecord(value) && isRecord(value[name]) ? value[name] : undefined);

/** A route as a document names it, such as `PUT /api/v2/courses/{id}`. */
export function nameOf({ method, path }: Call, prefix = V1): string {
  const template = path.replace(/:(draft|published)/, '{id}').replace(':lesson', '{lessonId}');
  return `${method} ${template.replace(V1, prefix)}`;
}

export class GridDocument {
  private constructor(private readonly document: unknown) {}

  static async of(api: Client, path = '/openapi.json'): Promise<GridDocument> {
    const response = await api.get(path);
    expect(response).toHaveStatus(200);
    // The document is too long to show, and is not what the learner has to look at.
    evidence.exchange = undefined;
    return new GridDocument(response.body);
  }

  get version(): unknown {
    return recordAt(this.document, 'info')?.version;
  }

  operation(call: Call, prefix = V1): Record<string, unknown> | undefined {
    const unnamed = (text: string) => text.replace(/\{\w+\}/g, '{}');
    const paths = recordAt(this.document, 'paths') ?? {};
    const path = Object.keys(paths).find((each) => unnamed(`${call.method} ${each}`) === unnamed(nameOf(call, prefix)));
    return path === undefined ? undefined : recordAt(paths[path], call.method.toLowerCase());
  }

  /** What an operation asks for: `bearer` for a token, and the name of the header for a key, in lower case. */
  credentials(call: Call, prefix = V1): string[] {
    const security = this.operation(call, prefix)?.security;
    const schemes = recordAt(recordAt(this.document, 'components'), 'securitySchemes');
    return (Array.isArray(security) ? security : [])
      .flatMap((requirement) => Object.keys(requirement))
      .map((name) => recordAt(schemes, name))
      .map((scheme) => String(scheme?.scheme ?? scheme?.name).toLowerCase());
  }
}
