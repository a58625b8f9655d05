import type { ErrorRequestHandler, Express, RequestHandler } from 'express';
import { select } from '../course/select.ts';
import { html, pageHead } from '../html/html.ts';
import { serveAssets, strictApp } from '../html/server.ts';
import { LabError, messageOf } from '../system/errors.ts';
import { actions } from './actions.ts';
import { addressOf, pageHtml, partsOfPage } from './page.ts';
import type { Site } from './site.ts';

/** Any port, since a dev container may forward to another. */
const LOOPBACK = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

/**
 * Any site can make a browser send requests to loopback, and by rebinding its own name it could read the answers. So the
 * host must be a loopback name, and whatever changes something must come from this very page.
 */
const onlyOwnPage: RequestHandler = (req, res, next) => {
  const { host = '', origin } = req.headers;
  const isOwn = origin === undefined ? req.method === 'GET' || req.method === 'HEAD' : origin === `http://${host}`;
  if (LOOPBACK.test(host) && isOwn) return next();
  res.status(403).type('text').send('The lab answers only its own page, at localhost.');
};

export function createWebApp(site: Site): Express {
  const { workspace, live } = site;
  const { course } = workspace;
  const app = strictApp().use(onlyOwnPage);
  serveAssets(app, course.root, 'lab');

  app.get('/', (_req, res) => {
    const task = workspace.currentTask() ?? site.session.state.task;
    const isUnread = task.number === 1 && site.isNewcomer;
    site.isNewcomer = false;
    res.redirect(isUnread ? `/steps/${task.step}` : addressOf(task));
  });

  for (const kind of ['tasks', 'steps'] as const) {
    app.get(`/${kind}/:name`, (req, res) => res.send(pageHtml(site, select(course, req.params.name)).text));
    app.get(`/${kind}/:name/events`, (req, res) => {
      const here = select(course, req.params.name);
      live.add(res, () => partsOfPage(site, here));
    });
  }

  for (const [name, action] of Object.entries(actions)) {
    app.post(`/actions/${name}/:subject`, async (req, res) => {
      res.json((await action(site, req.params.subject)) ?? {});
      site.push();
    });
  }

  app.use(() => {
    throw new LabError('There is no such page.');
  });
  const explain: ErrorRequestHandler = (error, req, res, _next) => {
    const news = messageOf(error);
    const isRequests = error instanceof LabError || error instanceof URIError;
    if (res.headersSent) res.destroy();
    else if (req.method === 'POST') res.status(isRequests ? 400 : 500).json({ news });
    else
      res
        .status(isRequests ? 404 : 500)
        .send(
          html`${pageHead('Course Catalog Lab', html``)}<main><h1>${news}</h1><a href="/">Go to your task</a></main>`
            .text,
        );
  };
  return app.use(explain);
}
