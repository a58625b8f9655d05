// What the lab's page and the class board share as servers.
import { once } from 'node:events';
import type { Server } from 'node:http';
import { join } from 'node:path';
import express, { type Express } from 'express';
import helmet from 'helmet';
import { readText } from '../files/text.ts';
import { hasCode, LabError, messageOf } from '../system/errors.ts';
import { type Html, html, pageHead } from './html.ts';

/** An app whose pages can load nothing from elsewhere, run no inline script, and not be framed. */
export function strictApp(): Express {
  const directives = {
    defaultSrc: ["'self'"],
    imgSrc: ['data:'],
    baseUri: ["'none'"],
    formAction: ["'none'"],
    frameAncestors: ["'none'"],
  };
  return express().use(
    helmet({
      contentSecurityPolicy: { useDefaults: false, directives },
      // With no referrer at all, some browsers would also send `Origin: null`.
      referrerPolicy: { policy: 'same-origin' },
      // Over plain HTTP, these only make browsers complain.
      strictTransportSecurity: false,
      crossOriginOpenerPolicy: false,
      originAgentCluster: false,
    }),
    (_req, res, next) => {
      res.set('Cache-Control', 'no-store');
      next();
    },
  );
}

/** Serves the style and the script of one page. Each file has a route of its own, so no request ever names a path. */
export function serveAssets(app: Express, root: string, page: string): void {
  for (const name of ['base.css', 'live.js', `${page}.css`, `${page}.js`]) {
    const text = readText(join(root, 'scripts', 'browser', name));
    app.get(`/assets/${name}`, (_req, res) => res.type(name).send(text));
  }
}

export function livePageHead(title: string, page: string): Html {
  const assets = html`<link rel="stylesheet" href="/assets/base.css">
<link rel="stylesheet" href="/assets/${page}.css">
<script type="module" src="/assets/${page}.js"></script>`;
  return pageHead(`${title} · Course Catalog Lab`, assets);
}

export async function listen(app: Express, port: number, host: string): Promise<Server> {
  const server = app.listen(port, host);
  try {
    await once(server, 'listening');
    return server;
  } catch (error) {
    if (hasCode(error, 'EADDRINUSE'))
      throw new LabError(`Port ${port} is in use. Stop what uses it, or choose another with --port.`);
    throw new LabError(
      `Nothing can listen on port ${port} of ${host}: ${messageOf(error)}. Choose another address or port.`,
    );
  }
}
