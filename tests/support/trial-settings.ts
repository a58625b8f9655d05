// The learner's `loadSettings`, tried without the cost of a process.
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { expect } from 'vitest';
import { messageOf } from '../../scripts/system/errors.ts';
import { valueIn, variableFor } from './configuration.ts';
import { CheckFailure, lines } from './failure.ts';
import { load } from './load.ts';
import { aHome, laterVariables } from './server.ts';
import { inWorkspace } from './settings.ts';
import { expectSettingsFilesInPlace } from './settings-files.ts';
import { describeRefusal, describeUnknown } from './slips/settings.ts';

/** Values by the name of their setting. One that is `undefined` is not set. */
type Values = Record<string, string | undefined>;

interface Sources {
  /** By default there are no files, so that the schema alone decides. */
  folder?: string;
  env?: Values;
  args?: string[];
}

export const ownFiles = { folder: inWorkspace('config') };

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

/** The value that one setting ends up with, when its variable is this text. The settings must load. */
async function settingOf(name: string, text: string | undefined, sources?: Sources): Promise<unknown> {
  const { settings, error } = await trySettings({ [name]: text }, sources);
  if (!error) return valueIn(settings, name);
  const lead = text === undefined ? `With no variable for \`${name}\`` : `With ${variableFor(name)}=${text}`;
  const variables: Values = { ...(await laterVariables()), [variableFor(name)]: text };
  const reason = (await describeUnknown(name)) ?? describeRefusal(error, (each) => variables[variableFor(each)]);
  throw new CheckFailure(lines(`${lead}, the settings must load.`, reason));
}

async function expectValue(name: string, found: unknown, expected: unknown, requirement: string): Promise<void> {
  const unknown = isDeepStrictEqual(found, expected) ? undefined : await describeUnknown(name);
  expect(found, lines(requirement, unknown)).toEqual(expected);
}

/** With this text in its variable, a setting must have this value. */
export async function expectFromText(name: string, text: string, expected: unknown): Promise<void> {
  const requirement = `\`${name}\` must get its value from ${variableFor(name)}=${text}, which is text.`;
  await expectValue(name, await settingOf(name, text), expected, requirement);
}

export async function expectDefault(name: string, expected: unknown): Promise<void> {
  await expectValue(
    name,
    await defaultOf(name),
    expected,
    `The setting \`${name}\` must default to ${JSON.stringify(expected)}.`,
  );
}

export async function expectInDevelopment(name: string, expected: string): Promise<void> {
  const { settings } = await trySettings({ [name]: undefined }, { ...ownFiles, env: { NODE_ENV: 'development' } });
  if (valueIn(settings, name) === expected) return;
  expectSettingsFilesInPlace();
  const found = await settingOf(name, undefined, { ...ownFiles, env: { NODE_ENV: 'development' } });
  await expectValue(name, found, expected, `config/settings.development.json must set \`${name}\`.`);
}

/** A default may stand in the schema, or in config/settings.json. */
export async function defaultOf(name: string): Promise<unknown> {
  const { settings } = await trySettings({ [name]: undefined });
  return valueIn(settings, name) ?? settingOf(name, undefined, ownFiles);
}

/** The message with which `loadSettings` refuses this text for a setting. It must refuse it. */
export async function refusalOf(name: string, text: string, advice: string): Promise<string> {
  const { error } = await trySettings({ [name]: text });
  if (!error)
    throw new CheckFailure(
      `\`loadSettings\` accepts ${variableFor(name)}=${text}. ${(await describeUnknown(name)) ?? advice}`,
    );
  return messageOf(error);
}
