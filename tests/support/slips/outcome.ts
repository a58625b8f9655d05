// What a method of the learner's service gave, when it is not the outcome that was expected.
import { isRecord } from '../failure.ts';

export function describeOutcome(given: unknown): string | undefined {
  if (given === undefined) return 'It returned nothing.';
  if (!isRecord(given)) return `It returned \`${String(given)}\`, which is not an outcome.`;
  if ('threw' in given) return `It threw instead: ${String(given.threw).replace(/\.?$/, '.')}`;
  if ('status' in given && 'headers' in given)
    return 'It returned an HTTP result, as `ok` and `problem` make. A service uses `succeeded` and `failed`.';
  if (!('ok' in given)) return 'It returned a plain value, with no `succeeded(…)` around it.';
  if (given.value instanceof Promise) return 'The `value` that it gave is a promise, so an `await` is missing.';
  if (isRecord(given.value) && 'ok' in given.value) return 'The `value` that it gave is itself an outcome.';
  return given.ok ? undefined : `It gave a failure of the kind '${String(given.kind)}'.`;
}
