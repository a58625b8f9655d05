import { STATUS_CODES } from 'node:http';
import type { ErrorRequestHandler, Request, RequestHandler } from 'express';
import type { RouteParameters } from 'express-serve-static-core';
import { z } from 'zod';
import type { ZodOpenApiOperationObject as Operation, ZodOpenApiResponseObject } from 'zod-openapi';
import type { Result } from './results.ts';

export type Method = 'get' | 'post' | 'put' | 'patch' | 'delete';

/** Each status that an endpoint can answer, with the schema of its body, or `null` for none. */
export type Responses = Record<number, z.ZodType | null>;

/** What an endpoint declares about itself. The compiler and the OpenAPI document both read it. */
export interface Endpoint<Declared extends Responses = Responses> {
  summary?: string;
  /** Documents the request body. Validating it is a filter's job. */
  body?: z.ZodType;
  /** Documents the query string. It is not validated either. */
  query?: z.ZodObject;
  responses: Declared;
  /** Middleware that runs before this endpoint's handler, and no other. */
  filters?: RequestHandler[];
  /** Error handlers that see this endpoint's errors before any other does. */
  onError?: ErrorRequestHandler[];
  /** Has the last word on the endpoint's entry in the OpenAPI document. */
  openapi?: (operation: Operation) => Operation;
}

/** One `Result` type for each declared status. Anything else is a compile error. */
type DeclaredResult<Declared extends Responses> = {
  [Status in keyof Declared & number]: Result<
    Status,
    Declared[Status] extends z.ZodType ? z.output<Declared[Status]> : undefined
  >;
}[keyof Declared & number];

export type Handler<Path extends string, Declared extends Responses> = (
  req: Request<RouteParameters<Path>>,
) => DeclaredResult<Declared> | Promise<DeclaredResult<Declared>>;

/** Express writes `/courses/:id/`, and OpenAPI `/courses/{id}`. */
export function toOpenApiPath(path: string): string {
  return path.replace(/:(\w+)/g, '{$1}').replace(/(?<=.)\/$/, '');
}

export function describeEndpoint(template: string, tags: string[], endpoint: Endpoint): Operation {
  const { summary, body, query, responses, openapi = (operation) => operation } = endpoint;
  const parameters = template.match(/(?<=\{)\w+/g) ?? [];
  const path = z.object(Object.fromEntries(parameters.map((name) => [name, z.string()])));

  return openapi({
    tags,
    summary,
    requestParams: { path, header: requestHeadersFor(responses), ...(query && { query }) },
    requestBody: body && { required: true, content: { 'application/json': { schema: body } } },
    responses: Object.fromEntries(
      Object.entries(responses).map(([status, schema]) => [status, describeResponse(Number(status), schema)]),
    ),
  });
}

/** An endpoint that can give one of these statuses reads these headers, and a generated client has to know of them. */
const HEADERS_BEHIND: Record<string, string[]> = {
  206: ['Range', 'If-Range'],
  304: ['If-Match', 'If-None-Match'],
  412: ['If-Match', 'If-None-Match'],
};

function requestHeadersFor(responses: Responses): z.ZodObject {
  const names = Object.keys(responses).flatMap((status) => HEADERS_BEHIND[status] ?? []);
  return z.object(Object.fromEntries(names.map((name) => [name, z.string().optional()])));
}

function describeResponse(status: number, schema: z.ZodType | null): ZodOpenApiResponseObject {
  const mediaType = status >= 400 ? 'application/problem+json' : 'application/json';
  return {
    description: STATUS_CODES[status] ?? '',
    headers: status === 201 ? z.object({ Location: z.string() }) : undefined,
    content: schema ? { [mediaType]: { schema } } : undefined,
  };
}
