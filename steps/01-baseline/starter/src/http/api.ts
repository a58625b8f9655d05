import { OpenAPIRegistry, OpenApiGeneratorV31 } from '@asteasolutions/zod-to-openapi';
import type { IRouter } from 'express';
import { type GroupOptions, RouteGroup } from './group.ts';

/** The documented part of an app: its route groups, and the OpenAPI document that they add up to. */
export interface Api {
  /** Makes a group, and mounts it at `prefix`. */
  group<Prefix extends string>(prefix: Prefix, options: GroupOptions): RouteGroup<Prefix>;
  document(): object;
  registry: OpenAPIRegistry;
}

export function createApi(app: IRouter, info: { title: string; version: string }): Api {
  const registry = new OpenAPIRegistry();

  return {
    registry,
    group(prefix, options) {
      const group = new RouteGroup(prefix, options, registry);
      app.use(prefix, group.router);
      return group;
    },
    document: () => new OpenApiGeneratorV31(registry.definitions).generateDocument({ openapi: '3.1.0', info }),
  };
}
