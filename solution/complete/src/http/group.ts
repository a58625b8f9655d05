import { type RequestHandler, Router } from 'express';
import type { ZodOpenApiPathsObject } from 'zod-openapi';
import type { CompilerMessages } from './compiler-messages.ts';
import {
  describeEndpoint,
  type Endpoint,
  type Handler,
  type Method,
  type Responses,
  toOpenApiPath,
} from './endpoint.ts';
import { conditionalResult, failedPrecondition, preconditionProblem, UNTAGGED } from './preconditions.ts';
import { send } from './results.ts';

export interface GroupOptions {
  /** The headings under which Swagger UI lists the group's endpoints. */
  tags: string[];
}

/** `group.get`, `group.post` and the others. */
interface Declarer<Prefix extends string> extends CompilerMessages<Prefix> {
  <Path extends string, Declared extends Responses>(
    path: Path,
    endpoint: Endpoint<Declared>,
    handler: Handler<`${Prefix}${Path}`, NoInfer<Declared>>,
  ): void;
}

/** An Express router that knows its own prefix, and documents each endpoint that it is given. */
export class RouteGroup<Prefix extends string = string> {
  readonly router = Router({ mergeParams: true });

  readonly get = this.declarer('get');
  readonly post = this.declarer('post');
  readonly put = this.declarer('put');
  readonly patch = this.declarer('patch');
  readonly delete = this.declarer('delete');

  constructor(
    readonly prefix: Prefix,
    private readonly options: GroupOptions,
    private readonly paths: ZodOpenApiPathsObject,
  ) {}

  /** Adds filters. They see every request under the prefix, ahead of the endpoints that are declared after them. */
  use(...filters: RequestHandler[]): void {
    this.router.use(filters);
  }

  /** A group within this one. Its requests pass this group's filters first. */
  group<Path extends string>(path: Path, options = this.options): RouteGroup<`${Prefix}${Path}`> {
    const inner = new RouteGroup(`${this.prefix}${path}` as const, options, this.paths);
    this.router.use(path, inner.router);
    return inner;
  }

  private declarer(method: Method): Declarer<Prefix> {
    return <Path extends string, Declared extends Responses>(
      path: Path,
      endpoint: Endpoint<Declared>,
      handler: Handler<`${Prefix}${Path}`, NoInfer<Declared>>,
    ): void => {
      const name = `${method.toUpperCase()} ${this.prefix}${path}`;
      if (typeof handler !== 'function') throw new Error(`${name} needs three arguments: path, declaration, handler.`);

      const template = toOpenApiPath(this.prefix + path);
      this.paths[template] = {
        ...this.paths[template],
        [method]: describeEndpoint(template, this.options.tags, endpoint),
      };

      // Any other write has to judge its preconditions itself, in one step with the change. A list has no strong ETag.
      const addsToList = method === 'post' && 201 in endpoint.responses && !(412 in endpoint.responses);

      const route = this.router.route(path);
      for (const filter of endpoint.filters ?? []) route[method](filter);
      route[method]<Parameters<typeof handler>[0]['params']>(async (req, res) => {
        if (addsToList && failedPrecondition(req, UNTAGGED)) return send(res, preconditionProblem());
        const result = await handler(req);
        if (!result?.headers) throw new Error(`The handler of ${name} must return a result, such as ok(…).`);
        send(res, conditionalResult(req, res, result));
      });
      for (const onError of endpoint.onError ?? []) route[method]([onError]);
    };
  }
}
