import { LabError } from '../system/errors.ts';

const LARGEST_SEED = 2 ** 32 - 1;

/** Five digits, so that it can be read out and typed again. */
export function randomSeed(): number {
  return 10_000 + Math.floor(Math.random() * 90_000);
}

export function parseSeed(text: string | undefined): number {
  if (text === undefined) return randomSeed();
  if (/^\d+$/.test(text) && Number(text) <= LARGEST_SEED) return Number(text);
  throw new LabError(`"${text}" is not a seed. Give a whole number from 0 to ${LARGEST_SEED}.`);
}
