// SQLite files that the release's services wrote, each with what the service answered about its content.
import { join } from 'node:path';
import { expect } from 'vitest';
import { linkModules } from '../../../scripts/workspace/modules.ts';
import { answerTo, startService } from '../support/checkout.ts';
import { SETTINGS } from '../support/finished.ts';
import { tempFolder } from '../support/lab.ts';
import { filesIn, writeFiles } from '../support/pack.ts';

const PDF = Buffer.concat([Buffer.from('%PDF-1.7\n'), Buffer.from(Array.from({ length: 256 }, (_, byte) => byte))]);

/** Stores a course in each status, and a scheduled one. Gives the paths where they can be read. */
async function fill(send, hasSyllabus) {
  async function change(...request) {
    const { status, body, text } = await send(...request);
    expect(status, text).toBeLessThan(300);
    return body;
  }
  const paths = ['/api/courses'];

  async function add(title, fields, ...actions) {
    const { id } = await change('POST', '/api/courses', { title, level: 'beginner', durationMinutes: 30, ...fields });
    const path = `/api/courses/${id}`;
    for (const title of ['Première leçon', 'A second lesson'])
      await change('POST', `${path}/lessons`, { title, durationMinutes: 10 });
    for (const action of actions) await change('POST', `${path}/${action}`);
    paths.push(path, `${path}/lessons`);
    return path;
  }

  const draft = await add('Café Basics', { description: 'Crème brûlée, 日本語 and 🎓.' });
  await change('PATCH', draft, { durationMinutes: 45 });
  const published = await add('Übung im Straßenbau', { level: 'advanced' }, 'publish');
  await add('An archived course', { level: 'intermediate' }, 'publish', 'archive');
  await add('A scheduled course', { publishAt: '2999-01-01T09:00:00+01:00' });
  if (!hasSyllabus) return paths;

  await change('PUT', `${published}/syllabus`, PDF, { 'content-type': 'application/pdf' });
  return [...paths, `${published}/syllabus`];
}

async function recordDatabase(home, service, { signal, isFinished }) {
  const cwd = tempFolder();
  // An earlier service refuses the settings that it does not have yet.
  const env = isFinished ? SETTINGS : { CATALOG__SHUTDOWN__DRAINSECONDS: '0' };
  const { send, child, done } = await startService(home, service, { cwd, env });
  const reads = [];
  for (const path of await fill(send, isFinished)) {
    const { status, body, bytes } = await send('GET', path);
    expect(status).toBe(200);
    reads.push(body === undefined ? { path, base64: bytes.toString('base64') } : { path, body });
  }
  child.kill(signal);
  await done;
  return { files: filesIn(cwd), 'reads.json': reads };
}

export async function recordDatabases(home) {
  const finished = join(home, 'solution', 'complete');
  const first = writeFiles(tempFolder(), await answerTo(home, '11.1'));
  linkModules(home, first);
  return {
    stopped: await recordDatabase(home, finished, { signal: 'SIGTERM', isFinished: true }),
    killed: await recordDatabase(home, finished, { signal: 'SIGKILL', isFinished: true }),
    'first-migration': await recordDatabase(home, first, { signal: 'SIGTERM', isFinished: false }),
  };
}
