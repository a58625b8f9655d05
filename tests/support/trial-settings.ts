// The learner's `loadSettings`, tried without the cost of a process.
import { join } from 'node:path';
import { messageOf } from '../../scripts/system/errors.ts';
import { CheckFailure, isRecord, lines } from './failure.ts';
import { load } from './load.ts';
import { aHome, laterVariables } from './server.ts';
import { inWorkspace } from './settings.ts';

/** Values by the name of their setting. One that is `undefined` is not set. */
type Values = Record<string, string | undefined>;

interface Sources {
  /** By default there are no files, so that the schema alone decides. */
  folder?: string;
  env?: Values;
  args?: string[];
}

export const ownFiles = { folder: inWorkspace('config') };

export const variableFor = (name: string) => `CATALOG__${name.replace('.', '__').toUpperCase()}`;

/** What `loadSettings` gives or throws, with these values as variables. */
export async function trySettings(
  values: Values,
  { folder = join(aHome(), 'none'), env, args = [] }: Sources = {},
): Promise<{ settings?: unknown; error?: unknown }> {
  const loadSettings = await load<(sources: Sources) => unknown>('src/config/load.ts', 'loadSettings');
  const given = Object.entries(values).map(([name, value]) => [variableFor(name), value]);
  const variables = Object.entries({ ...(await laterVariables()), ...Object.fromEntries(given), ...env });
  const set = variables.flatMap(([name, value]) => (value === undefined ? [] : [[name, value]]));
  try {
    return { settings: await loadSettings({ folder, env: Object.fromEntries(set), args }) };
  } catch (error) {
    return { error };
  }
}

export function valueIn(settings: unknown, name: string): unknown {
  return name.split('.').reduce((within, key) => (isRecord(within) ? within[key] : undefined), settings);
}

/** The value that one setting ends up with, when its variable is this text. The settings must load. */
export async function settingOf(name: string, text: string | undefined, sources?: Sources): Promise<unknown> {
  const { settings, error } = await trySettings({ [name]: text }, sources);
  if (!error) return valueIn(settings, name);
  const lead = text === undefined ? `With no variable for \`${name}\`` : `With ${variableFor(name)}=${text}`;
  throw new CheckFailure(lines(`${lead}, the settings must load. \`loadSettings\` threw:`, messageOf(error)));
}

/** A default may stand in the schema, or in config/settings.json. */
export async function defaultOf(name: string): Promise<unknown> {
  const { settings } = await trySettings({ [name]: undefined });
  return valueIn(settings, name) ?? settingOf(name, undefined, ownFiles);
}

/** The message with which `loadSettings` refuses this text for a setting. It must refuse it. */
export async function refusalOf(name: string, text: string, advice: string): Promise<string> {
  const { error } = await trySettings({ [name]: text });
  if (!error) throw new CheckFailure(`\`loadSettings\` accepts ${variableFor(name)}=${text}. ${advice}`);
  return messageOf(error);
}
