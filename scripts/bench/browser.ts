import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));

/** The tests, the benchmark and the README's pictures use the machine's own Chromium. */
export const browserPath = process.env.LAB_CHROMIUM || onPath.find(existsSync);

export function launchBrowser(): Promise<Browser> {
  return chromium.launch({ executablePath: browserPath });
}
