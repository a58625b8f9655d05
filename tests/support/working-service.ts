import { aCourse } from './data.ts';
import { CheckFailure, evidence, isRecord } from './failure.ts';
import { newRepository, serve } from './service.ts';
import { labCommand } from './settings.ts';

/** The learner's requests and tests can be judged only against a service that works. */
export async function requireWorkingService(): Promise<void> {
  const api = await serve(await newRepository());
  const demand = (holds: boolean, what: string) => {
    if (holds) return;
    const advice = `Get \`${labCommand('check 1 2 3 4')}\` to pass first.`;
    throw new CheckFailure(`The service itself does not pass step 4 yet: ${what}. ${advice}`);
  };

  const created = await api.post('/api/courses', aCourse());
  const id = isRecord(created.body) ? created.body.id : undefined;
  const path = `/api/courses/${id}`;
  demand(
    created.status === 201 && Boolean(created.headers.location?.endsWith(path)),
    'POST must answer 201 with the course and its Location',
  );
  demand((await api.get('/api/courses')).text.includes(String(id)), 'the list must hold a new course');

  const change = aCourse();
  demand((await api.put(path, change)).status === 204, 'PUT must answer 204');
  demand((await api.get(path)).text.includes(change.title), 'GET must show what PUT stored');
  demand((await api.delete(path)).status === 204, 'DELETE must answer 204');
  demand((await api.get(path)).status === 404, 'a deleted course must be a 404');
  demand((await api.post('/api/courses', aCourse({ title: '' }))).status === 400, 'an invalid course must be a 400');
  evidence.exchange = undefined;
}
