import { STATUS_CODES } from 'node:http';
import type { z } from 'zod';
import type { ZodOpenApiOperationObject as Operation } from 'zod-openapi';

/** For an endpoint's `openapi`: documents these statuses with other media types than the usual JSON. */
export function answersWith(
  statuses: number[],
  schemas: Record<string, z.ZodType | undefined>,
): (operation: Operation) => Operation {
  const content = Object.fromEntries(Object.entries(schemas).map(([type, schema]) => [type, { schema }]));
  const described = statuses.map((status) => [status, { description: STATUS_CODES[status], content }]);
  return (operation) => ({ ...operation, responses: { ...operation.responses, ...Object.fromEntries(described) } });
}
