import {
  Kysely,
  type PostgresCursor,
  PostgresDialect,
  type PostgresPoolClient,
  type PostgresQueryResult,
} from 'kysely';
import pg from 'pg';
import { StorageUnavailableError } from '../errors/storage.ts';
import { codeOf } from './errors.ts';
import type { Database } from './schema.ts';

const CONNECT_TIMEOUT_MS = 3000;
/** How much longer than the server's own limit the service waits. The server has to be the first to give up. */
const GRACE_MS = 2000;

/** The server gave a query up, and the connection is still good: a time limit, a lock, a deadlock or a full disk. */
const GIVEN_UP = /^(57014|55P03|40001|40P01|53100)$/;
/** The connection is of no more use: it broke, or its server is short of something, stopping, failing or read-only. */
const LOST = /^(08|53|57|58|25P03|25006)/;
const READ_ONLY = '25006';

const WRITE = /^\s*(insert|update|delete|merge|with)\b/i;

/** The connections that have been back to the pool. */
const used = new WeakSet<pg.PoolClient>();

function connect(pool: pg.Pool): Promise<pg.PoolClient> {
  return pool.connect().catch((cause) => {
    throw new StorageUnavailableError({ cause });
  });
}

/** Borrows a connection, and reports every way of losing the database as a `StorageUnavailableError`. */
async function borrow(pool: pg.Pool): Promise<PostgresPoolClient> {
  let client: pg.PoolClient | undefined = await connect(pool);

  /** Closing a connection rolls its transaction back. The pool opens a new one when the database is back. */
  function release(isLost = false): void {
    if (client) used.add(client);
    client?.release(isLost);
    client = undefined;
  }

  async function send(sql: string, values: readonly unknown[] = []): Promise<pg.QueryResult> {
    if (!client) throw new StorageUnavailableError({ cause: new Error('The connection was lost.') });
    return client.query(sql, [...values]).catch((cause) => {
      if (GIVEN_UP.test(codeOf(cause))) throw new StorageUnavailableError({ cause });
      if (cause instanceof pg.DatabaseError && !LOST.test(codeOf(cause))) throw cause;
      release(true);
      throw new StorageUnavailableError({ cause });
    });
  }

  /**
   * A write that commits by itself could be held up on its way, and be stored after its client has been told 503.
   * In a transaction, it is stored only if the service is still waiting for it, and so sends the `commit`.
   */
  async function write(sql: string, values: readonly unknown[]): Promise<pg.QueryResult> {
    const wasUsed = client !== undefined && used.has(client);
    try {
      await send('begin');
      const result = await send(sql, values);
      await send('commit');
      return result;
    } catch (error) {
      if (client) await send('rollback').catch(() => release(true));
      // An older connection can stay read-only although a new one would not be, as after a failover.
      if (!wasUsed || !(error instanceof Error) || codeOf(error.cause) !== READ_ONLY) throw error;
      client = await connect(pool);
      return write(sql, values);
    }
  }

  function query<Row>(sql: string, values: readonly unknown[]): Promise<PostgresQueryResult<Row>>;
  function query<Row>(cursor: PostgresCursor<Row>): PostgresCursor<Row>;
  function query(sql: string | object, values: readonly unknown[] = []): unknown {
    if (typeof sql !== 'string') throw new Error('Cursors are not set up here.');
    // Kysely rolls back after every error, and an error from that would hide the first.
    if (!client && sql === 'rollback') return Promise.resolve({ command: 'ROLLBACK', rows: [] });
    const isIdle = client?.getTransactionStatus() === 'I';
    return isIdle && WRITE.test(sql) ? write(sql, values) : send(sql, values);
  }
  return { query, release: () => release() };
}

/** A query that takes longer than `queryTimeoutMs` counts as an outage. 0 is no limit, as a migration needs. */
export function openPostgres(url: string, queryTimeoutMs = 5000): Database {
  const pool = new pg.Pool({
    connectionString: url,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    // This only stops waiting, which is all that can be done about a server that has gone silent.
    query_timeout: queryTimeoutMs && queryTimeoutMs + GRACE_MS,
    keepAlive: true,
    // These make the server cancel a slow query, and end a transaction whose `commit` is late.
    onConnect: (client) => {
      // A lost connection is also an 'error' event, which would end the process if nothing listened. The query reports it.
      client.on('error', () => {});
      return client.query(
        "select set_config('statement_timeout', $1, false), set_config('idle_in_transaction_session_timeout', $1, false)",
        [queryTimeoutMs],
      );
    },
  });
  pool.on('error', () => {});

  return new Kysely({ dialect: new PostgresDialect({ pool: { connect: () => borrow(pool), end: () => pool.end() } }) });
}
