// The two stores, each with a way to look into it past the service, and with its faults.
// A fault begins when it is called, and gives the function that ends it.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'libsql';
import pg from 'pg';
import { onTestFinished } from 'vitest';
import { queryPostgres } from '../../../support/postgres.ts';
import { tempFolder } from '../lab.ts';
import { newCluster } from './cluster.ts';
import { dataFolder, fillDisk, smallDisk } from './disk.ts';
import { slowNetworkTo } from './slow-network.ts';

/** Takes SQLite's write lock, as another program would. */
export function lockSqlite(file) {
  const other = new Sqlite(file);
  other.exec('pragma busy_timeout = 30000; begin immediate');
  return () => {
    other.exec('rollback');
    other.close();
  };
}

const LOCK_NOT_AVAILABLE = '55P03';

/** In the mode `exclusive`, others can still read. */
export async function lockPostgres(url, mode) {
  const other = new pg.Client(url).on('error', () => {});
  await other.connect();
  // A write may hold one table and wait for another. Giving way soon, and trying again, keeps that from being a deadlock.
  await other.query('set lock_timeout = 200');
  for (;;) {
    try {
      await other.query(`begin; lock table courses, lessons, syllabi in ${mode} mode`);
      return () => other.end();
    } catch (error) {
      if (error.code !== LOCK_NOT_AVAILABLE) throw error;
      await other.query('rollback');
    }
  }
}

/** A connection that is opened meanwhile stays read-only afterwards. */
export async function makeReadOnly(url) {
  const name = new URL(url).pathname.slice(1);
  const writable = `${url}?options=-c default_transaction_read_only=off`;
  await queryPostgres(writable, `alter database ${name} set default_transaction_read_only = on`);
  await queryPostgres(
    url,
    'select pg_terminate_backend(pid, 30000) from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()',
  );
  return () => queryPostgres(writable, `alter database ${name} reset default_transaction_read_only`);
}

export function sqliteStore() {
  const folder = dataFolder();
  const file = join(folder, 'catalog.db');
  const readers = new Map();
  onTestFinished(() => {
    for (const reader of readers.values()) reader.close();
  });

  const store = {
    url: file,
    async select(sql) {
      if (!readers.has(store.url)) readers.set(store.url, new Sqlite(store.url));
      return readers.get(store.url).prepare(sql).all();
    },
    /** Only the files count, and not what an open connection remembers of them. */
    crash() {
      const copy = tempFolder();
      cpSync(folder, copy, { recursive: true, filter: (path) => !path.endsWith('-shm') });
      store.url = join(copy, 'catalog.db');
    },
    faults: {
      'a held lock': () => lockSqlite(file),
      ...(smallDisk && { 'a full disk': () => fillDisk(folder) }),
    },
  };
  return store;
}

export async function postgresStore() {
  const folder = dataFolder();
  const cluster = await newCluster(folder);
  const network = await slowNetworkTo(cluster.url);
  const reader = new pg.Pool({ connectionString: cluster.url, max: 2 }).on('error', () => {});
  onTestFinished(() => reader.end());

  const stopped = (mode) => async () => {
    await cluster.stop(mode);
    return cluster.start;
  };
  async function crash() {
    await cluster.halt();
    await cluster.start();
  }
  function fullDisk() {
    const free = fillDisk(folder);
    // A server that finds no room for its log ends, and someone has to start it again.
    return () => {
      free();
      return crash();
    };
  }

  return {
    url: network.url,
    select: async (sql) => (await reader.query(sql)).rows,
    crash,
    faults: {
      'a held lock': () => lockPostgres(cluster.url, 'exclusive'),
      ...(smallDisk && { 'a full disk': fullDisk }),
      'a read-only database': () => makeReadOnly(cluster.url),
      async 'a standby server'() {
        await cluster.stop('fast');
        await cluster.startAsStandby();
        return cluster.promote;
      },
      'a stopped server': stopped('fast'),
      'a crashed server': stopped('immediate'),
      'writes that arrive late': () => network.holdFrom(/insert|update|delete/),
      'commits that arrive late': () => network.holdFrom(/commit/),
    },
  };
}
