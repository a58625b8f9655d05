// Writers keep the finished service busy while its store, and its own process, fail in an order that the seed chooses.
import { setTimeout } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { between, reseed } from '../support/random.ts';
import { smallDisk } from './support/faults/disk.ts';
import { postgresStore, sqliteStore } from './support/faults/stores.ts';
import { startWriters } from './support/faults/writers.ts';
import { startFinished } from './support/finished.ts';
import { isFull } from './support/install.ts';
import { clusterTest } from './support/needs.ts';

const WRITERS = 6;
const SEEDS = process.env.LAB_FAULT_SEEDS?.split(',').map(Number) ?? (isFull ? [1, 2, 3] : [1]);

const isAcknowledged = ({ status }) => status < 300;
const named = (answers) => answers.map(({ name, status }) => `${status} ${name}`);

/** Drawn before the writers start, since their share of the random numbers depends on timing. */
function planFor(faults) {
  // A brief fault may pass unnoticed. A long one lasts until it has made writes fail.
  const plan = Object.keys(faults).flatMap((fault) => [{ fault, briefMs: between(1, 400) }, { fault }]);
  return [...plan, { signal: 'SIGKILL' }, { signal: 'SIGKILL' }, { signal: 'SIGTERM' }]
    .map((step) => ({ ...step, place: between(0, 2 ** 20), writesAfter: between(2, 6) * WRITERS }))
    .toSorted((a, b) => a.place - b.place);
}

async function keepsItsWord(store, seed) {
  reseed(seed, 'faults');
  const plan = planFor(store.faults);
  const start = () => startFinished({ CATALOG__DATABASE__URL: store.url, CATALOG__PUBLISHING__INTERVALSECONDS: '0.2' });
  let service = await start();
  const { answers, isStored, stop } = startWriters(WRITERS, (...request) => service.send(...request), store);
  onTestFinished(stop);

  function waitFor(count, isWanted, message) {
    const since = answers.length;
    return expect.poll(() => answers.slice(since).filter(isWanted).length, { message }).toBeGreaterThanOrEqual(count);
  }

  for (const { fault, briefMs, signal, writesAfter } of plan) {
    if (signal) {
      service.child.kill(signal);
      await service.done;
      service = await start();
    } else {
      const end = await store.faults[fault]();
      if (briefMs) await setTimeout(briefMs);
      else await waitFor(WRITERS / 2, (answer) => !isAcknowledged(answer), `Refusals during ${fault}`);
      await end();
    }
    await waitFor(writesAfter, isAcknowledged, `Writes after ${fault ?? signal}`);
  }

  service.child.kill('SIGKILL');
  await Promise.all([service.done, stop()]);
  await store.crash();
  expect((await (await start()).send('GET', '/ready')).status).toBe(200);
  for (const answer of answers) answer.isStoredNow = await isStored(answer);

  const acknowledged = answers.filter(isAcknowledged);
  const refused = answers.filter((answer) => !isAcknowledged(answer));
  expect({
    acknowledgedTooEarly: named(acknowledged.filter((each) => !each.wasStoredThen && !each.mayGo)),
    lost: named(acknowledged.filter((each) => !each.isStoredNow && !each.mayGo)),
    storedAfterItsRefusal: named(refused.filter((each) => each.isStoredNow && !each.wasStoredThen)),
    notCalledAnOutage: named(refused.filter(({ status }) => status !== 503)),
  }).toEqual({ acknowledgedTooEarly: [], lost: [], storedAfterItsRefusal: [], notCalledAnOutage: [] });
}

const disk = smallDisk ? '' : ', without the full disk, for which LAB_SMALL_DISK must be set';

describe(`every acknowledged write is kept, and no refused one turns up later${disk}`, () => {
  for (const seed of SEEDS) {
    test(`on SQLite, with seed ${seed}`, () => keepsItsWord(sqliteStore(), seed));
    clusterTest(`on PostgreSQL, with seed ${seed}`, async () => keepsItsWord(await postgresStore(), seed));
  }
});
