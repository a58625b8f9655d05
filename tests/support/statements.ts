// What the learner's repository asks of its database.
import { type Kysely, type KyselyPlugin, type QueryId, sql } from 'kysely';
import type { CourseRepository } from './data.ts';
import { aDatabase, sqlCourses } from './database.ts';
import { CheckFailure } from './failure.ts';

interface Statement {
  sql: string;
  parameters: readonly unknown[];
  rowsRead: number;
}

interface Watched {
  db: Kysely<unknown>;
  courses: CourseRepository;
  /** The statements that the repository runs during `work`. */
  during(work: () => Promise<unknown>): Promise<Statement[]>;
}

function isKysely(db: object): db is Kysely<unknown> {
  return 'withPlugin' in db;
}

/** A new SQLite database, and a repository on it whose statements are recorded. */
export async function aWatchedStore(): Promise<Watched> {
  const db = await aDatabase();
  if (!isKysely(db)) throw new CheckFailure('`openDatabase` must give the Kysely instance.');

  const compiled = new WeakMap<QueryId, Statement>();
  const statements: Statement[] = [];
  const recorder: KyselyPlugin = {
    transformQuery({ node, queryId }) {
      compiled.set(queryId, { ...db.getExecutor().compileQuery(node, queryId), rowsRead: 0 });
      return node;
    },
    // A subquery is transformed too, but only a whole statement has a result.
    async transformResult({ result, queryId }) {
      const statement = compiled.get(queryId);
      if (statement) statements.push({ ...statement, rowsRead: result.rows.length });
      return result;
    },
  };

  async function during(work: () => Promise<unknown>): Promise<Statement[]> {
    statements.length = 0;
    await work();
    return [...statements];
  }
  return { db, courses: await sqlCourses(db.withPlugin(recorder)), during };
}

/** Makes the database refuse every new or changed course, by a constraint that is no unique index. */
export async function refuseWrites(db: Kysely<unknown>): Promise<void> {
  for (const event of ['insert', 'update']) {
    const trigger = `create trigger no_${event} before ${event} on courses begin select raise(abort, 'planted'); end`;
    await sql.raw(trigger).execute(db);
  }
}
