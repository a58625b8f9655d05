// No check, but a worker's warm-up while it waits for a save. It runs on the lab's own starter, so the worker meets none of
// the learner's code. It fails on purpose, because most saves do, and the code that words a failure should be warm too.
import { aCourse, expect, test } from '../index.ts';

test('rehearsal', async ({ api, courses }) => {
  await courses.add(aCourse());
  await api.get('/openapi.json');

  expect(await api.post('/rehearsal', aCourse())).toHaveStatus(201);
});
