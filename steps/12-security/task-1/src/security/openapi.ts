import type { Api } from '../http/api.ts';
import { operationsOf, problemResponse } from '../http/operations.ts';

function addScheme(
  api: Api,
  name: string,
  scheme: { type: 'http'; scheme: string } | { type: 'apiKey'; in: 'header'; name: string },
): void {
  api.spec.components = {
    ...api.spec.components,
    securitySchemes: { ...api.spec.components?.securitySchemes, [name]: scheme },
  };
}

/** Says that the writes under a prefix need a token, which gives Swagger UI its Authorize button. Call it after the routes. */
export function documentBearer(api: Api, prefix: string): void {
  addScheme(api, 'bearer', { type: 'http', scheme: 'bearer' });
  for (const { path, method, operation } of operationsOf(api)) {
    if (!path.startsWith(prefix) || method === 'get') continue;
    operation.security = [{ bearer: [] }];
    operation.responses['401'] = problemResponse('There is no valid token');
    operation.responses['403'] = problemResponse("The token's role may not do this");
  }
}

/** Says that everything under a prefix needs a key in this header. Call it after the routes. */
export function documentApiKey(api: Api, prefix: string, header: string): void {
  addScheme(api, 'apiKey', { type: 'apiKey', in: 'header', name: header });
  for (const { path, operation } of operationsOf(api)) {
    if (!path.startsWith(prefix)) continue;
    operation.security = [{ apiKey: [] }];
    operation.responses['401'] = problemResponse('There is no valid key');
  }
}
