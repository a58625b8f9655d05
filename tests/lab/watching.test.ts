import { existsSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { onlyInFullRun } from './support/install.ts';
import { series, task, tempFolder, write } from './support/lab.ts';
import { lacksTerminal, startLoop } from './support/terminal.ts';

const APP = 'src/app.ts';

/** A service whose wrong answer shows in the verdict, and so tells which save was checked. */
const answering = (status) => series.after(task('1.1')).get(APP).replace("'ok'", status);

const watchThat = (body) => `
  require('node:fs').watch = () => { ${body} };
  require('node:module').syncBuiltinESMExports();`;
const NO_EVENTS = "return Object.assign(new (require('node:events'))(), { close() {}, ref() {}, unref() {} });";

async function saveAndSee({ save, shows }, word) {
  save(APP, answering(`'${word}'`));
  return shows(`"status": "${word}"`);
}

describe.skipIf(lacksTerminal)('watching', () => {
  onlyInFullRun();

  test('goes on when an editor saves by renaming a new file over the old', async () => {
    const { shows, save, workspace } = startLoop();
    await shows('(run 1)');

    // Had events stopped at the first save, the next two would have been found late, and polling would be on.
    for (const word of ['first', 'second', 'third']) {
      save(`${APP}.tmp`, answering(`'${word}'`));
      renameSync(join(workspace, `${APP}.tmp`), join(workspace, APP));
      expect(await shows(`"status": "${word}"`)).not.toContain('polling');
    }
  });

  test('polls when the system has no file watchers left', async () => {
    const loop = startLoop({
      preload: watchThat("throw Object.assign(new Error('No watchers'), { code: 'ENOSPC', syscall: 'watch' });"),
    });
    await loop.shows('(run 1)', 'polling');

    expect(await saveAndSee(loop, 'first')).toContain('polling');
  });

  test('misses no save when file events never arrive, and turns to polling', async () => {
    const loop = startLoop({ preload: watchThat(NO_EVENTS) });
    expect(await loop.shows('(run 1)')).not.toContain('polling');

    for (const word of ['first', 'second', 'third']) await saveAndSee(loop, word);

    await loop.shows('polling');
  });

  test('asks for no file events with --poll', async () => {
    const asked = join(tempFolder(), 'asked');
    const preload = watchThat(`require('node:fs').writeFileSync(${JSON.stringify(asked)}, ''); ${NO_EVENTS}`);
    const loop = startLoop({ args: ['--poll'], preload });
    await loop.shows('(run 1)', 'polling');

    await saveAndSee(loop, 'first');

    expect(existsSync(asked)).toBe(false);
  });

  test('reruns on Enter, although it has seen no change', async () => {
    const { shows, press, save } = startLoop();
    const unwatched = join(tempFolder(), 'status.txt');
    await shows('(run 1)');
    await press('Enter', '(run 2)', 'No route answers');

    write(unwatched, 'first');
    const status = `readFileSync(${JSON.stringify(unwatched)}, 'utf8')`;
    save(APP, `import { readFileSync } from 'node:fs';\n${answering(status)}`);
    await shows('"status": "first"');
    write(unwatched, 'ok');

    expect(await press('Enter', '✓ passes')).toContain('2 of 2 checks pass');
  });
});
