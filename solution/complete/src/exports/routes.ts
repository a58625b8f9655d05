import { Readable } from 'node:stream';
import { z } from 'zod';
import type { CourseRepository } from '../courses/repository.ts';
import type { Api } from '../http/api.ts';
import { answersWith } from '../http/media.ts';
import { download } from '../http/results.ts';
import { csvOf } from './csv.ts';
import { zipOf } from './zip.ts';

const BATCH_SIZE = 100;

export function mapExportRoutes(api: Api, courses: CourseRepository): void {
  const group = api.group('/api/exports', { tags: ['Exports'] });
  const csv = () => csvOf(courses.batches(BATCH_SIZE));
  const files = [
    { name: 'courses.csv', type: 'text/csv', content: csv },
    { name: 'courses.zip', type: 'application/zip', content: () => zipOf('courses.csv', csv()) },
  ];

  for (const { name, type, content } of files) {
    group.get(
      `/${name}`,
      {
        summary: `Download every course, as ${name}`,
        responses: { 200: z.instanceof(Readable) },
        openapi: answersWith([200], { [type]: undefined }),
      },
      () => download(name, type, content()),
    );
  }
}
