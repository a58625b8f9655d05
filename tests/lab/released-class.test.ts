// Today's board goes on with a class that a release stored, and understands the labs of learners who have not updated.
import { describe, expect, onTestFinished, test } from 'vitest';
import { sendRequest } from '../../scripts/http-file/send.ts';
import { jsonShape, missingFrom, rowsOf } from './interface/shape.ts';
import { startServing, succeed } from './support/checkout.ts';
import { isAlive, root } from './support/lab.ts';
import { recordedFiles, recordedFolder, recordedJson, releasedWorkspace, releases } from './support/releases.ts';
import { courierOf, request, startBoard } from './support/workshop.ts';

describe.each(releases)('the class of release %s', (release) => {
  const addresses = recordedJson(release, 'class/addresses.json');
  const rows = rowsOf(recordedFiles(release, 'class').get('class.csv'));

  async function resumeClass() {
    const data = recordedFolder(release, 'class/data');
    const { origin } = await startServing(root, ['class', '--host', '127.0.0.1', '--data', data]);
    const get = (path) => request('GET', origin + path);
    return { origin, get, table: async () => rowsOf((await get(`${addresses.board}/class.csv`)).text) };
  }

  test('opens at the same addresses, with every learner and the raised hand', async () => {
    const { get, table } = await resumeClass();

    expect(await table()).toMatchObject(rows);
    for (const path of Object.values(addresses)) expect((await get(path)).status, path).toBe(200);
    expect((await get(addresses.board)).text).toContain('the hand of learner-2');
  });

  test('still has the released workspace as a member', async () => {
    const { origin, table } = await resumeClass();
    const workspace = releasedWorkspace(release, 'early', { board: origin });
    onTestFinished(async () => {
      const pid = courierOf(workspace);
      if (pid && isAlive(pid)) process.kill(pid);
      while (pid && isAlive(pid)) await new Promise((resolve) => setTimeout(resolve, 20));
    });
    const [{ name, current_task, hints }] = rows;

    await succeed(root, ['hint'], { workspace });

    await expect
      .poll(async () => (await table())[0])
      .toMatchObject({ name, current_task, hints: `${Number(hints) + 1}` });
    expect(await table()).toHaveLength(rows.length);
  });

  test("a new board answers what the released labs sent, and ends with the release's table", async () => {
    const board = await startBoard();
    // A new board has a join code of its own, and gives out other tokens.
    const renamed = new Map([[addresses.join.slice(1), board.code]]);
    const rename = (text) => [...renamed].reduce((result, [old, now]) => result.replaceAll(old, now), text);

    for (const { answer, ...sent } of recordedJson(release, 'class/requests.json')) {
      const { path, ...now } = JSON.parse(rename(JSON.stringify(sent)));
      const { status, body, headers } = await sendRequest({ ...now, url: board.origin + path }, 60_000);
      // `hand` asks here only to learn whether the board can be reached, so any answer will do.
      if (answer.status === 404) continue;

      const { token, message, ...values } = answer.body;
      expect({ status, body, challenge: headers['www-authenticate'] }, path).toMatchObject({ ...answer, body: values });
      expect(missingFrom(jsonShape(body), jsonShape(answer.body)), path).toEqual([]);
      if (token) renamed.set(token, Object(body).token);
    }

    expect(rowsOf(await board.csv())).toMatchObject(rows.map(({ last_heard, ...row }) => row));
  });
});
