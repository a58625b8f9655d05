import {
  Kysely,
  type PostgresCursor,
  PostgresDialect,
  type PostgresPoolClient,
  type PostgresQueryResult,
} from 'kysely';
import pg from 'pg';
import { StorageUnavailableError } from '../errors/storage.ts';
import type { Database } from './schema.ts';

const CONNECT_TIMEOUT_MS = 3000;

/** The classes of error that are about the server, not the query: connection, resources, and being shut down. */
const OUTAGE = /^(08|53|57)/;

/** Borrows a connection, and reports every way of losing the database as a `StorageUnavailableError`. */
async function borrow(pool: pg.Pool): Promise<PostgresPoolClient> {
  const client = await pool.connect().catch((cause) => {
    throw new StorageUnavailableError({ cause });
  });
  let isBroken = false;

  function query<Row>(sql: string, values: readonly unknown[]): Promise<PostgresQueryResult<Row>>;
  function query<Row>(cursor: PostgresCursor<Row>): PostgresCursor<Row>;
  function query(sql: string | object, values: readonly unknown[] = []): unknown {
    if (typeof sql !== 'string') throw new Error('Cursors are not set up here.');
    return client.query(sql, [...values]).catch((cause) => {
      if (cause instanceof pg.DatabaseError && !OUTAGE.test(cause.code ?? '')) throw cause;
      isBroken = true;
      throw new StorageUnavailableError({ cause });
    });
  }
  // A broken connection is dropped, and the pool opens a new one when the database is back.
  return { query, release: () => client.release(isBroken) };
}

/** A query that takes longer than `queryTimeoutMs` counts as an outage. 0 is no limit, as a migration needs. */
export function openPostgres(url: string, queryTimeoutMs = 5000): Database {
  const pool = new pg.Pool({
    connectionString: url,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    query_timeout: queryTimeoutMs,
    keepAlive: true,
  });
  // A lost connection is also an 'error' event, which would end the process if nothing listened. The query reports it.
  pool.on('error', () => {});
  pool.on('connect', (client) => client.on('error', () => {}));

  return new Kysely({ dialect: new PostgresDialect({ pool: { connect: () => borrow(pool), end: () => pool.end() } }) });
}
