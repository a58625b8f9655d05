import { STATUS_CODES } from 'node:http';
import type { Request } from 'express';
import type { z } from 'zod';
import type { ZodOpenApiOperationObject as Operation } from 'zod-openapi';

const IN_UTF8 = '; charset=utf-8';

/**
 * Like `req.accepts(types)`, for types that are sent as UTF-8. Offered as bare types, they would be refused to a client
 * that asks for `application/json; charset=utf-8`.
 */
export function acceptedType(req: Request, types: string[]): string | false {
  // Most programs take anything, and then there is nothing to weigh.
  if ((req.headers.accept ?? '*/*') === '*/*') return types[0] ?? false;
  const accepted = req.accepts(types.map((type) => type + IN_UTF8));
  return accepted === false ? false : accepted.slice(0, -IN_UTF8.length);
}

/** For an endpoint's `openapi`: documents these statuses with other media types than the usual JSON. */
export function answersWith(
  statuses: number[],
  schemas: Record<string, z.ZodType | undefined>,
): (operation: Operation) => Operation {
  const content = Object.fromEntries(Object.entries(schemas).map(([type, schema]) => [type, { schema }]));
  const described = statuses.map((status) => [status, { description: STATUS_CODES[status], content }]);
  return (operation) => ({ ...operation, responses: { ...operation.responses, ...Object.fromEntries(described) } });
}
