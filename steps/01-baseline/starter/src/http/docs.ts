import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import express, { Router } from 'express';
import type { Api } from './api.ts';

const swaggerUiFolder = dirname(createRequire(import.meta.url).resolve('swagger-ui-dist/package.json'));

const page = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>API documentation</title>
<link rel="icon" href="/docs/favicon-32x32.png">
<link rel="stylesheet" href="/docs/swagger-ui.css">
<div id="swagger-ui"></div>
<script src="/docs/swagger-ui-bundle.js"></script>
<script src="/docs/start.js"></script>
</html>`;

// A file of its own, because a Content-Security-Policy forbids inline scripts.
const start = `SwaggerUIBundle({ url: '/openapi.json', dom_id: '#swagger-ui', validatorUrl: null });`;

/** Serves the OpenAPI document, and Swagger UI from the installed package, so that it works with no network. */
export function docsRouter(api: Api): Router {
  return Router()
    .get('/', (_req, res) => res.redirect('/docs'))
    .get('/openapi.json', (_req, res) => res.json(api.document()))
    .get('/docs', (_req, res) => res.type('html').send(page))
    .get('/docs/start.js', (_req, res) => res.type('js').send(start))
    .use('/docs', express.static(swaggerUiFolder, { index: false }));
}
