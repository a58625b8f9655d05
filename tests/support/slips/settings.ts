// Tells why a setting has the wrong value, from what the supplied functions of src/config/ were given.
import { basename, resolve } from 'node:path';
import { messageOf } from '../../../scripts/system/errors.ts';
import { isRecord, lines, show } from '../failure.ts';
import { load } from '../load.ts';
import { spyOnExport } from '../spies.ts';
import { describeThrown } from '../thrown.ts';

/** What turns the text of a variable or a flag into each type. */
const READERS: Record<string, string> = {
  number: '`numeric(…)`, from src/config/values.ts, turns it into a number',
  array: '`listOf(…)`, from src/config/values.ts, turns it into a list',
  boolean: '`z.stringbool()` turns it into a boolean',
  date: '`instantSchema` turns it into a `Date`',
};

/** A `StartUpError` is thrown on purpose, so its message tells more than its line. `given` tells what a setting was given. */
export function describeRefusal(error: unknown, given?: (name: string) => unknown): string {
  if (!(error instanceof Error) || error.name !== 'StartUpError') return describeThrown('`loadSettings` threw', error);
  const message = messageOf(error);
  const [, name = '', wanted = ''] = /([\w.]+): .*expected (\w+), received string/.exec(message) ?? [];
  const text = given?.(name);
  const reader = typeof text === 'string' && text !== '' && READERS[wanted];
  return lines(
    `\`loadSettings\` refused the settings:\n${message.replace(/^/gm, '  | ')}`,
    reader && `The schema got text, which is what a variable or a flag always gives. ${reader}.`,
  );
}

export async function describeUnknown(name: string): Promise<string | undefined> {
  const known = await load<string[]>('src/config/parse.ts', 'settingNames');
  if (known.includes(name)) return undefined;
  const [section = '', key = ''] = name.toLowerCase().split('.');
  const near = known.filter((each) => each.toLowerCase().startsWith(section) || each.toLowerCase().endsWith(`.${key}`));
  const others = near.length > 0 ? ` It has \`${near.join('`, `')}\`.` : '';
  return `The schema in src/config/settings.ts has no setting \`${name}\`.${others}`;
}

export interface Loading {
  /** The paths that `readSettingsFile` was given. */
  paths: string[];
  /** What `parseSettings` was given last. */
  merged?: unknown;
  result?: unknown;
}

/** Watches one call of `loadSettings`. The spies stay until the check ends, so this is for a check that has failed. */
export async function watchLoading(loadSettings: () => Promise<unknown>): Promise<Loading> {
  const loading: Loading = { paths: [] };
  await spyOnExport<(path: string) => unknown>('src/config/file.ts', 'readSettingsFile', {
    apply(read, _self, [path]) {
      loading.paths.push(String(path));
      return read(path);
    },
  });
  await spyOnExport<(layer: unknown) => unknown>('src/config/parse.ts', 'parseSettings', {
    apply(parse, _self, [layer]) {
      loading.merged = layer;
      return parse(layer);
    },
  });
  loading.result = await loadSettings().catch(() => null);
  return loading;
}

export function describeUnread(file: string, folder: string, { paths }: Loading): string | undefined {
  if (paths.length === 0) return '`loadSettings` did not call `readSettingsFile`.';
  if (paths.some((path) => resolve(path) === resolve(folder, file))) return undefined;
  const elsewhere = paths.find((path) => basename(path) === file);
  if (elsewhere) return `\`readSettingsFile\` was given ${show(elsewhere, 200)}, which is not in \`folder\`.`;
  return `\`loadSettings\` never read ${file}. It read ${paths.map((path) => basename(path)).join(' and ')}.`;
}

/** `given` has the value from each layer that sets this setting, by the words for that layer. */
export function describeMerge(
  name: string,
  expected: unknown,
  given: [layer: string, value: unknown][],
  { merged, result }: Loading,
): string | undefined {
  if (result === undefined) return '`loadSettings` gave `undefined`. It must return the settings.';
  if (!isRecord(merged)) return '`loadSettings` did not give `parseSettings` an object with the merged layers.';
  const value = merged[name];
  const layerWith = (wanted: unknown) => given.find(([, each]) => String(each) === String(wanted))?.[0];
  const [right, taken] = [layerWith(expected), layerWith(value)];
  const lead = `For \`${name}\`, \`parseSettings\` was given ${show(value)}`;

  if (!right) return undefined;
  // The environment chooses among the layers, and is not one of the settings in them.
  if (name === 'environment') return undefined;
  if (!(name in merged))
    return `The value from ${right} did not reach \`parseSettings\` under the key \`${name}\`. The keys were ${show(Object.keys(merged), 200)}.`;
  if (value === undefined)
    return `${lead}. A layer must leave out what it does not set, since \`undefined\` overrides too.`;
  if (value === '') return `${lead}, from ${taken ?? 'an empty variable'}.`;
  if (taken !== right) return taken ? `${lead}, which is the value from ${taken}.` : `${lead}.`;
  if (!isRecord(result) || !isRecord(result[name.split('.')[0] ?? '']))
    return `The result must have the sections that \`parseSettings\` gives. It is ${show(result)}.`;
  const coerced = value === 'false' && '`z.coerce.boolean()` takes any text that is not empty for true.';
  return lines(`${lead}, which is right. The schema, or the code after it, made the wrong value of that.`, coerced);
}
