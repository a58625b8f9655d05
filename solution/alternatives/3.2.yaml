alternatives:
  - name: parse with try and catch, plain Express, and the cleaned course put back in req.body
    edits:
      - replace: |
          import type { RequestHandler } from 'express';
          import { z } from 'zod';
          import { courseRequestSchema } from './validation.ts';

          export const validateCourse: RequestHandler = (req, res, next) => {
            try {
              req.body = courseRequestSchema.parse(req.body);
            } catch (error) {
              if (!(error instanceof z.ZodError)) throw error;
              const errors = z.flattenError(error).fieldErrors;
              res.status(400).type('application/problem+json').json({ title: 'Invalid course', status: 400, errors });
              return;
            }
            next();
          };
      - file: src/courses/routes.ts
        find: validateCourse, validCourse }
        replace: validateCourse }
      - file: src/courses/routes.ts
        find: "await courses.add(validCourse.get(req));\n      return noContent();"
        replace: return ok(toCourseResponse(await courses.add(req.body)));
      - file: src/courses/routes.ts
        find: "204: null"
        replace: "200: courseResponseSchema"
