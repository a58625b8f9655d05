// Tests that need something which a learner's machine may not have. A full run fails without it; any other says what it skipped.
import axe from 'axe-core';
import { onTestFinished, test } from 'vitest';
import { browserPath, launchBrowser } from '../../../scripts/bench/browser.ts';
import { databaseOn } from '../../support/postgres.ts';

function needing(isThere, lack) {
  return (name, body) =>
    test(name, ({ skip }) => {
      if (!isThere && process.env.LAB_FULL_TESTS) throw new Error(`LAB_FULL_TESTS is set, but ${lack}.`);
      return isThere ? body() : skip(lack);
    });
}

export const postgresTest = needing(process.env.LAB_POSTGRES_URL, 'LAB_POSTGRES_URL names no PostgreSQL server');
/** For a test that starts and stops a server of its own. */
export const clusterTest = needing(
  process.env.LAB_POSTGRES_BIN,
  "LAB_POSTGRES_BIN names no folder with PostgreSQL's programs",
);
export const browserTest = needing(browserPath, 'there is no Chromium on the PATH, or in LAB_CHROMIUM');

/** The URL of a new, empty database. */
export async function newPostgres() {
  const { url, close } = await databaseOn(process.env.LAB_POSTGRES_URL);
  onTestFinished(close);
  return url;
}

/** A page, and whatever goes wrong in it: errors, refusals by its policy, and requests that would leave this machine. */
export async function newPage(options = {}) {
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage(options);
  page.setDefaultTimeout(60_000);
  const troubles = [];
  page.on('pageerror', (error) => troubles.push(String(error)));
  page.on('console', (message) => /Content Security Policy/i.test(message.text()) && troubles.push(message.text()));
  await page.route(
    ({ hostname }) => !['127.0.0.1', 'localhost', ''].includes(hostname),
    (route) => {
      troubles.push(route.request().url());
      return route.abort();
    },
  );
  return { page, troubles };
}

/** What axe-core finds that is serious or worse, in light and in dark. */
export async function violationsIn(page) {
  await page.evaluate(axe.source);
  const found = [];
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    const { violations, passes } = await page.evaluate('axe.run()');
    if (passes.length === 0) throw new Error('axe-core checked nothing.');
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    found.push(
      ...serious.map(
        ({ id, nodes }) => `${colorScheme} ${id}: ${nodes[0].html.slice(0, 200)} ${nodes[0].failureSummary}`,
      ),
    );
  }
  return found;
}
