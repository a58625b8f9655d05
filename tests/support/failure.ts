import type { Exchange } from '../../scripts/engine/trace.ts';

/** A failure whose message is ready for the learner to read. */
export class CheckFailure extends Error {
  override name = 'CheckFailure';
}

/** What the running check has come across. The guard clears it before each check, and reports it afterwards. */
export const evidence: {
  /** The request that a failure would be about. */
  exchange?: Exchange;
  /** The cause that the failure's message ends with. */
  cause?: string;
  hung?: boolean;
} = {};

/** Joins the sentences that apply, one a line. */
export function lines(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n');
}

/** A value as it would stand in JSON, cut short if it is long. */
export function show(value: unknown, most = 80): string {
  const text = JSON.stringify(value) ?? String(value);
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
