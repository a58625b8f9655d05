// Connects Kysely to a SQLite file. Kysely's own driver for SQLite would stop the whole process while it waits for a lock.
import { setTimeout } from 'node:timers/promises';
import {
  CompiledQuery,
  type DatabaseConnection,
  type Driver,
  Kysely,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from 'kysely';
import { StorageUnavailableError } from '../errors/storage.ts';
import { codeOf } from './errors.ts';
import type { Database } from './schema.ts';
import { SqliteFile } from './sqlite-file.ts';

const LONGEST_WAIT_MS = 5000;
const LONGEST_PAUSE_MS = 50;

/** The errors that are about the file or the disk, and not about the query. */
const OUTAGE = /^SQLITE_(BUSY|LOCKED|PROTOCOL|FULL|IOERR|READONLY|CANTOPEN|NOMEM)/;

const unavailable = (reason: string) => new StorageUnavailableError({ cause: new Error(reason) });

/** SQLite can roll a change of schema back. Kysely has to be told, or a failed migration would stay half done. */
class TransactionalAdapter extends SqliteAdapter {
  override get supportsTransactionalDdl(): boolean {
    return true;
  }
}

/** All of Kysely's connections share one open file. A statement runs without a pause, so only a transaction needs a turn. */
class WaitingDriver implements Driver {
  /** The connection whose transaction is open. The others wait for it, as they do for another program. */
  private owner: DatabaseConnection | undefined;
  private isDestroyed = false;

  readonly savepoint = onSavepoint('savepoint');
  readonly rollbackToSavepoint = onSavepoint('rollback to');
  readonly releaseSavepoint = onSavepoint('release');

  constructor(private readonly file: SqliteFile) {}

  async init(): Promise<void> {}

  async acquireConnection(): Promise<DatabaseConnection> {
    const connection: DatabaseConnection = {
      executeQuery: ({ sql, parameters }) => this.inTurn(connection, () => this.file.run(sql, parameters)),
      // A statement that stayed open between rows would keep every other request on an old state of the file.
      async *streamQuery<Row>(query: CompiledQuery) {
        yield await connection.executeQuery<Row>(query);
      },
    };
    return connection;
  }

  beginTransaction(connection: DatabaseConnection): Promise<void> {
    return this.inTurn(connection, () => {
      // `immediate` takes the lock now. Halfway through a transaction, it would be too late to wait for it.
      this.file.run('begin immediate');
      this.owner = connection;
    });
  }

  commitTransaction(connection: DatabaseConnection): Promise<void> {
    return this.inTurn(connection, () => {
      this.file.run('commit');
      this.owner = undefined;
    });
  }

  async rollbackTransaction(connection: DatabaseConnection): Promise<void> {
    if (this.owner !== connection) return;
    this.owner = undefined;
    this.file.rollBack();
  }

  releaseConnection(connection: DatabaseConnection): Promise<void> {
    return this.rollbackTransaction(connection);
  }

  async destroy(): Promise<void> {
    this.isDestroyed = true;
    this.file.close();
  }

  /** Runs `work` as soon as the file is free. Once this has thrown, the work is never done. */
  private async inTurn<Result>(connection: DatabaseConnection, work: () => Result): Promise<Result> {
    const deadline = performance.now() + LONGEST_WAIT_MS;
    for (let pause = 1; performance.now() < deadline; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
      if (this.isDestroyed) throw unavailable('The database has been closed.');
      // Carrying on would store the second half of the transaction without the first.
      if (this.owner === connection && !this.file.inTransaction) throw unavailable('The transaction was rolled back.');
      try {
        if (!this.owner || this.owner === connection) return work();
      } catch (cause) {
        const code = codeOf(cause);
        if (!code.startsWith('SQLITE_BUSY')) throw OUTAGE.test(code) ? new StorageUnavailableError({ cause }) : cause;
      }
      await setTimeout(pause);
    }
    throw unavailable(`The database was locked for more than ${LONGEST_WAIT_MS / 1000} s.`);
  }
}

function onSavepoint(command: string) {
  return async (connection: DatabaseConnection, name: string): Promise<void> => {
    await connection.executeQuery(CompiledQuery.raw(`${command} "${name.replaceAll('"', '""')}"`));
  };
}

/** `path` is a file, which is made if it is missing, or `:memory:`. */
export function openSqlite(path: string): Database {
  return new Kysely({
    dialect: {
      createDriver: () => new WaitingDriver(new SqliteFile(path)),
      createAdapter: () => new TransactionalAdapter(),
      createQueryCompiler: () => new SqliteQueryCompiler(),
      createIntrospector: (db) => new SqliteIntrospector(db),
    },
  });
}
