import { Router } from 'express';
import type { Api } from '../http/api.ts';
import { documentFor } from './document.ts';
import { versions } from './versions.ts';

export function versionDocsRouter(api: Api): Router {
  const router = Router();
  for (const { name } of versions) {
    const others = versions.filter((other) => other.name !== name).map(({ prefix }) => prefix);
    router.get(`/openapi/v${name}.json`, (_req, res) => res.json(documentFor(api, name, others)));
  }
  return router;
}
