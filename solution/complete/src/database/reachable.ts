import { sql } from 'kysely';
import type { Logger } from 'pino';
import type { Database } from './schema.ts';

/** A probe's answer gives no reason, since anyone can ask for it. With a logger, the reason is in the log. */
export async function isReachable(db: Database, logger?: Logger): Promise<boolean> {
  try {
    await sql`select 1`.execute(db);
    return true;
  } catch (err) {
    logger?.error({ err }, 'Not ready, because the database cannot be reached');
    return false;
  }
}
