// PostgreSQL as WebAssembly, on a port. It has a process of its own, since it takes more memory than a check may.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';
import { rename } from '../../scripts/launch/disk.cjs';

const [port, cache = ''] = process.argv.slice(2);

// Making an empty database takes most of the time, so the first one is kept.
const loadDataDir = existsSync(cache) ? new Blob([readFileSync(cache)]) : undefined;
const db = await PGlite.create({ loadDataDir });
if (!loadDataDir) {
  mkdirSync(dirname(cache), { recursive: true });
  writeFileSync(`${cache}.${process.pid}`, Buffer.from(await (await db.dumpDataDir('none')).arrayBuffer()));
  rename(`${cache}.${process.pid}`, cache);
}

await new PGLiteSocketServer({ db, host: '127.0.0.1', port: Number(port), maxConnections: 100 }).start();
