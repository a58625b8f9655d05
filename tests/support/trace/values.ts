import { inspect } from 'node:util';
import { MOST_BODY_CHARACTERS } from '../../../scripts/engine/trace.ts';

/** Vitest rewrites each use of an import, and V8 quotes the rewritten code in its messages. */
export function withSourceNames(message: string): string {
  return message.replace(/\(0\s*,\s*__vite_ssr_import_\d+__\.(\w+)\)|__vite_ssr_import_\d+__\.(\w+)/g, '$1$2');
}

function textOf(value: unknown): string {
  if (value instanceof Error) return `${value.constructor.name}: ${withSourceNames(value.message)}`;
  if (value instanceof Promise) return 'a promise';
  if (typeof value === 'function') return 'a function';
  if (Buffer.isBuffer(value)) return `${value.length} bytes`;
  if (typeof value === 'object' && value !== null && Symbol.asyncIterator in value) return 'a stream of values';
  if (typeof value === 'number' || value === undefined) return String(value);
  return (
    JSON.stringify(value, function (this: Record<string, unknown>, key, item) {
      const own = this[key];
      const isLost = own instanceof Promise || Buffer.isBuffer(own) || Number.isNaN(own);
      return isLost ? `(${textOf(own)})` : item;
    }) ?? inspect(value)
  );
}

/** Any value from the learner's code as text: JSON where it can be, and words where JSON would hide what it is. */
export function describeValue(value: unknown, most = MOST_BODY_CHARACTERS): string {
  let text: string;
  try {
    text = textOf(value);
  } catch {
    text = inspect(value, { depth: 0, breakLength: Number.POSITIVE_INFINITY, customInspect: false });
  }
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}
