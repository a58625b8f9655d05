alternatives:
  - name: plain Express, and the broken answer left to its own last handler
    edits:
      - file: src/errors/unexpected.ts
        replace: |
          import type { ErrorRequestHandler } from 'express';

          export const handleUnexpected =
            (environment: string): ErrorRequestHandler =>
            (error, _req, res, next) => {
              if (res.headersSent) return next(error);
              console.error(error);
              const extra = environment === 'development' ? { detail: `Oops: ${error}`, stack: error.stack?.split('\n') } : {};
              res.status(500).type('application/problem+json').json({ title: 'Server error', status: 500, ...extra });
            };
