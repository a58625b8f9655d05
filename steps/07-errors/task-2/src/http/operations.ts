import type { ZodOpenApiOperationObject as Operation } from 'zod-openapi';
import type { Api } from './api.ts';
import type { Method } from './endpoint.ts';
import { problemSchema } from './results.ts';

const METHODS: Method[] = ['get', 'post', 'put', 'patch', 'delete'];

/** Every endpoint that has been declared so far. Changing an `operation` changes the OpenAPI document. */
export function operationsOf(api: Api): { path: string; method: Method; operation: Operation }[] {
  return Object.entries(api.spec.paths ?? {}).flatMap(([path, item]) =>
    METHODS.flatMap((method) => (item[method] ? [{ path, method, operation: item[method] }] : [])),
  );
}

export function problemResponse(description: string) {
  return { description, content: { 'application/problem+json': { schema: problemSchema } } };
}

/** Says that any endpoint can answer with a problem that it did not list. Call it after the routes are declared. */
export function documentProblems(api: Api): void {
  for (const { operation } of operationsOf(api)) operation.responses.default = problemResponse('Any other problem');
}
