import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Browser } from 'playwright-core';
import type { Report } from '../class/protocol.ts';
import { withScratchCopy } from '../workspace/modules.ts';
import { browserPath, launchBrowser } from './browser.ts';
import { FILE, PAUSE_MS, watchLoop, withTaskInProgress } from './loop.ts';
import { type Bench, type Row, ratioRow, sideBySide } from './measure.ts';
import { hasTmux } from './tmux.ts';
import { serving, startBoard } from './workshop.ts';

const LEARNERS = 300;
const REPORTS = 12;
const EVERY_MS = 2000;

/** A script for the page: notes, in `seen`, when each of the keys that `keysNow` gives was first in the document. */
const noting = (keysNow: string) => `window.seen = {};
new MutationObserver(() => { for (const key of ${keysNow}) seen[key] ??= Date.now(); }).observe(document.body, { childList: true, subtree: true });`;

function saveToPage(bench: Bench, browser: Browser): Promise<Row> {
  const { root } = bench.course;
  return withTaskInProgress(bench, (inPage, code) =>
    withTaskInProgress(bench, async (inTerminal) => {
      const loop = watchLoop(root, inTerminal, code);
      const web = await serving(root, root, ['web', '--workspace', inPage]);
      const page = await browser.newPage();
      try {
        await page.goto(web.origin);
        await Promise.all([loop.terminal.until('(run 1)'), page.waitForSelector('[data-run="1"]')]);
        await page.evaluate(noting("[document.querySelector('[data-run]')?.dataset.run]"));
        let run = 1;
        // The page's service restarts after each verdict, which must not fall into the terminal's turn.
        const pauseMs = PAUSE_MS * 1.5;

        async function save(): Promise<number> {
          await setTimeout(pauseMs);
          const began = Date.now();
          writeFileSync(join(inPage, FILE), `${code}// Save ${++run}\n`);
          await setTimeout(1000);
          await page.waitForSelector(`[data-run="${run}"]`);
          return (await page.evaluate<number>(`seen[${run}]`)) - began;
        }
        const [ours, terminal] = await sideBySide(9, save, () => loop.save(pauseMs));
        return ratioRow('Save to verdict in the page, against the terminal', ours, terminal, 1.25);
      } finally {
        loop.terminal.close();
        await Promise.all([page.close(), web.stop()]);
      }
    }),
  );
}

/** Each report moves its learner on by one task, so each can be seen in the page. */
async function fullClass({ course }: Bench, browser: Browser, folder: string): Promise<Row[]> {
  const { board, aLearner, stop } = await startBoard(course.root, folder);
  try {
    const learners = await Promise.all(Array.from({ length: LEARNERS }, (_each, index) => aLearner(`Seat ${index}`)));
    const page = await browser.newPage();
    await page.goto(board);
    await page.evaluate(
      noting(
        "[...document.querySelectorAll('[data-learner]')].map((chip) => chip.textContent + ' ' + chip.closest('tr').dataset.task)",
      ),
    );

    const tasks: Report['tasks'] = Object.fromEntries(
      course.tasks.map(({ id }) => [id, { status: 'passed', hints: 1 }]),
    );
    const began = Date.now();
    const sending = learners.flatMap((report, index) =>
      course.tasks.slice(0, REPORTS).map(async ({ id }, round) => {
        await setTimeout(began + (round + index / LEARNERS) * EVERY_MS - Date.now());
        const sentAt = Date.now();
        const response = await report({
          current: id,
          tasks,
          failing: { check: `check ${index % 7}`, forMs: index * 1000 },
        }).catch(() => undefined);
        return { key: `Seat ${index} ${id}`, sentAt, isTaken: response?.status === 200 };
      }),
    );
    const sent = await Promise.all(sending);
    await setTimeout(EVERY_MS);

    const seen = await page.evaluate<Record<string, number>>('seen');
    const delays = sent.flatMap(({ key, sentAt, isTaken }) => (isTaken && seen[key] ? seen[key] - sentAt : []));
    return [
      {
        name: `Reports lost, with ${LEARNERS} learners every 2 s`,
        detail: `of ${sent.length}`,
        value: sent.length - delays.length,
        unit: '',
        most: 0,
      },
      {
        name: 'The slowest of them, until the board shows it',
        detail: 'in Chromium',
        value: Math.max(...delays) / 1000,
        unit: ' s',
        most: 1,
      },
    ];
  } finally {
    await stop();
  }
}

export async function* pageSpeed(bench: Bench): AsyncGenerator<Row> {
  if (!browserPath || !hasTmux) return console.log('- The pages were not measured: that needs Chromium and tmux.');
  const browser = await launchBrowser();
  try {
    yield await saveToPage(bench, browser);
    yield* await withScratchCopy(bench.course.root, new Map(), (folder) => fullClass(bench, browser, folder));
  } finally {
    await browser.close();
  }
}
