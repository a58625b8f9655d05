// Takes the README's pictures from the real pages: npx tsx scripts/bench/page-pictures.ts

import { mkdtempSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { readCourse } from '../course/read.ts';
import { discard } from '../launch/disk.cjs';
import { launchBrowser } from './browser.ts';
import { layMistake } from './mistake.ts';
import { serving, startBoard } from './workshop.ts';

const root = join(__dirname, '..', '..');
const picture = (name: string) => ({ path: join(root, 'docs', 'images', `${name}.png`) });

const PLACES = [
  { current: '2.3', check: 'lists both endpoints in the OpenAPI document, tagged Courses', people: 2 },
  { current: '3.1', check: 'trims the title before it measures it', people: 5 },
  { current: '3.2', check: 'refuses a request with no body in the same way', people: 9 },
  { current: '3.3', people: 4 },
  { current: '4.1', people: 3 },
  { current: '4.2', check: 'answers 404 as a problem for an unknown id, and creates nothing', people: 1 },
];

async function pictureOfLab(page: Page, folder: string): Promise<void> {
  await layMistake(readCourse(root), folder);
  const web = await serving(root, folder, ['web']);
  try {
    await page.goto(web.origin);
    await page.getByText('Expected status 404').waitFor();
    await page.screenshot(picture('web'));
  } finally {
    await web.stop();
  }
}

async function pictureOfBoard(page: Page, folder: string): Promise<void> {
  const { board, aLearner, stop } = await startBoard(root, folder, 4400);
  try {
    const seats = PLACES.flatMap((place) => Array.from({ length: place.people }, () => place));
    for (const [index, { current, check }] of seats.entries()) {
      const forMs = ((index * 7) % 13) * 60_000;
      const report = await aLearner(`Seat ${((index * 11) % seats.length) + 1}`);
      const tasks = { [current]: { status: 'failed', hints: index % 3 } } as const;
      await report({
        current,
        tasks,
        failing: check && index % 4 !== 3 ? { check, forMs } : undefined,
        hand: index % 9 === 1 ? { id: 1, forMs: forMs / 3 } : undefined,
      });
    }
    await page.goto(board);
    await page.screenshot({ ...picture('board'), fullPage: true });
  } finally {
    await stop();
  }
}

async function main(): Promise<void> {
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'lab-picture-')));
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage({ viewport: { width: 1360, height: 800 } });
    await pictureOfLab(page, folder);
    await pictureOfBoard(page, folder);
  } finally {
    await browser.close();
    discard(folder);
  }
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
