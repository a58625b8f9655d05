// Notes the calls of a repository's methods, and the SQL that they run.
import { messageOf } from '../../../scripts/system/errors.ts';
import { isUnhooked } from './layers.ts';
import { type CallNote, position, record } from './record.ts';
import { here } from './sites.ts';

const proxies = new WeakSet<object>();

function settle(call: CallNote, state: CallNote['state'], value: unknown): void {
  // The caller may sort a list in place.
  Object.assign(call, { state, result: Array.isArray(value) ? [...value] : value });
}

/** A promise that ends as the given one does, so that a rejection which nothing handles is still reported. */
function noted(call: CallNote, promise: Promise<unknown>): Promise<unknown> {
  const same = promise.then(
    (value) => {
      settle(call, 'returned', value);
      return value;
    },
    (error) => {
      settle(call, 'threw', error);
      throw error;
    },
  );
  call.isUnawaited = true;
  // `await`, `then` and `Promise.all` all begin by reading a promise's constructor.
  return Object.defineProperty(same, 'constructor', {
    get() {
      call.isUnawaited = false;
      return Promise;
    },
  });
}

function noteCall(name: string, args: unknown[], work: () => unknown): unknown {
  const where = position.getStore();
  // One repository may stand in front of another.
  if (where?.call) return work();
  const call: CallNote = { name, args, site: here(), state: 'unfinished', sql: [] };
  if (where?.visit) where.visit.calls.push(call);
  else record(call);
  try {
    const value = position.run({ ...where, call }, work);
    if (value instanceof Promise) return noted(call, value);
    settle(call, 'returned', value);
    return value;
  } catch (error) {
    settle(call, 'threw', error);
    throw error;
  }
}

export function isWatched(repository: object): boolean {
  return proxies.has(repository);
}

/** The same repository, with its calls noted under a name such as `courses`. */
export function watched<Repository extends object>(name: string, repository: Repository): Repository {
  if (isWatched(repository)) return repository;
  const proxy = new Proxy(repository, {
    get(target, key) {
      const member = Reflect.get(target, key);
      if (typeof member !== 'function' || typeof key !== 'string' || key in Object.prototype) return member;
      return function (this: unknown, ...args: unknown[]) {
        return noteCall(`${name}.${key}`, args, () => member.apply(this === proxy ? target : this, args));
      };
    },
  });
  proxies.add(proxy);
  return proxy;
}

/** For the repositories that an app makes by itself: the calls of each class named `…Repository` in a module are noted. */
export function watchClassesIn(module: Record<string, unknown>, name: string): void {
  for (const [exported, value] of Object.entries(module)) {
    const prototype = exported.endsWith('Repository') && typeof value === 'function' && value.prototype;
    if (!prototype || !isUnhooked(prototype)) continue;
    for (const [key, { value: method }] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (key === 'constructor' || typeof method !== 'function') continue;
      const noting = new Proxy(method, {
        apply: (target, self, args) => noteCall(`${name}.${key}`, args, () => Reflect.apply(target, self, args)),
      });
      Reflect.set(prototype, key, noting);
    }
  }
}

interface Executor {
  executeQuery(
    query: { sql: string; parameters: readonly unknown[] },
    ...rest: unknown[]
  ): Promise<{ rows: unknown[]; numAffectedRows?: bigint }>;
}

/** Makes the copy of Kysely that this database comes from note each statement that a repository runs. */
export function watchSql(db: object): void {
  let owner: Executor | undefined = Reflect.get(db, 'getExecutor')?.call(db);
  while (owner && !Object.hasOwn(owner, 'executeQuery')) owner = Object.getPrototypeOf(owner);
  if (!owner || !isUnhooked(owner)) return;

  const { executeQuery } = owner;
  owner.executeQuery = async function (query, ...rest) {
    const statement: CallNote['sql'][number] = { sql: query.sql, parameters: query.parameters };
    position.getStore()?.call?.sql.push(statement);
    try {
      const result = await executeQuery.call(this, query, ...rest);
      const count = result.rows.length || Number(result.numAffectedRows ?? 0);
      statement.outcome = count === 1 ? '1 row' : `${count} rows`;
      return result;
    } catch (error) {
      statement.outcome = messageOf(error);
      throw error;
    }
  };
}
