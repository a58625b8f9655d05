import { DEFAULT_MIGRATION_TABLE, Migrator, sql } from 'kysely';
import { migrations } from './migrations/index.ts';
import type { Database } from './schema.ts';

async function namesThatRan(db: Database): Promise<string[]> {
  const tables = await db.introspection.getTables({ withInternalKyselyTables: true });
  if (!tables.some(({ name }) => name === DEFAULT_MIGRATION_TABLE)) return [];
  const { rows } = await sql<{ name: string }>`select name from ${sql.table(DEFAULT_MIGRATION_TABLE)}`.execute(db);
  return rows.map(({ name }) => name);
}

/** Runs the migrations that this database has not had yet, or those up to `last`. Either all succeed, or none counts. */
export async function migrate(db: Database, last?: string): Promise<void> {
  const ran = await namesThatRan(db);
  // The database may have had more, from a newer release that has been rolled back. Kysely would refuse it for that.
  // Leaving here also lets the service start while the database is locked or read-only.
  if (!last && Object.keys(migrations).every((name) => ran.includes(name))) return;

  const migrator = new Migrator({ db, provider: { getMigrations: async () => migrations } });
  const { error, results } = await (last ? migrator.migrateTo(last) : migrator.migrateToLatest());
  const failed = results?.find(({ status }) => status === 'Error');
  if (failed) throw new Error(`The migration ${failed.migrationName} failed`, { cause: error });
  if (error) throw error;
}
