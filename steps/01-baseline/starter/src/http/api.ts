import type { IRouter } from 'express';
import { createDocument, type ZodOpenApiObject, type ZodOpenApiPathsObject } from 'zod-openapi';
import { type GroupOptions, RouteGroup } from './group.ts';

/** The documented part of an app: its route groups, and the OpenAPI document that they add up to. */
export interface Api {
  /** Makes a group, and mounts it at `prefix`. */
  group<Prefix extends string>(prefix: Prefix, options: GroupOptions): RouteGroup<Prefix>;
  /** What the document is made from. The groups fill in its `paths`. */
  spec: ZodOpenApiObject;
  document(): object;
}

export function createApi(app: IRouter, info: { title: string; version: string }): Api {
  const paths: ZodOpenApiPathsObject = {};
  const spec: ZodOpenApiObject = { openapi: '3.1.0', info, paths };

  return {
    group(prefix, options) {
      const group = new RouteGroup(prefix, options, paths);
      app.use(prefix, group.router);
      return group;
    },
    spec,
    document: () =>
      createDocument(spec, {
        override: ({ jsonSchema, io }) => {
          // Zod repeats a format such as `uuid` as a long pattern, from which Swagger UI makes unreadable examples.
          if (jsonSchema.format) delete jsonSchema.pattern;
          // A later release may add a field to an answer, and a client that validates answers must not fail on it.
          if (io === 'output' && jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
        },
      }),
  };
}
