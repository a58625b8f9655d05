import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { sendRequest } from '../../../scripts/http-file/send.ts';
import { freePort } from '../../../scripts/system/ports.ts';
import { isAlive, lab, read, startLab, tempFolder } from './lab.ts';

async function serving(args, options) {
  const started = startLab(args, options);
  await expect.poll(() => started.seen.stdout + started.seen.stderr).toContain('Ctrl+C');
  return started;
}

export const request = (method, url, { headers = {}, body = undefined } = {}) =>
  sendRequest(
    {
      method,
      url,
      headers: { ...(body && { 'content-type': 'application/json' }), ...headers },
      body: body && JSON.stringify(body),
    },
    60_000,
  );

export async function startWeb(workspace) {
  const [port, servicePort] = [await freePort(), await freePort()];
  const started = await serving(['web', '--port', String(port), '--service-port', String(servicePort)], { workspace });
  return { ...started, port, origin: `http://127.0.0.1:${port}`, service: `http://localhost:${servicePort}` };
}

/** With the `data` of an earlier board, it goes on with that class, on its port. */
export async function startBoard(data = undefined) {
  const folder = data ?? join(tempFolder(), 'class');
  const port = data ? [] : ['--port', String(await freePort())];
  const started = await serving(['class', '--host', '127.0.0.1', '--data', folder, ...port]);
  const [joinUrl, board, projector] = started.seen.stdout.match(/http:\S+/g);
  const { origin, pathname } = new URL(joinUrl);
  const csv = async () => (await request('GET', `${board}/class.csv`)).text;
  const call = (path, body, token) =>
    request('POST', `${origin}/api/${path}`, { body, headers: token ? { authorization: `Bearer ${token}` } : {} });
  return { ...started, data: folder, joinUrl, origin, code: pathname.slice(1), board, projector, csv, call };
}

/** Joins, and ends the workspace's courier with the test. */
export async function joinClass({ joinUrl }, workspace, name) {
  onTestFinished(async () => {
    const pid = courierOf(workspace);
    if (pid && isAlive(pid)) process.kill(pid);
    while (pid && isAlive(pid)) await new Promise((resolve) => setTimeout(resolve, 20));
  });
  return lab(['join', joinUrl, '--name', name], { workspace });
}

export function courierOf(workspace) {
  try {
    return Number(read(workspace, '.lab/courier.pid'));
  } catch {
    return undefined;
  }
}
