// The learner's `loadSettings`, called in this process.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../scripts/system/errors.ts';
import { isRecord } from './failure.ts';
import { load } from './load.ts';
import { aFolder, laterVariables } from './server.ts';
import { inWorkspace } from './settings.ts';
import { expectSettingsFilesInPlace } from './settings-files.ts';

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

/** One setting, such as `server.port`. A refusal is given as text, so that a failure shows it as what was found. */
export async function settingFrom(name: string, sources: Sources): Promise<unknown> {
  await loader();
  return settingsFrom(sources).then(
    (settings) => name.split('.').reduce<unknown>((part, key) => (isRecord(part) ? part[key] : undefined), settings),
    (error: unknown) => `An error: ${messageOf(error)}`,
  );
}

/** One setting, as the learner's own files give it in an environment. */
export function ownSetting(name: string, NODE_ENV: string): Promise<unknown> {
  expectSettingsFilesInPlace();
  return settingFrom(name, { folder: inWorkspace('config'), env: { NODE_ENV } });
}

/** Each way to give one setting a value, from the weakest layer to the strongest. */
export function waysToSet(name: string, value: string | number | boolean): [way: string, sources: Sources][] {
  const [section = '', key = ''] = name.split('.');
  const file = { [section]: { [key]: value } };
  const variable = `CATALOG__${section}__${key}`.toUpperCase();
  return [
    ['settings.json', { files: { 'settings.json': file } }],
    ['settings.development.json', { files: { 'settings.development.json': file } }],
    [`the variable ${variable}`, { env: { [variable]: String(value) } }],
    [`the flag --${name}`, { args: [`--${name}`, String(value)] }],
  ];
}
