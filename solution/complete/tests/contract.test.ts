// One contract for every store. To include PostgreSQL, set TEST_POSTGRES_URL to a database that may be emptied.
import { readdirSync } from 'node:fs';
import { describe, onTestFinished, test } from 'vitest';
import { type CourseRepository, InMemoryCourseRepository } from '../src/courses/repository.ts';
import { SqlCourseRepository } from '../src/courses/sql-repository.ts';
import { openDatabase } from '../src/database/open.ts';
import type { Rules } from './contract/rules.ts';

async function inDatabase(url: string): Promise<CourseRepository> {
  const db = await openDatabase(url);
  onTestFinished(() => db.destroy());
  await db.deleteFrom('courses').execute();
  return new SqlCourseRepository(db);
}

const postgres = process.env.TEST_POSTGRES_URL;
const stores = {
  memory: async () => new InMemoryCourseRepository(),
  SQLite: () => inDatabase(':memory:'),
  PostgreSQL: postgres ? () => inDatabase(postgres) : undefined,
};

const topics = readdirSync(new URL('contract', import.meta.url)).flatMap(
  (file) => /^(.+)\.rules\.ts$/.exec(file)?.[1] ?? [],
);
const parts: { rules: Rules }[] = await Promise.all(topics.map((topic) => import(`./contract/${topic}.rules.ts`)));

for (const [store, open] of Object.entries(stores)) {
  describe(`courses in ${store}`, () => {
    for (const [name, rule] of parts.flatMap(({ rules }) => Object.entries(rules))) {
      test(name, async ({ skip }) => (open ? rule(await open()) : skip('TEST_POSTGRES_URL is not set')));
    }
  });
}
