import { type Kysely, SqliteAdapter, sql } from 'kysely';

/** The few column types that SQLite and PostgreSQL spell differently. */
export function columnTypes<Tables>(db: Kysely<Tables>) {
  const isSqlite = db.getExecutor().adapter instanceof SqliteAdapter;
  return {
    counter: isSqlite ? sql`integer primary key autoincrement` : sql`integer primary key generated always as identity`,
    /** Text that is compared byte by byte. Left to itself, PostgreSQL would sort by the server's language. */
    key: isSqlite ? sql`text` : sql`text collate "C"`,
    bytes: isSqlite ? sql`blob` : sql`bytea`,
  };
}
