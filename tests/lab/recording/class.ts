// A class of three learners, and every request that their labs sent to the board.
import { once } from 'node:events';
import { copyFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished } from 'vitest';
import { sendRequest } from '../../../scripts/http-file/send.ts';
import { startServing, succeed } from '../support/checkout.ts';
import { isAlive, read, tempFolder } from '../support/lab.ts';
import { filesIn } from '../support/pack.ts';
import { courierOf } from '../support/workshop.ts';

/** Stands between the learners and the board, and notes what passes. */
async function startRelay(board) {
  const requests = [];
  const server = createServer(async (req, res) => {
    const { host, connection, 'content-length': length, ...headers } = req.headers;
    const sent = { method: req.method, path: req.url, headers, body: await text(req) };
    const answer = await sendRequest({ ...sent, url: board + sent.path }, 60_000);
    const challenge = answer.headers['www-authenticate'];
    requests.push({ ...sent, answer: { status: answer.status, body: answer.body, challenge } });
    res.writeHead(answer.status, answer.headers).end(answer.bytes);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { origin: `http://127.0.0.1:${server.address().port}`, requests };
}

async function stopCourier(workspace) {
  const pid = courierOf(workspace);
  if (!pid) return;
  if (isAlive(pid)) process.kill(pid);
  await expect.poll(() => isAlive(pid)).toBe(false);
  for (const name of ['courier.pid', 'lock']) rmSync(join(workspace, '.lab', name), { recursive: true, force: true });
}

/** `first` is the workspace of learner-1, who stays in the class. */
export async function recordClass(home, first) {
  const data = join(tempFolder(), 'class');
  const board = await startServing(home, ['class', '--host', '127.0.0.1', '--data', data]);
  const [joinUrl, boardUrl, projectorUrl] = board.seen.stdout.match(/http:\S+/g).map((url) => new URL(url));
  const { origin, requests } = await startRelay(board.origin);
  const [second, third] = [join(tempFolder(), 'workspace'), join(tempFolder(), 'workspace')];
  const stopCouriers = () => Promise.all([first, second, third].map(stopCourier));

  /** Runs a command, and waits for the report that follows it. */
  async function report(workspace, args, isAwaited = () => true) {
    const before = requests.length;
    await succeed(home, args, { workspace });
    const reports = () => requests.slice(before).filter(({ path }) => path === '/api/report');
    await expect.poll(() => reports().some(isAwaited)).toBe(true);
  }

  try {
    for (const [index, workspace] of [first, second, third].entries())
      await report(workspace, ['join', origin + joinUrl.pathname, '--name', `learner-${index + 1}`]);
    await report(second, ['hand'], ({ answer }) => answer.body.hand);
    await succeed(home, ['leave'], { workspace: third });
    // With its old membership put back, this lab reports to a board that no longer knows it.
    copyFileSync(join(third, '.lab/class-left.json'), join(third, '.lab/class.json'));
    await report(third, ['hint'], ({ answer }) => answer.status === 401);
  } finally {
    await stopCouriers();
  }

  const csv = Buffer.from(await (await fetch(`${boardUrl}/class.csv`)).arrayBuffer());
  board.child.kill();
  await board.done;
  expect(JSON.parse(read(data, 'class.json')).learners).toHaveLength(3);
  return {
    data: new Map([...filesIn(data)].filter(([path]) => !path.endsWith('.pid'))),
    'class.csv': csv,
    'addresses.json': { join: joinUrl.pathname, board: boardUrl.pathname, projector: projectorUrl.pathname },
    'requests.json': requests,
  };
}
