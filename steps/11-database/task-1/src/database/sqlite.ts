import { mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { Kysely, SqliteAdapter, type SqliteDatabase, SqliteDialect, type SqliteStatement } from 'kysely';
import Sqlite from 'libsql';
import { StorageUnavailableError } from '../errors/storage.ts';
import { codeOf } from './errors.ts';
import type { Database } from './schema.ts';

const MOST_STATEMENTS = 200;

/** SQLite can roll a change of schema back. Kysely has to be told, or a failed migration would stay half done. */
class TransactionalAdapter extends SqliteAdapter {
  override get supportsTransactionalDdl(): boolean {
    return true;
  }
}

class TransactionalDialect extends SqliteDialect {
  override createAdapter(): SqliteAdapter {
    return new TransactionalAdapter();
  }
}

function connect(path: string): SqliteDatabase {
  // One letter before the colon is a drive of Windows.
  if (/^[a-z][a-z\d+]+:/i.test(path))
    throw new Error('Give the plain path of a SQLite file, or a URL that starts with postgres://.');
  if (path !== ':memory:' && statSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw new Error('It is a folder. Give the path of a file in it.');
  if (path !== ':memory:') mkdirSync(dirname(path), { recursive: true });
  const file = new Sqlite(path);
  // With these, a write is on the disk before it is acknowledged, and readers do not wait for writers.
  file.exec(
    'pragma busy_timeout = 2000; pragma journal_mode = wal; pragma synchronous = full; pragma foreign_keys = on',
  );

  // Kysely would prepare each query anew, which takes longer than running it.
  const statements = new Map<string, SqliteStatement>();

  function prepare(sql: string): SqliteStatement {
    const statement = file.prepare(sql);
    function guarded<Result>(run: () => Result): Result {
      try {
        return run();
      } catch (cause) {
        statements.delete(sql);
        throw /^SQLITE_(BUSY|FULL|IOERR)/.test(codeOf(cause)) ? new StorageUnavailableError({ cause }) : cause;
      }
    }
    return {
      reader: statement.reader,
      all: (values) => guarded(() => statement.all(values)),
      run: (values) => guarded(() => statement.run(values)),
      iterate: (values) => statement.iterate(values),
    };
  }

  return {
    prepare(sql) {
      if (statements.size >= MOST_STATEMENTS) statements.clear();
      const statement = statements.get(sql) ?? prepare(sql);
      statements.set(sql, statement);
      return statement;
    },
    close() {
      statements.clear();
      file.close();
    },
  };
}

/** `path` is a file, which is made if it is missing, or `:memory:`. */
export function openSqlite(path: string): Database {
  return new Kysely({ dialect: new TransactionalDialect({ database: async () => connect(path) }) });
}
