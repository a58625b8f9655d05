// A PostgreSQL server of one test's own, made with the programs in LAB_POSTGRES_BIN.
import { execFile, execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';
import { freePort } from '../../../../scripts/system/ports.ts';

/** PostgreSQL refuses to run as root. */
function itsUser() {
  const idOf = (flag) => Number(execFileSync('id', [flag, 'postgres']));
  return process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : {};
}

export async function newCluster(folder) {
  const [data, port, user] = [join(folder, 'data'), await freePort(), itsUser()];
  const run = (program, ...args) =>
    promisify(execFile)(join(process.env.LAB_POSTGRES_BIN, program), [...args, '-D', data], { cwd: folder, ...user });
  const options = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=`;

  const cluster = {
    url: `postgres://lab@127.0.0.1:${port}/postgres`,
    start: () => run('pg_ctl', 'start', '-l', join(folder, 'log'), '-o', options),
    /** `immediate` is a crash: the next start has to recover. */
    stop: (mode) => run('pg_ctl', 'stop', '-m', mode),
    /** Stops a server that may have ended by itself. */
    halt: () => cluster.stop('immediate').catch(() => {}),
    startAsStandby() {
      writeFileSync(join(data, 'standby.signal'), '');
      return cluster.start();
    },
    promote: () => run('pg_ctl', 'promote'),
  };
  await run('initdb', '--username=lab', '--auth=trust', '--encoding=UTF8', '--locale=C', '--no-sync');
  onTestFinished(cluster.halt);
  await cluster.start();
  return cluster;
}
