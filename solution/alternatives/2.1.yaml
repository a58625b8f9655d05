alternatives:
  - name: a promise chain that drops the private field, newest first
    edits:
      - replace: |
          import type { Express } from 'express';
          import type { CourseRepository } from './repository.ts';

          export function mapCourseRoutes(app: Express, courses: CourseRepository): void {
            app.route('/api/courses').get((_req, res, next) => {
              courses
                .list()
                .then((all) => res.status(200).json(all.reverse().map(({ internalNotes, ...shown }) => shown)))
                .catch(next);
            });
          }
