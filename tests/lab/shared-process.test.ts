// Tasks of one run follow each other in one process. Each must still get the verdict that it gets alone.
import { describe, expect, test } from 'vitest';
import { onlyInFullRun } from './support/install.ts';
import { check, workspaceAfter } from './support/lab.ts';

const onLoad = (code) => [{ find: 'export interface', replace: `${code}\nexport interface` }];
const printed = ({ json }) => json.tasks.map(({ checks }) => checks[0].output);

describe('the tasks of one run', () => {
  onlyInFullRun();

  test('share a process, and each loads the modules anew', async () => {
    const workspace = workspaceAfter('2.2', onLoad('console.log(process.pid);'));

    const result = await check('1.1 2.1 2.2', { workspace });

    expect(result.code).toBe(0);
    expect(printed(result)).toEqual(Array(3).fill(expect.stringMatching(/^\d+$/)));
    expect(new Set(printed(result)).size).toBe(1);
  });

  test.each(['globalThis', 'process.env'])('do not see what another left in %s', async (place) => {
    const workspace = workspaceAfter('2.2', onLoad(`console.log(${place}.seen ?? 'fresh'); ${place}.seen = 'used';`));

    expect(printed(await check('1.1 2.1 2.2', { workspace }))).toEqual(['fresh', 'fresh', 'fresh']);
  });

  test('are not blamed for a timer that another left running', async () => {
    // The timer of the first load goes off as soon as there has been a second.
    const code = `const loads = (Math as any).loads = ((Math as any).loads ?? 0) + 1;
      setInterval(() => { if ((Math as any).loads > loads) throw new Error('Late'); }, 1);`;

    const { json } = await check('1.1 2.1', { workspace: workspaceAfter('2.2', onLoad(code)) });

    expect(json.tasks.map(({ status }) => status)).toEqual(['passed', 'passed']);
  });
});
