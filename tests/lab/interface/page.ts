// The addresses of the lab's page that someone can keep as a bookmark, or put into a handout.
import { join } from 'node:path';
import { freePort } from '../../../scripts/system/ports.ts';
import { startServing } from '../support/checkout.ts';
import { tempFolder } from '../support/lab.ts';

export async function pageFacts(home) {
  const args = ['web', '--service-port', String(await freePort())];
  const { origin } = await startServing(home, args, { workspace: join(tempFolder(), 'workspace') });
  const facts = [];
  for (const path of ['/', '/steps/2', '/tasks/2.2']) {
    const { status, headers } = await fetch(origin + path);
    facts.push(`GET ${path}: leads to ${status} as ${headers.get('content-type')?.split(';')[0]}`);
  }
  return facts;
}
