import express, { type RequestHandler } from 'express';
import { problem, send } from './results.ts';
import { requireUtf8 } from './utf8.ts';

const TYPES = ['application/json', 'application/merge-patch+json'];

const requireJsonType: RequestHandler = (req, res, next) => {
  // `req.is` gives null when there is no body, but takes `Content-Length: 0` for one.
  if (req.is(TYPES) !== false || req.get('Content-Length') === '0') return next();
  send(res, problem(415, 'Send the body as JSON, with the header Content-Type: application/json.'));
};

/** Parses a JSON body, and refuses any other. Express alone would ignore it in silence. */
export const jsonBody = [requireJsonType, express.json({ type: TYPES, limit: '100kb', verify: requireUtf8 })];
