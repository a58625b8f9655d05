// Looks for credentials where they must never be: in an answer, and in the log.
import type { Response } from './client.ts';
import { eventually } from './eventually.ts';
import { CheckFailure, evidence } from './failure.ts';
import { hex } from './random.ts';
import type { Server } from './server.ts';

/** Each text that must stay secret, after the words that a message uses for it. */
export type Secrets = [name: string, text: string][];

/** A token's other two parts are no secret: anyone could write them. */
export function signatureIn(authorization: string): string {
  return authorization.slice(authorization.lastIndexOf('.') + 1);
}

function nameOfOneIn(text: string, secrets: Secrets): string | undefined {
  return secrets.find(([, secret]) => text.includes(secret))?.[0];
}

export function expectDiscreetAnswer({ status, headers, text, exchange }: Response, secrets: Secrets): void {
  const name = nameOfOneIn(JSON.stringify(headers) + text, secrets);
  if (!name) return;
  evidence.exchange = exchange;
  throw new CheckFailure(`This ${status} shows ${name}. No answer may hold a credential, not even a wrong one.`);
}

/** A line is written after its answer, so this waits for the line of one last request. */
export async function expectDiscreetLog(
  { api, output }: Pick<Server, 'api' | 'output'>,
  secrets: Secrets,
): Promise<void> {
  const last = `/last-${hex(8)}`;
  await api.get(last);
  await eventually(
    () => output().includes(last),
    'This request has no line in the log. Every request needs one, as in task 7.5.',
  );

  evidence.exchange = undefined;
  for (const line of output().split('\n')) {
    const name = nameOfOneIn(line, secrets);
    if (name)
      throw new CheckFailure(
        `The log shows ${name}. Many people can read a log, so write neither headers nor settings to it.\n  | ${line.slice(0, 300)}`,
      );
  }
}
