// What the learners' labs call.
import express, { type Request, type RequestHandler, type Response, Router } from 'express';
import type { Course } from '../course/course.ts';
import { isSame, limit, refuse } from './guards.ts';
import { cleanName, joinSchema, LONGEST_NAME, reportSchema } from './protocol.ts';
import { type ClassStore, type Learner, MOST_LEARNERS } from './store.ts';

const tokenOf = (req: Request) => /^Bearer (\S+)$/.exec(req.get('Authorization') ?? '')?.[1] ?? '';

export function learnersRouter(course: Course, store: ClassStore): Router {
  const router = Router();
  const json = express.json({ limit: '32kb', inflate: false });
  const isTask = (id: string) => course.tasks.some((task) => task.id === id);

  // A whole room can share one address, so this is generous. What keeps strangers out is the length of the code.
  router.post('/join', limit(600, 60), json, async (req, res) => {
    const { data } = joinSchema.safeParse(req.body);
    if (!data || !isSame(data.code.toLowerCase(), store.data.code))
      return refuse(res, 403, 'The board does not know this join code. Copy the line again.');
    const name = cleanName(data.name);
    if (!name) return refuse(res, 400, `A name needs 1 to ${LONGEST_NAME} characters.`);
    const joined = store.join(name, tokenOf(req));
    if (!joined) return refuse(res, 403, `The class is full, at ${MOST_LEARNERS} learners.`);
    await store.save();
    res.json(joined);
  });

  // The token alone says who a learner is, so nobody can speak for another.
  const strangers = limit(600, 60);
  const members = limit(60, 10, tokenOf);
  const asMember = (handle: (learner: Learner, req: Request, res: Response) => Promise<void>): RequestHandler[] => [
    (req, res, next) => (store.find(tokenOf(req)) ? members : strangers)(req, res, next),
    json,
    (req, res) => {
      const learner = store.find(tokenOf(req));
      if (learner && !learner.hasLeft) return handle(learner, req, res);
      refuse(res.set('WWW-Authenticate', 'Bearer realm="class"'), 401, 'The board does not know you. Join again.');
    },
  ];

  router.post(
    '/report',
    asMember(async (learner, req, res) => {
      const { data: report } = reportSchema.safeParse(req.body);
      if (!report) return refuse(res, 400, 'This is not a report.');
      // A learner's lab may be newer than the board's, and have tasks that it does not know.
      const tasks = Object.fromEntries(Object.entries(report.tasks).filter(([id]) => isTask(id)));
      store.record(learner, { ...report, tasks });
      await store.save();
      res.json({ hand: learner.hand?.isAnswered === false });
    }),
  );

  router.post(
    '/leave',
    asMember(async (learner, _req, res) => {
      Object.assign(learner, { hasLeft: true, hand: undefined });
      await store.save();
      res.json({});
    }),
  );
  return router;
}
