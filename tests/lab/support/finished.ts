// solution/complete as a real process.
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { newHomeFor, nodeFlags, removeHome } from '../../../scripts/engine/service.ts';
import { sendRequest } from '../../../scripts/http-file/send.ts';
import { freePort, isListening } from '../../../scripts/system/ports.ts';
import { aToken, jwt } from '../../support/tokens.ts';
import { root, start } from './lab.ts';

export const complete = join(root, 'solution', 'complete');
export const API_KEY = 'a key that only these tests know of';

export const SETTINGS = {
  CATALOG__JWT__SECRET: jwt.secret,
  CATALOG__JWT__ISSUER: jwt.issuer,
  CATALOG__JWT__AUDIENCE: jwt.audience,
  CATALOG__ADMIN__APIKEY: API_KEY,
  CATALOG__RATELIMIT__LIMIT: '1000000',
  CATALOG__SHUTDOWN__DRAINSECONDS: '0',
};

let made = 0;
export const aCourse = (changes = {}) => ({
  title: `Course ${++made}`,
  level: 'beginner',
  durationMinutes: 30,
  ...changes,
});

/** Sends requests as an admin. A body that is not text or bytes goes as JSON. */
export function clientOf(origin) {
  return (method, path, body = undefined, headers = {}) => {
    const isJson = typeof body === 'object' && !Buffer.isBuffer(body);
    const all = {
      authorization: `Bearer ${aToken()}`,
      ...(isJson && { 'content-type': 'application/json' }),
      ...headers,
    };
    const sent = Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
    return sendRequest(
      { method, url: origin + path, headers: sent, body: isJson ? JSON.stringify(body) : body },
      60_000,
    );
  };
}

export function newHome() {
  const home = newHomeFor(complete);
  onTestFinished(() => removeHome(home));
  return home;
}

/** In production, unless `env` says otherwise. */
export async function startFinished(env = {}, home = newHome()) {
  const port = await freePort();
  const args = [...nodeFlags(root, { typescript: true }), join(complete, 'src/server.ts')];
  const { child, seen, done } = start(process.execPath, args, {
    cwd: home,
    env: { PORT: String(port), ...SETTINGS, ...env },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  await expect.poll(async () => child.exitCode !== null || (await isListening(port))).toBe(true);
  const origin = `http://127.0.0.1:${port}`;
  return { origin, send: clientOf(origin), child, seen, done };
}
