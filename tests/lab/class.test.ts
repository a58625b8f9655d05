import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { freePort } from '../../scripts/system/ports.ts';
import { fullTest } from './support/install.ts';
import { check, isAlive, lab, read, series, task, unwrapped, workspaceAfter, write } from './support/lab.ts';
import { lacksTerminal, startLoop } from './support/terminal.ts';
import { courierOf, joinClass, request, startBoard } from './support/workshop.ts';

const solve = (workspace) => write(join(workspace, 'src/app.ts'), series.after(task('1.1')).get('src/app.ts'));

/** A server of the test's own, in the place of a board. */
async function standIn(listener, port = 0) {
  const server = createServer(listener).listen(port, '127.0.0.1');
  await once(server, 'listening');
  const close = async () => {
    if (!server.listening) return;
    server.close().closeAllConnections();
    await once(server, 'close');
  };
  onTestFinished(close);
  return { joinUrl: `http://127.0.0.1:${server.address().port}/abcdefghjk`, close };
}

describe('a learner in a class', () => {
  test('is told what is sent, and that is all that is sent, until they leave', async () => {
    const received = [];
    const board = await standIn(async (req, res) => {
      received.push(`${req.url} ${Buffer.concat(await req.toArray())}`);
      res.end(JSON.stringify({ token: 'token', name: 'Sam', hand: false }));
    });
    const workspace = workspaceAfter('1.1', [
      { find: "res.json({ status: 'ok' });", replace: "console.log('PRIVATE'); throw new Error('PRIVATE');" },
    ]);

    expect(unwrapped((await joinClass(board, workspace, 'Sam')).stdout)).toMatch(
      /your name, your verdicts.*check.*hints.*never gets your code/,
    );
    await check('1.1', { workspace });
    await lab(['hint'], { workspace });

    await expect.poll(() => received.at(-1)).toContain('"hints":1');
    expect(JSON.parse(received.at(-1).replace('/api/report ', ''))).toEqual({
      sender: expect.any(String),
      count: expect.any(Number),
      current: '1.1',
      failing: { check: expect.stringContaining('/health'), forMs: expect.any(Number), isUntouched: true },
      tasks: { 1.1: { status: 'failed', hints: 1 } },
    });
    expect(received.join()).not.toContain('PRIVATE');

    const courier = courierOf(workspace);
    await lab(['leave'], { workspace });
    await expect.poll(() => isAlive(courier)).toBe(false);
    await check('1.1', { workspace });
    expect([received.at(-1), courierOf(workspace)]).toEqual(['/api/leave {}', undefined]);
  });

  fullTest('does not wait for a board that hangs, and a restarted board has lost nothing and catches up', async () => {
    const first = await startBoard();
    const [sam, other] = [workspaceAfter(undefined), workspaceAfter(undefined)];
    await joinClass(first, sam, 'Sam');
    expect((await joinClass(first, other, ' sam ')).stdout).toContain('as sam (2).');
    await check('1.1', { workspace: other });
    await lab(['hand'], { workspace: other });
    await expect.poll(() => read(first.data, 'class.json')).toContain('"hand"');
    const before = await first.csv();
    first.child.kill('SIGKILL');
    await first.done;
    expect(unwrapped((await lab(['hand'], { workspace: other })).stderr)).toContain('nobody sees it yet');

    const waiting = [];
    const hanging = await standIn((req) => waiting.push(req), Number(new URL(first.origin).port));
    solve(sam);
    expect(await check('1.1', { workspace: sam })).toMatchObject({ code: 0, stderr: '' });
    // The check has ended, and the report of it is still waiting for its answer.
    await expect.poll(() => waiting.filter(({ socket }) => !socket.destroyed).length).toBeGreaterThan(0);
    await hanging.close();

    const second = await startBoard(first.data);
    expect([second.joinUrl, second.board]).toEqual([first.joinUrl, first.board]);
    await expect.poll(second.csv).toMatch(/\r\nSam,2\.1,1,0,.*\r\nsam \(2\),1\.1,0,0,.*\/health/);
    expect(before).toMatch(/\r\nsam \(2\),1\.1,0,0,.*\/health/);
    expect((await request('GET', second.board)).text).toContain('2 learners · 1 hand up');

    expect((await joinClass(second, sam, 'Samantha')).stdout).toContain('as Samantha.');
    await lab(['leave'], { workspace: other });
    expect((await request('GET', second.board)).text).toContain('1 learner · 0 hands up');
    expect((await joinClass(second, other, 'Sam')).stdout).toContain('as Sam.');
    expect((await second.csv()).trim().split('\r\n')).toHaveLength(3);
  });

  test.skipIf(lacksTerminal)('reports from the terminal loop, where a key raises their hand', async () => {
    const board = await startBoard();
    const workspace = workspaceAfter(undefined);
    await joinClass(board, workspace, 'Sam');
    const loop = startLoop({ workspace });

    await loop.shows('a ask for help', '(run 1)');
    await loop.press('a', 'a lower hand');
    solve(workspace);

    await expect
      .poll(async () => (await request('GET', board.board)).text)
      .toMatch(/data-task="2\.1".*Sam<\/bdi> · hand up/);
  });

  fullTest('hears why joining failed, and is not in the class', async () => {
    const board = await startBoard();
    const portal = await standIn((_req, res) => res.writeHead(302, { location: '/sign-in' }).end());
    const silent = await standIn(() => {});
    const workspace = workspaceAfter(undefined);
    const cases = [
      [`http://127.0.0.1:${await freePort()}/abcdefghjk`, 'Sam', 'no board is on that port'],
      [silent.joinUrl, 'Sam', 'Wi-Fi often keeps laptops from reaching each other'],
      [portal.joinUrl, 'Sam', 'sign-in page'],
      [`${board.origin}/abcdefghjk`, 'Sam', 'does not know this join code'],
      [board.origin, 'Sam', 'It ends in the join code'],
      [board.joinUrl, 'YOUR NAME', 'your own name'],
    ];

    for (const [url, name, reason] of cases) {
      const { code, stderr } = await lab(['join', url, '--name', name], { workspace });
      expect([code, unwrapped(stderr)]).toEqual([2, expect.stringContaining(reason)]);
    }
    expect(existsSync(join(workspace, '.lab/class.json'))).toBe(false);
    expect(await lab(['hand'], { workspace })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('not in a class'),
    });
  });
});
