// One open SQLite file. Nothing here waits for a lock: sqlite.ts does that, without holding up other requests.
import { mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { QueryResult } from 'kysely';
import Sqlite from 'libsql';
import { codeOf } from './errors.ts';

const MEMORY = ':memory:';
const MOST_STATEMENTS = 200;

const TRANSACTION_CONTROL = /^\s*(begin|commit|end|rollback|savepoint|release)\b/i;

/** True of statements that only read, and of those that SQLite does not allow in a transaction. */
function needsNoTransaction(sql: string): boolean {
  if (/^\s*with\b/i.test(sql)) return !/\b(insert|update|delete|replace)\b/i.test(sql);
  return /^\s*(select|explain|pragma|vacuum)\b/i.test(sql);
}

function open(path: string): Sqlite.Database {
  // One letter before the colon is a drive of Windows.
  if (/^[a-z][a-z\d+]+:/i.test(path))
    throw new Error('Give the plain path of a SQLite file, or a URL that starts with postgres://.');
  if (path !== MEMORY && statSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw new Error('It is a folder. Give the path of a file in it.');
  if (path !== MEMORY) mkdirSync(dirname(path), { recursive: true });

  const handle = new Sqlite(path);
  try {
    // With these, a write is on the disk before it is acknowledged, and readers do not wait for writers.
    handle.exec(
      'pragma busy_timeout = 0; pragma journal_mode = wal; pragma synchronous = full; pragma foreign_keys = on',
    );
    return handle;
  } catch (error) {
    handle.close();
    throw error;
  }
}

/**
 * When libsql finds the file locked, it leaves a prepared statement unfinished, and SQLite then commits nothing more on
 * that connection. So every write takes the lock first, through `exec`, which has no such fault. It also ends with a
 * `commit` of its own, which either stores the write or throws.
 */
export class SqliteFile {
  private handle: Sqlite.Database | undefined;
  /** Kysely would prepare each query anew, which takes longer than running it. */
  private readonly statements = new Map<string, { statement: Sqlite.Statement; givesRows: boolean }>();

  constructor(private readonly path: string) {}

  get inTransaction(): boolean {
    return this.handle?.inTransaction ?? false;
  }

  run<Row>(sql: string, values: readonly unknown[] = []): QueryResult<Row> {
    this.handle ??= open(this.path);
    const { handle } = this;
    try {
      if (needsNoTransaction(sql)) return this.runPrepared(handle, sql, values);
      if (TRANSACTION_CONTROL.test(sql)) {
        handle.exec(sql);
        return { rows: [] };
      }
      if (handle.inTransaction) return this.runPrepared(handle, sql, values);

      handle.exec('begin immediate');
      try {
        const result = this.runPrepared<Row>(handle, sql, values);
        handle.exec('commit');
        return result;
      } finally {
        this.rollBack();
      }
    } catch (error) {
      // A file that was read-only when it was opened stays so until it is opened again.
      if (codeOf(error).startsWith('SQLITE_READONLY')) this.reopen();
      throw error;
    }
  }

  /** After some errors, such as a full disk, SQLite has rolled back already. */
  rollBack(): void {
    if (this.inTransaction) this.handle?.exec('rollback');
  }

  close(): void {
    this.rollBack();
    this.statements.clear();
    this.handle?.close();
    this.handle = undefined;
  }

  /** The next statement opens the file again. A database in memory would be lost. */
  private reopen(): void {
    if (this.path !== MEMORY) this.close();
  }

  private runPrepared<Row>(handle: Sqlite.Database, sql: string, values: readonly unknown[]): QueryResult<Row> {
    const { statement, givesRows } = this.statements.get(sql) ?? this.prepare(handle, sql);
    try {
      // Only the caller knows what its query gives, here as in every driver of Kysely.
      if (givesRows) return { rows: statement.all(values) as Row[] };
      const { changes, lastInsertRowid } = statement.run(values);
      return { rows: [], numAffectedRows: BigInt(changes), insertId: BigInt(lastInsertRowid) };
    } catch (error) {
      this.statements.delete(sql);
      // Even a read can meet a lock, as when another program recovers the file after a crash.
      if (codeOf(error).startsWith('SQLITE_BUSY')) this.reopen();
      throw error;
    }
  }

  private prepare(handle: Sqlite.Database, sql: string) {
    if (this.statements.size >= MOST_STATEMENTS) this.statements.clear();
    const statement = handle.prepare(sql);
    const prepared = { statement, givesRows: statement.reader };
    this.statements.set(sql, prepared);
    return prepared;
  }
}
