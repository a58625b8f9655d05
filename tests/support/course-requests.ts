import type { Client, Response } from './client.ts';
import { aCourse } from './data.ts';

type Headers = Record<string, string | undefined>;

/** A valid request to each of the five course endpoints, by its name in the OpenAPI document. */
export function courseRequests(api: Client, id: string, headers?: Headers): Record<string, () => Promise<Response>> {
  return {
    'GET /api/courses': () => api.get('/api/courses', headers),
    'POST /api/courses': () => api.post('/api/courses', aCourse(), headers),
    'GET /api/courses/{id}': () => api.get(`/api/courses/${id}`, headers),
    'PUT /api/courses/{id}': () => api.put(`/api/courses/${id}`, aCourse(), headers),
    'DELETE /api/courses/{id}': () => api.delete(`/api/courses/${id}`, headers),
  };
}
