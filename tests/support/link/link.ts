// Vitest runs code that Node would refuse to start. Linking the code with esbuild finds that, with its line.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Message } from 'esbuild';
import { codeFrame } from '../../../scripts/files/code-frame.ts';
import { readText } from '../../../scripts/files/text.ts';
import { isRecord, lines } from '../failure.ts';
import { type Bundle, bundle, type Obstacle } from './bundle.ts';
import { fileByFile, hasExportList, missingFromPackage } from './missing-exports.ts';
import { undeclaredName } from './undeclared-names.ts';

function firstMessageIn(error: unknown): Message {
  const [first]: Message[] = isRecord(error) && Array.isArray(error.errors) ? error.errors : [];
  if (!first) throw error;
  return first;
}

function asObstacle({ text, location }: Message): Obstacle {
  const advised = lines(
    text,
    /^No matching export|will always be undefined/.test(text) &&
      'Check the spelling, and that the other file has `export` before it.',
    text.startsWith('Could not resolve') && 'There is no such file. Check the spelling and the folder.',
    /"\\x(ff|fe|00)"/i.test(text) && 'The file seems to be UTF-16. Save it as UTF-8.',
  );
  return { text: advised, place: location ? { ...location, column: location.column + 1 } : undefined };
}

async function typeExportedAsValue(workspace: string, path: string, linked: Bundle): Promise<Obstacle | undefined> {
  if (![...linked.sources.values()].some(hasExportList)) return undefined;
  const message = await bundle(workspace, path, [fileByFile(workspace, linked)]).then(() => undefined, firstMessageIn);
  const [, name] = /^No matching export .* for import "(\w+)"/.exec(message?.text ?? '') ?? [];
  const file = message?.location?.file;
  if (!name || !file) return undefined;

  // The message's own line is one of the compiled text.
  const source = linked.sources.get(file) ?? '';
  const offset = source.search(new RegExp(`(?<=export\\s*\\{[^}]*)\\b${name}\\b`));
  const line = source.slice(0, Math.max(offset, 0)).split('\n').length;
  const advice = `Check the spelling. If it is a type, write \`export type { ${name} }\`.`;
  return { text: `\`${name}\` is exported here, but there is no such value.\n${advice}`, place: { file, line } };
}

/** Tells the files that Node runs as ES modules. The learner's tests are not among them: Vitest runs those. */
function modulesOf(workspace: string): (file: string) => boolean {
  const manifest = join(workspace, 'package.json');
  const isDefault = existsSync(manifest) && /"type"\s*:\s*"module"/.test(readText(manifest));
  return (file) => !file.startsWith('tests/') && (isDefault ? /\.m?[jt]s$/ : /\.m[jt]s$/).test(file);
}

async function firstObstacle(workspace: string, path: string, builtinsOnly: boolean): Promise<Obstacle | undefined> {
  const linked = await bundle(workspace, path).catch(firstMessageIn);
  if (!('code' in linked)) return asObstacle(linked);

  const isModule = modulesOf(workspace);
  return (
    undeclaredName(linked, isModule) ??
    (await missingFromPackage(linked, { builtinsOnly, isModule })) ??
    (await typeExportedAsValue(workspace, path, linked))
  );
}

/**
 * Why Node could not run a file of a workspace, or undefined if nothing is in its way. To learn what a package exports
 * is to load it, which `builtinsOnly` saves where this process has no other use for the packages.
 */
export async function whyNodeRefuses(
  workspace: string,
  path: string,
  { builtinsOnly = false } = {},
): Promise<string | undefined> {
  const obstacle = await firstObstacle(workspace, path, builtinsOnly);
  if (!obstacle) return undefined;
  return lines(
    `Your code does not load: ${obstacle.text}`,
    obstacle.place && `\n${codeFrame(workspace, obstacle.place)}`,
  );
}

/** The URL of each package that a file can come to import. The file must link. */
export async function packagesOf(workspace: string, path: string): Promise<string[]> {
  const { packages } = await bundle(workspace, path);
  return [...packages].filter(([name]) => name !== 'vitest').map(([, url]) => url);
}
