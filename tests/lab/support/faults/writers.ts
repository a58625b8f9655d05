// Clients that write without a pause, and keep a record of every answer.
import { randomBytes } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { between, hex } from '../../../support/random.ts';

/** What one writer does to one course. No write hides an earlier one, and `proof` finds a row once it is stored. */
function* lifeOfCourse() {
  const title = `Course ${hex(16)}`;
  const course = { title, level: 'beginner', durationMinutes: 30 };
  const isDoomed = between(1, 5) === 1;
  const inCourse = (condition) => `select id from courses where title = '${title}' and ${condition}`;
  const { id } = yield { request: ['POST', '/api/courses', course], proof: inCourse('true'), mayGo: isDoomed };
  const path = `/api/v2/courses/${id}`;
  if (isDoomed) return yield { request: ['DELETE', path], proof: `select 1 where not exists (${inCourse('true')})` };

  const writes = [
    { request: ['PATCH', path, { description: 'Patched' }], proof: inCourse("description = 'Patched'") },
    { request: ['POST', `${path}/publish`], proof: inCourse("status = 'published'") },
    {
      request: ['POST', `${path}/lessons`, { title, durationMinutes: 5 }],
      proof: `select id from lessons where course_id = '${id}'`,
    },
    {
      // Random, so that the database cannot compress it, and soon needs more room.
      request: [
        'PUT',
        `${path}/syllabus`,
        `%PDF-${randomBytes(20_000).toString('hex')}`,
        { 'content-type': 'application/pdf' },
      ],
      proof: `select course_id from syllabi where course_id = '${id}'`,
    },
  ];
  for (let left = between(1, writes.length); left > 0; left--) yield writes.splice(between(0, writes.length - 1), 1)[0];
}

/** `send` reaches whichever process serves just now. */
export function startWriters(count, send, store) {
  const answers = [];
  const looks = [];
  let isOver = false;

  /** Waits for a store that is down. The service can store nothing in it meanwhile. */
  async function isStored({ proof }) {
    for (let tries = 1; ; tries++) {
      try {
        return (await store.select(proof)).length > 0;
      } catch (error) {
        if (tries === 3000) throw error;
        await setTimeout(20);
      }
    }
  }

  async function writeOneCourse() {
    const life = lifeOfCourse();
    for (let step = life.next(); !step.done && !isOver; ) {
      const write = step.value;
      // A request that gets no answer has been promised nothing.
      const response = await send(...write.request).catch(() => setTimeout(20));
      if (!response) return;
      const answer = { ...write, name: write.request.slice(0, 2).join(' '), status: response.status };
      answers.push(answer);
      const look = isStored(write).then((wasStoredThen) => Object.assign(answer, { wasStoredThen }));
      looks.push(look);
      // While the store is down, the look has to wait, and the writer should go on all the same.
      await Promise.race([look, setTimeout(500)]);
      if (response.status >= 300) return setTimeout(20);
      step = life.next(response.body);
    }
  }

  const writers = Array.from({ length: count }, async () => {
    while (!isOver) await writeOneCourse();
  });
  async function stop() {
    isOver = true;
    await Promise.all(writers);
    await Promise.all(looks);
  }
  return { answers, isStored, stop };
}
