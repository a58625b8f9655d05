import type { ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import autocannon from 'autocannon';
import { toColumns } from '../../solution/complete/src/courses/rows.ts';
import { openDatabase } from '../../solution/complete/src/database/open.ts';
import { freePort, isListening } from '../system/ports.ts';
import { exitOf, hasEnded } from '../system/processes.ts';
import { labPackage, withScratchCopy } from '../workspace/modules.ts';
import { type Bench, canMeasureMemory, launch, processTree, type Row, sideBySide, timeMs } from './measure.ts';

const SECONDS = 4;
const ROUNDS = 5;
const BARE = join(__dirname, 'bare-express.mjs');

/** Gives the id of one of the courses. */
async function fill(file: string, count: number): Promise<string> {
  const db = await openDatabase(file);
  const now = new Date().toISOString();
  const rows = Array.from({ length: count }, (_row, index) => {
    const request = {
      title: `Course ${randomUUID()}`,
      description: randomUUID().repeat(8),
      level: 'beginner',
      durationMinutes: 1 + (index % 600),
    } as const;
    return {
      ...toColumns(request),
      id: randomUUID(),
      slug: `course-${index}`,
      status: 'draft',
      created_at: now,
      updated_at: now,
      internal_notes: '',
    } as const;
  });
  for (let start = 0; start < count; start += 500)
    await db
      .insertInto('courses')
      .values(rows.slice(start, start + 500))
      .execute();
  await db.destroy();
  return rows[0]?.id ?? '';
}

/** Requests a second. A refusal would be fast, so none may count. */
async function throughput(url: string, connections: number): Promise<number> {
  const { requests, duration, non2xx, errors } = await autocannon({ url, connections, duration: SECONDS });
  if (non2xx + errors > 0) throw new Error(`${url} failed ${non2xx + errors} times.`);
  return requests.total / duration;
}

async function measure(folder: string, root: string): Promise<Row[]> {
  await timeMs(() =>
    launch([process.execPath, join(labPackage(root, 'typescript'), 'bin/tsc'), '-p', 'tsconfig.build.json'], folder),
  );
  const id = await fill(join(folder, 'small.db'), 10_000);
  await fill(join(folder, 'large.db'), 100_000);

  const running: ChildProcess[] = [];
  async function start(database: string, program = ['dist/server.js']) {
    const port = await freePort();
    const env = {
      PORT: String(port),
      CATALOG__DATABASE__URL: database,
      CATALOG__JWT__SECRET: randomUUID(),
      CATALOG__RATELIMIT__LIMIT: '1000000000',
    };
    const child = launch([process.execPath, ...program], folder, env);
    running.push(child);
    while (!(await isListening(port))) {
      if (hasEnded(child)) throw new Error(`${program[0]} did not start.`);
      await setTimeout(50);
    }
    return { child, origin: `http://127.0.0.1:${port}` };
  }

  /** Each export has a new process, whose peak is then its own. */
  async function exportMb(database: string, file: string): Promise<number> {
    const { child, origin } = await start(database);
    const response = await fetch(`${origin}/api/exports/${file}`);
    if (!response.ok) throw new Error(`The export answered ${response.status}.`);
    await response.arrayBuffer();
    const peak = processTree(child.pid)[0]?.peak ?? Number.NaN;
    child.kill('SIGKILL');
    return peak;
  }

  try {
    const [small, large, bare] = [
      await start('small.db'),
      await start('large.db'),
      await start('small.db', [BARE, 'dist/hosting/http-server.js']),
    ];
    const [ours = 0, baseline = 0] = await sideBySide(
      ROUNDS,
      ...[small, bare].map(
        ({ origin }) =>
          () =>
            throughput(`${origin}/api/courses/${id}`, 10),
      ),
    );
    const [many = 0, few = 0] = await sideBySide(
      ROUNDS,
      ...[large, small].map(
        ({ origin }) =>
          async () =>
            1000 / (await throughput(`${origin}/api/courses`, 1)),
      ),
    );
    const rows: Row[] = [
      {
        name: 'Reading one course, against bare Express',
        detail: `${ours.toFixed(0)} against ${baseline.toFixed(0)} a second`,
        value: ours / baseline,
        unit: '×',
        least: 0.5,
      },
      {
        name: 'The first page at 100,000 courses, against 10,000',
        detail: `${many.toFixed(2)} ms against ${few.toFixed(2)} ms`,
        value: many / few,
        unit: '×',
        most: 3,
      },
    ];
    for (const file of canMeasureMemory ? ['courses.csv', 'courses.zip'] : []) {
      const [more = 0, less = 0] = await sideBySide(
        3,
        () => exportMb('large.db', file),
        () => exportMb('small.db', file),
      );
      rows.push({
        name: `Memory for ${file} at 100,000, against 10,000`,
        detail: `${more.toFixed(0)} MB against ${less.toFixed(0)} MB`,
        value: more / less,
        unit: '×',
        most: 1.5,
      });
    }
    return rows;
  } finally {
    for (const child of running) child.kill('SIGKILL');
    await Promise.all(running.map(exitOf));
  }
}

/** solution/complete, compiled, in production, with its log on. */
export async function* finishedService({ course, series }: Bench): AsyncGenerator<Row> {
  yield* await withScratchCopy(course.root, series.after(course.tasks.at(-1)), (folder) =>
    measure(folder, course.root),
  );
}
