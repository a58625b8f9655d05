import { randomUUID } from 'node:crypto';
import request from 'supertest';
import { expect, test } from 'vitest';
import { createApp } from '../src/app.ts';
import { InMemoryCourseRepository } from '../src/courses/repository.ts';

const course = { title: 'Caching', level: 'advanced', durationMinutes: 45 };

/** A new service, and a client that sends an admin's token with every request. */
async function newApi() {
  const jwt = { secret: randomUUID(), issuer: 'test', audience: 'test' };
  const app = createApp({ courses: new InMemoryCourseRepository(), environment: 'development', jwt });
  const { body } = await request(app).post('/dev/token').send({ role: 'admin' });
  return request.agent(app).auth(body.accessToken, { type: 'bearer' });
}

test('a course can be created, read, replaced and deleted', async () => {
  const api = await newApi();

  const created = await api.post('/api/courses').send(course);
  expect(created.status).toBe(201);
  const location = created.headers.location ?? '';
  expect((await api.get(location)).body).toMatchObject(course);
  expect((await api.get('/api/courses')).body).toMatchObject([course]);

  const revised = { ...course, title: 'Caching in depth' };
  expect((await api.put(location).send(revised)).status).toBe(204);
  expect((await api.get(location)).body).toMatchObject(revised);

  expect((await api.delete(location)).status).toBe(204);
  expect((await api.get(location)).status).toBe(404);
});

test('an invalid course is refused, and is not stored', async () => {
  const api = await newApi();

  const refused = await api.post('/api/courses').send({ ...course, title: '' });

  expect(refused.status).toBe(400);
  expect(refused.body.errors).toHaveProperty('title');
  expect((await api.get('/api/courses')).body).toEqual([]);
});
