import { create as attachment } from 'content-disposition';
import express from 'express';
import { z } from 'zod';
import { requireCourse } from '../courses/require-course.ts';
import type { CourseGroup } from '../courses/routes.ts';
import type { CourseService } from '../courses/service.ts';
import { toProblem } from '../errors/failures.ts';
import { etagOfFile, fileConditionOf } from '../http/file-conditions.ts';
import { answersWith } from '../http/media.ts';
import { fileOrPart } from '../http/range.ts';
import { noContent, problem, problemSchema } from '../http/results.ts';
import type { SyllabusRepository } from './repository.ts';

const PDF = 'application/pdf';
const file = z.instanceof(Buffer);

/** The type is only the client's word, so the first bytes have to agree. */
const isPdf = (body: unknown): body is Buffer => Buffer.isBuffer(body) && body.toString('latin1', 0, 5) === '%PDF-';

export function mapSyllabusRoutes(courseGroup: CourseGroup, service: CourseService, syllabi: SyllabusRepository): void {
  const group = courseGroup.group('/:id/syllabus', { tags: ['Syllabus'] });

  group.put(
    '/',
    {
      summary: "Upload a course's syllabus, as a PDF of up to 1 MB",
      filters: [requireCourse(service), express.raw({ type: PDF, limit: '1mb' })],
      responses: { 204: null, 404: problemSchema, 412: problemSchema, 413: problemSchema, 415: problemSchema },
      openapi: (operation) => ({
        ...operation,
        requestBody: { required: true, content: { [PDF]: { schema: { type: 'string', format: 'binary' } } } },
      }),
    },
    async (req) => {
      if (!isPdf(req.body)) return problem(415, `Send a PDF, with the header Content-Type: ${PDF}.`);
      const isSaved = await syllabi.save(req.params.id, req.body, fileConditionOf(req));
      return isSaved ? noContent({ ETag: etagOfFile(req.body) }) : problem(404, 'The course has just been deleted.');
    },
  );

  group.get(
    '/',
    {
      summary: "Download a course's syllabus, or a range of it",
      responses: { 200: file, 206: file, 304: null, 404: problemSchema, 416: problemSchema },
      openapi: answersWith([200, 206], { [PDF]: undefined }),
    },
    async (req) => {
      const course = await service.get(req.params.id);
      if (!course.ok) return toProblem(course);
      const bytes = await syllabi.find(req.params.id);
      if (!bytes) return problem(404, 'This course has no syllabus.');

      // A slug has only letters, digits and dashes. A title could hold a quote, a slash or a line break.
      const name = `${course.value.slug}.pdf`;
      const disposition = attachment(name, { fallback: name.replace(/[^\w.-]/g, '_') });
      return fileOrPart(req, bytes, { 'Content-Type': PDF, 'Content-Disposition': disposition });
    },
  );
}
