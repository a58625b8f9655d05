import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Environment } from '../environment.ts';
import { StartUpError } from '../errors/start-up.ts';
import { readSettingsFile } from './file.ts';
import { type Layer, parseSettings, type Sections, settingNames } from './parse.ts';

export interface Sources {
  /** Where the settings files are. */
  folder: string;
  env: Record<string, string | undefined>;
  args: string[];
}

export type Settings = Sections & { environment: Environment };

/** A variable that names no setting keeps its own name, so that `parseSettings` reports the typo. */
function fromVariables(env: Sources['env']): Layer {
  // Hosting platforms choose the port through PORT.
  const layer: Layer = env.PORT ? { 'server.port': env.PORT } : {};
  for (const [variable, value] of Object.entries(env)) {
    const [prefix, ...parts] = variable.toLowerCase().split('__');
    if (prefix !== 'catalog' || parts.length === 0 || !value) continue;
    layer[settingNames.find((name) => name.toLowerCase() === parts.join('.')) ?? variable] = value;
  }
  return layer;
}

function fromFlags(args: string[]): Record<string, string | undefined> {
  const names = ['environment', ...settingNames];
  const options = Object.fromEntries(names.map((name) => [name, { type: 'string' } as const]));
  try {
    return parseArgs({ args, options }).values;
  } catch (error) {
    throw new StartUpError(`${error instanceof Error ? error.message : error}\nThe flags are: --${names.join(', --')}`);
  }
}

/** The values in settings.development.json are in the repository, so they protect nothing. */
function refuseDevelopmentSecrets({ jwt, admin }: Sections): void {
  const secrets = { 'jwt.secret': jwt.secret, 'admin.apiKey': admin.apiKey };
  const known = Object.entries(secrets).flatMap(([name, value]) =>
    value?.startsWith('development-only') ? [name] : [],
  );
  if (known.length > 0)
    throw new StartUpError(
      `Production needs a real secret for ${known.join(' and ')}. Set a random one, in a variable.`,
    );
}

export function loadSettings({ folder, env, args }: Sources): Settings {
  const { environment, ...flags } = fromFlags(args);
  // Whoever forgets to choose gets the safe one.
  const name = environment || env.NODE_ENV || 'production';
  const sections = parseSettings({
    ...readSettingsFile(join(folder, 'settings.json')),
    ...readSettingsFile(join(folder, `settings.${name}.json`)),
    ...fromVariables(env),
    ...flags,
  });
  if (name === 'development') return { ...sections, environment: name };

  refuseDevelopmentSecrets(sections);
  return { ...sections, environment: 'production' };
}
