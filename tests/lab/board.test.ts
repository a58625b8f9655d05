import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cleanName } from '../../scripts/class/protocol.ts';
import { freePort } from '../../scripts/system/ports.ts';
import { lab, read, tempFolder, write } from './support/lab.ts';
import { request, startBoard } from './support/workshop.ts';

const aReport = (changes = {}) => ({ sender: 'test', count: 1, current: '2.2', tasks: {}, ...changes });

describe('the board', () => {
  test('takes reports only with a token, which speaks for one learner, and shows names only with its secret', async () => {
    const { origin, code, board, projector, call, csv, data } = await startBoard();
    const [first, second] = [
      await call('join', { code, name: 'First' }),
      await call('join', { code, name: '=Second' }),
    ].map(({ body }) => body.token);
    const secret = board.split('/').at(-1);

    for (const token of [undefined, code, secret]) expect((await call('report', aReport(), token)).status).toBe(401);
    expect((await call('join', { code: secret, name: 'Third' })).status).toBe(403);
    await call('report', aReport({ id: 1, name: 'First', count: 2, hand: { id: 1, forMs: 0 } }), second);
    await call('report', aReport({ count: 1, current: '1.1' }), second);
    expect(await csv()).toMatch(/\r\nFirst,,0,.*\r\n'=Second,2\.2,0,/);

    for (const key of [code, first, projector.split('/').at(-1)]) {
      for (const path of ['', '/events', '/class.csv'])
        expect((await request('GET', `${origin}/board/${key}${path}`)).status).toBe(404);
      expect((await request('POST', `${origin}/board/${key}/hands/2`)).status).toBe(404);
    }
    expect((await request('GET', `${projector}/class.csv`)).status).toBe(404);
    const { text } = await request('GET', projector);
    expect(text).toMatch(/2 learners · 1 hand up.*self-reported.*lab grade/s);
    expect(['First', 'Second', secret].filter((each) => text.includes(each))).toEqual([]);
    expect(read(data, 'class.json')).not.toContain(first);
  });

  test('puts the longest stuck and the earliest hand first, and counts shared failures', async () => {
    const { code, board, call } = await startBoard();
    const learners = [
      ['Ann', 2, 9, 'one'],
      ['Bo', 30, 1, '<b>two'],
      ['Cy', 11, 4, '<b>two'],
    ];
    for (const [name, stuck, waiting, check] of learners) {
      const { token } = (await call('join', { code, name })).body;
      await call(
        'report',
        aReport({ failing: { check, forMs: stuck * 60_000 }, hand: { id: 1, forMs: waiting * 60_000 } }),
        token,
      );
    }

    const { text } = await request('GET', board);

    const part = (id) => text.match(new RegExp(`id="${id}">(.*?)</section>`, 's'))[1];
    expect(part('stuck')).toMatch(/Bo.*Task 2\.2 · &lt;b&gt;two.*30 min.*Cy.*11 min.*Ann.*2 min/);
    expect(part('hands').match(/(?<=<bdi>)\w+/g)).toEqual(['Ann', 'Cy', 'Bo']);
    expect(part('shared').match(/(?<=<li>).*?people/g)).toEqual([expect.stringMatching(/2\.2 &lt;b&gt;two.*2 people/)]);
  });

  test('takes someone who has changed no code for stuck only after a while, and for sharing no failure', async () => {
    const { code, board, call } = await startBoard();
    for (const [name, minutes] of Object.entries({ Reading: 1, Lost: 6 })) {
      const { token } = (await call('join', { code, name })).body;
      await call('report', aReport({ failing: { check: 'one', forMs: minutes * 60_000, isUntouched: true } }), token);
    }

    const { text } = await request('GET', board);

    const stuck = text.match(/id="stuck">(.*?)<\/section>/s)[1];
    expect(stuck.match(/(?<=<bdi>).*?<\/small>/g)).toEqual([expect.stringMatching(/^Lost.*no code changed yet/)]);
    expect(text).toContain('No two people fail the same check.');
  });

  test('shows the line to a browser that has the join code, and to no other', async () => {
    const { joinUrl, origin, code } = await startBoard();

    expect((await request('GET', joinUrl)).text).toContain(`join ${joinUrl} --name`);
    expect((await request('GET', `${origin}/abcdefghjk`)).text).not.toContain(code);
  });

  test('does not show a learner on a task of a newer lab as finished', async () => {
    const { code, board, call } = await startBoard();
    const { token } = (await call('join', { code, name: 'Ann' })).body;

    await call('report', aReport({ current: '99.1', tasks: { 99.1: { status: 'failed', hints: 0 } } }), token);

    const { text } = await request('GET', board);
    expect(text).toMatch(/only a newer lab has.*Ann/);
    expect(text).not.toContain('No task left');
  });

  test('limits size and rate, for each learner apart', async () => {
    const { code, call } = await startBoard();
    const [loud, quiet] = [await call('join', { code, name: 'Loud' }), await call('join', { code, name: 'Quiet' })].map(
      ({ body }) => body.token,
    );

    expect((await call('join', { code, name: 'x'.repeat(61) })).status).toBe(400);
    expect((await call('report', aReport({ padding: 'x'.repeat(40_000) }), loud)).status).toBe(413);
    expect((await call('report', aReport({ failing: { check: 'x'.repeat(301), forMs: 0 } }), loud)).status).toBe(400);
    const flood = await Promise.all(Array.from({ length: 130 }, () => call('report', aReport(), loud)));

    expect(new Set(flood.map(({ status }) => status))).toEqual(new Set([200, 429]));
    expect((await call('report', aReport(), quiet)).status).toBe(200);
  });

  test('refuses a class that is running, a foreign folder and damaged data, and changes none', async () => {
    const { data } = await startBoard();
    const [foreign, damaged] = [tempFolder(), tempFolder()];
    write(join(foreign, 'thesis.txt'), '');
    write(join(damaged, 'class.json'), '{');

    for (const [folder, reason] of [
      [data, 'running already'],
      [foreign, 'neither empty nor a class'],
      [damaged, 'is damaged'],
    ]) {
      const result = await lab(['class', '--host', '127.0.0.1', '--port', String(await freePort()), '--data', folder]);
      expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining(reason) });
    }
    expect(read(damaged, 'class.json')).toBe('{');
  });
});

test('a cleaned name is one line with no control character, and cleaning it again changes nothing', () => {
  const text = fc.string({
    unit: fc.oneof(
      fc.constantFrom(' ', '\n', '\u202E', '\x1b', 'é', 'a'),
      fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
    ),
  });

  fc.assert(
    fc.property(text, (given) => {
      const name = cleanName(`A${given}`);
      expect(name).not.toMatch(/[\p{Cc}\p{Bidi_Control}]|\s$| {2}/u);
      expect(cleanName(name)).toBe(name);
    }),
    { seed: 7 },
  );
  expect(['', ' \u200B', '\u202E'].map(cleanName)).toEqual([undefined, undefined, undefined]);
});
