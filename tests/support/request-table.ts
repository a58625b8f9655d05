// One request to each of the routes that read or change a course.
import type { Client, Response } from './client.ts';
import { aCourse, anId, type CourseRepository } from './data.ts';

type Request = [method: string, path: string, body: object | undefined, status: number];

export function ask(api: Client, method: string, path: string, body?: object): Promise<Response> {
  return api.raw(method, path, body && JSON.stringify(body), body && { 'content-type': 'application/json' });
}

export function requestsFor(id: string, changes: object = {}): Request[] {
  return [
    ['POST', '/api/courses', aCourse(changes), 201],
    ['GET', `/api/courses/${id}`, undefined, 200],
    ['PUT', `/api/courses/${id}`, aCourse(changes), 204],
    ['PATCH', `/api/courses/${id}`, aCourse(changes), 200],
    ['DELETE', `/api/courses/${id}`, undefined, 204],
  ];
}

/** The requests for an unknown id, and the writes with a title that is taken. */
export async function failingRequests(courses: CourseRepository): Promise<Request[]> {
  const [{ id }, { title }] = [await courses.add(aCourse()), await courses.add(aCourse())];
  const refused =
    (status: number) =>
    ([method, path, body]: Request): Request => [method, path, body, status];
  const unknown = requestsFor(anId()).filter(([method]) => method !== 'POST');
  const taken = requestsFor(id, { title }).filter(([, , body]) => body);
  return [...unknown.map(refused(404)), ...taken.map(refused(409))];
}
