import type { Request, RequestHandler } from 'express';
import { parseJson } from '../../../scripts/http-file/send.ts';

interface Answer {
  status: number;
  location?: string;
  text: string;
}

const isCollection = (req: Request) => /^\/api\/courses\/?$/.test(req.path);
const isItem = (req: Request) => /^\/api\/courses\/[^/]+\/?$/.test(req.path);

/** Changes the service's answer on its way out. */
function tamper(
  method: string,
  applies: (req: Request) => boolean,
  change: (answer: Answer) => Partial<Answer>,
): RequestHandler {
  return (req, res, next) => {
    if (req.method !== method || !applies(req)) return next();
    const end = res.end.bind(res);
    res.end = (chunk?: unknown) => {
      if (res.headersSent) return end(chunk);
      const real = {
        status: res.statusCode,
        location: res.get('Location'),
        text: chunk === undefined ? '' : String(chunk),
      };
      const { status, location, text } = { ...real, ...change(real) };
      res.status(status).set('Content-Length', String(Buffer.byteLength(text)));
      if (location) res.set('Location', location);
      return end(text);
    };
    next();
  };
}

/** The service is asked to read the course instead, and its 200 is passed off as the 204 of a write. */
function pretend(method: string): RequestHandler {
  const asWrite = tamper(method, isItem, ({ status }) => (status === 200 ? { status: 204, text: '' } : {}));
  return (req, res, next) =>
    asWrite(req, res, () => {
      if (req.method === method && isItem(req)) req.method = 'GET';
      next();
    });
}

/** Each is middleware in front of a correct service. The instructions of task 5.2 state the promise that each breaks. */
export const bugs: Record<string, RequestHandler> = {
  'POST answers 200 instead of 201': tamper('POST', isCollection, ({ status }) =>
    status === 201 ? { status: 200 } : {},
  ),
  'Location leads to no course': tamper('POST', isCollection, ({ location }) => ({
    location: location?.replace(/[^/]+$/, '00000000-0000-4000-a000-000000000000'),
  })),
  'the list stays empty': tamper('GET', isCollection, ({ text }) =>
    Array.isArray(parseJson(text)) ? { text: '[]' } : {},
  ),
  'PUT answers 204 but changes nothing': pretend('PUT'),
  'DELETE answers 204 but removes nothing': pretend('DELETE'),
  'a deleted course is answered with 500': tamper('GET', isItem, ({ status }) =>
    status === 404 ? { status: 500 } : {},
  ),
  'an invalid course is answered with 500': tamper('POST', isCollection, ({ status }) =>
    status === 400 ? { status: 500 } : {},
  ),
  'an invalid course is answered with 201': tamper('POST', isCollection, ({ status }) =>
    status === 400 ? { status: 201 } : {},
  ),
};
