// The interface of a checkout, as lists of facts. The same code records a release and looks at today's lab.
import { join } from 'node:path';
import { statusIn } from '../support/checkout.ts';
import { tempFolder } from '../support/lab.ts';
import { commandFacts } from './commands.ts';
import { exportFacts } from './exports.ts';
import { pageFacts } from './page.ts';
import { checkRunFacts, quickRunFacts, slowRunFacts } from './runs.ts';
import { serviceFacts } from './service.ts';

async function taskIds(home) {
  const { tasks } = await statusIn(home, join(tempFolder(), 'workspace'));
  return tasks.map(({ id }) => id);
}

/** Each list is kept as NAME.txt in the folder of a release. */
export const lists = [
  { name: 'commands', observe: commandFacts },
  { name: 'tasks', observe: taskIds },
  { name: 'quick-runs', observe: quickRunFacts },
  { name: 'check-runs', observe: checkRunFacts, isSlow: true },
  { name: 'slow-runs', observe: slowRunFacts, isSlow: true },
  { name: 'page', observe: pageFacts, isSlow: true },
  { name: 'service', observe: serviceFacts },
  { name: 'exports', observe: exportFacts },
];
