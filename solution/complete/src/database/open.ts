import { StartUpError } from '../errors/start-up.ts';
import { migrate } from './migrate.ts';
import { openPostgres } from './postgres.ts';
import type { Database } from './schema.ts';
import { openSqlite } from './sqlite.ts';

function reasonFor(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const cause = error instanceof AggregateError ? error.errors[0] : error.cause;
  return [error.message.replace(/\.$/, ''), cause && reasonFor(cause)].filter(Boolean).join(': ');
}

/** Opens the database, and brings its tables up to date. The caller ends with `destroy`. */
export async function openDatabase(url: string): Promise<Database> {
  const isPostgres = /^postgres(ql)?:\/\//i.test(url);
  // Migrating may take long, or wait for another instance that is doing it, so it has no time limit.
  const db = isPostgres ? openPostgres(url, 0) : openSqlite(url);
  try {
    await migrate(db);
    if (!isPostgres) return db;
    await db.destroy();
    return openPostgres(url);
  } catch (error) {
    await db.destroy().catch(() => {});
    // The URL is left out, since it can hold a password.
    throw new StartUpError(`The database in the setting database.url cannot be used. ${reasonFor(error)}`, {
      cause: error,
    });
  }
}
