// The learner's `loadSettings`, called in this process.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { CheckFailure, isRecord, lines } from './failure.ts';
import { load } from './load.ts';
import { aFolder, laterVariables } from './server.ts';
import { inWorkspace } from './settings.ts';
import { expectSettingsFilesInPlace } from './settings-files.ts';
import { describeMerge, describeRefusal, describeUnknown, describeUnread, watchLoading } from './slips/settings.ts';

type Settings = Record<string, unknown>;

interface Sources {
  /** A file is given as its bytes, or as the value that it holds. */
  files?: Record<string, object>;
  /** NODE_ENV is `development`, unless it is given here. */
  env?: Record<string, string | undefined>;
  args?: string[];
  /** In place of a new folder with `files`. */
  folder?: string;
}

function loader(): Promise<(sources: Sources) => Settings | Promise<Settings>> {
  return load('src/config/load.ts', 'loadSettings', 'It takes `{ folder, env, args }`.');
}

/** What `loadSettings` makes of these sources. */
export async function settingsFrom({ files = {}, env, args = [], folder = aFolder() }: Sources): Promise<Settings> {
  const loadSettings = await loader();
  for (const [name, content] of Object.entries(files))
    writeFileSync(join(folder, name), Buffer.isBuffer(content) ? content : JSON.stringify(content));
  return loadSettings({ folder, env: { NODE_ENV: 'development', ...(await laterVariables()), ...env }, args });
}

/** What `loadSettings` throws for these sources, if anything. */
export async function refusalOf(sources: Sources): Promise<unknown> {
  await loader();
  return settingsFrom(sources).then(
    () => undefined,
    (error: unknown) => error,
  );
}

export function valueIn(settings: unknown, name: string): unknown {
  return name.split('.').reduce((within, key) => (isRecord(within) ? within[key] : undefined), settings);
}

export const variableFor = (name: string) => `CATALOG__${name.replace('.', '__').toUpperCase()}`;

/** One setting, such as `server.port`, or else the error that `loadSettings` throws. */
export async function settingFrom(name: string, sources: Sources): Promise<unknown> {
  await loader();
  return settingsFrom(sources).then(
    (settings) => valueIn(settings, name),
    (error: unknown) => (error instanceof Error ? error : new Error(String(error))),
  );
}

/** The value that each layer gives a setting, after the words for that layer. */
function layersWith(name: string, { files = {}, env = {}, args = [] }: Sources): [layer: string, value: unknown][] {
  const flag = args.indexOf(`--${name}`);
  const isItsVariable = (variable: string) =>
    variable.toUpperCase() === variableFor(name) || (variable === 'PORT' && name === 'server.port');
  const layers: [string, unknown][] = [
    ...Object.entries(files).map(([file, content]): [string, unknown] => [file, valueIn(content, name)]),
    ...Object.keys(env)
      .filter(isItsVariable)
      .map((variable): [string, unknown] => [`the variable ${variable}`, env[variable]]),
    [`the flag --${name}`, flag < 0 ? undefined : args[flag + 1]],
  ];
  return layers.filter(([, value]) => value !== undefined);
}

async function whyItDiffers(name: string, sources: Sources, expected: unknown): Promise<string | undefined> {
  const { files = {}, folder = aFolder() } = sources;
  const loading = await watchLoading(() => settingsFrom({ ...sources, folder }));
  const file = Object.keys(files).find((each) => expected !== undefined && valueIn(files[each], name) === expected);
  return (
    (file && describeUnread(file, folder, loading)) ?? describeMerge(name, expected, layersWith(name, sources), loading)
  );
}

/** These sources must give one setting this value. A failure says `requirement`, and then where the value got lost. */
export async function expectSetting(
  name: string,
  sources: Sources,
  expected: unknown,
  requirement: string,
): Promise<void> {
  const found = await settingFrom(name, sources);
  if (Object.is(found, expected)) return;
  const unknown = name === 'environment' ? undefined : await describeUnknown(name);
  const strongest = (setting: string) => layersWith(setting, sources).at(-1)?.[1];
  if (found instanceof Error) throw new CheckFailure(lines(requirement, unknown ?? describeRefusal(found, strongest)));
  expect(found, lines(requirement, unknown ?? (await whyItDiffers(name, sources, expected)))).toBe(expected);
}

/** The learner's own files, in an environment. */
export function ownFilesIn(NODE_ENV: string): Sources {
  expectSettingsFilesInPlace();
  return { folder: inWorkspace('config'), env: { NODE_ENV } };
}

/** Each way to give one setting a value, from the weakest layer to the strongest. */
export function waysToSet(name: string, value: string | number | boolean): [way: string, sources: Sources][] {
  const [section = '', key = ''] = name.split('.');
  const file = { [section]: { [key]: value } };
  const variable = variableFor(name);
  return [
    ['settings.json', { files: { 'settings.json': file } }],
    ['settings.development.json', { files: { 'settings.development.json': file } }],
    [`the variable ${variable}`, { env: { [variable]: String(value) } }],
    [`the flag --${name}`, { args: [`--${name}`, String(value)] }],
  ];
}
