import type { z } from 'zod';
import { StartUpError } from '../errors/start-up.ts';
import { settingsSchema } from './settings.ts';

/** Values by setting name, such as `{ 'server.port': 3000 }`. Spreading one layer over another overrides single settings. */
export type Layer = Record<string, unknown>;

export type Sections = z.infer<typeof settingsSchema>;

const sections = Object.entries(settingsSchema.shape).map(([section, { shape }]) => ({
  section,
  keys: Object.keys(shape),
}));

/** `server.host`, `server.port`, and so on. */
export const settingNames = sections.flatMap(({ section, keys }) => keys.map((key) => `${section}.${key}`));

/** Checks the merged layers, and fills in the defaults. Its error names every bad setting, and never shows a value. */
export function parseSettings(layer: Layer): Sections {
  const nested = sections.map(({ section, keys }) => [
    section,
    Object.fromEntries(keys.map((key) => [key, layer[`${section}.${key}`]])),
  ]);
  const result = settingsSchema.safeParse(Object.fromEntries(nested));
  const unknown = Object.keys(layer).filter((name) => !settingNames.includes(name));
  if (result.success && unknown.length === 0) return result.data;

  const faults = [
    ...(result.error?.issues ?? []).map(({ path, message }) => `${path.join('.')}: ${message}`),
    ...unknown.map((name) => `${name}: There is no such setting. There are: ${settingNames.join(', ')}`),
  ];
  throw new StartUpError(['The settings are not valid.', ...faults].join('\n  '));
}
