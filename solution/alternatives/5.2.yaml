alternatives:
  - name: ordered tests that share one app, with supertest's own assertions
    edits:
      - replace: |
          import supertest from 'supertest';
          import { beforeAll, describe, expect, it } from 'vitest';
          import { createApp } from '../src/app.js';
          import { InMemoryCourseRepository } from '../src/courses/repository.js';

          const app = createApp({ courses: new InMemoryCourseRepository() });
          const body = { title: 'Queues', level: 'beginner', durationMinutes: 5 };

          describe('a course', () => {
            let url = '';
            beforeAll(async () => {
              url = (await supertest(app).post('/api/courses').send(body).expect(201)).headers.location;
            });

            it('can be read', () => supertest(app).get(url).expect(200));
            it('is listed', async () => expect((await supertest(app).get('/api/courses')).body).toHaveLength(1));
            it('can be replaced', async () => {
              await supertest(app).put(url).send({ ...body, durationMinutes: 6 }).expect(204);
              expect((await supertest(app).get(url)).body.durationMinutes).toBe(6);
            });
            it('can be deleted', async () => {
              await supertest(app).delete(url).expect(204);
              await supertest(app).get(url).expect(404);
            });
            it('must be valid', () => supertest(app).post('/api/courses').send({}).expect(400));
            it.todo('can be archived');
          });
