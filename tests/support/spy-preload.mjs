// Loaded into the learner's real service before src/server.ts. spy.ts has the checks' side.
import { existsSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { isMainThread } from 'node:worker_threads';
import { DESTROYED, FAULT } from './spy-marks.ts';

/**
 * One export of a file in src/, if the service has got that far. The service itself reports a file that does not load.
 * @param {string} path
 * @param {string} name
 */
async function exportOf(path, name) {
  const url = new URL(path, pathToFileURL(process.argv[1] ?? ''));
  return existsSync(url) ? (await import(url.href).catch(() => ({})))[name] : undefined;
}

if (isMainThread) {
  const repositories = [
    await exportOf('courses/repository.ts', 'InMemoryCourseRepository'),
    await exportOf('courses/sql-repository.ts', 'SqlCourseRepository'),
  ];
  for (const { prototype } of repositories.filter((Repository) => Repository?.prototype.find)) {
    prototype.find = new Proxy(prototype.find, {
      apply: (find, self, args) =>
        args[0] === FAULT.id ? Promise.reject(new Error(FAULT.message)) : Reflect.apply(find, self, args),
    });
  }

  const openSqlite = await exportOf('database/sqlite.ts', 'openSqlite');
  if (openSqlite) {
    const prototype = Object.getPrototypeOf(openSqlite(':memory:'));
    prototype.destroy = new Proxy(prototype.destroy, {
      apply(destroy, self, args) {
        writeFileSync(DESTROYED, '');
        return Reflect.apply(destroy, self, args);
      },
    });
  }
}
