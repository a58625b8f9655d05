import { type ErrorRequestHandler, type Express, Router } from 'express';
import type { Course } from '../course/course.ts';
import { toCsv } from '../files/csv.ts';
import { Live, type Parts } from '../html/live.ts';
import { serveAssets, strictApp } from '../html/server.ts';
import { messageOf } from '../system/errors.ts';
import { boardPage, boardParts, classTable, projectorParts } from './board.ts';
import { isSame, limit, refuse } from './guards.ts';
import { learnersRouter } from './learners-api.ts';
import type { ClassStore } from './store.ts';

/** The minutes that the pages show go on by themselves. */
const TICK_MS = 10_000;

export function createBoardApp(
  course: Course,
  store: ClassStore,
  joinLine: string,
  onError: (error: unknown) => void,
): Express {
  const app = strictApp();
  serveAssets(app, course.root, 'board');
  const live = new Live();
  const present = () => store.data.learners.filter(({ hasLeft }) => !hasLeft);

  store.afterSave = () => live.push();
  setInterval(() => live.push(), TICK_MS).unref();
  app.use('/api', learnersRouter(course, store));

  function mountView(kind: string, key: string, parts: (base: string) => Parts, projector?: string): Router {
    const base = `/${kind}/${key}`;
    const router = Router()
      .get('/', (_req, res) => res.send(boardPage(parts(base), { base, joinLine, projector }).text))
      .get('/events', (_req, res) => live.add(res, () => parts(base)));
    const viewers = limit(300, 60);
    app.use(`/${kind}/:key`, (req, res, next) =>
      isSame(req.params.key, key) ? viewers(req, res, () => router(req, res, next)) : next(),
    );
    return router;
  }

  const { secret, projectorKey } = store.data;
  mountView('projector', projectorKey, () => projectorParts(course, present()));
  mountView('board', secret, (base) => boardParts(course, present(), base), `/projector/${projectorKey}`)
    .get('/class.csv', (_req, res) => res.attachment('class.csv').send(toCsv(classTable(course, store.data.learners))))
    .post('/hands/:id', async (req, res) => {
      const hand = store.data.learners.find(({ id }) => String(id) === req.params.id)?.hand;
      if (hand) hand.isAnswered = true;
      await store.save();
      res.json({});
    });

  app.use(limit(600, 60), (req, res) => {
    const hasCode = isSame(req.path.toLowerCase(), `/${store.data.code}`);
    const line = hasCode
      ? `this into a terminal, in the lab's folder:\n\n${joinLine}`
      : 'the line from your instructor into a terminal.';
    res
      .status(hasCode ? 200 : 404)
      .type('text')
      .send(`This is a class board of Course Catalog Lab. To join, paste ${line}`);
  });
  const explain: ErrorRequestHandler = (error, _req, res, _next) => {
    const isRequests = error?.status >= 400 && error.status < 500;
    if (!isRequests) onError(error);
    if (res.headersSent) res.destroy();
    else
      refuse(res, isRequests ? error.status : 500, isRequests ? messageOf(error) : 'The board could not store this.');
  };
  return app.use(explain);
}
