// Vitest runs code that Node would refuse to start. Linking the code with esbuild finds that, with its line.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Message } from 'esbuild';
import { codeFrame } from '../../../scripts/files/code-frame.ts';
import { readText } from '../../../scripts/files/text.ts';
import { isRecord, lines } from '../failure.ts';
import { type Bundle, bundle, type Obstacle } from './bundle.ts';
import { describeWrongCase, type Listings, spellingOnDisk } from './letter-case.ts';
import { fileByFile, hasExportList, missingFromPackage } from './missing-exports.ts';
import { undeclaredName } from './undeclared-names.ts';

function firstMessageIn(error: unknown): Message {
  const [first]: Message[] = isRecord(error) && Array.isArray(error.errors) ? error.errors : [];
  if (!first) throw error;
  return first;
}

/** Where the file system ignores letter case, such an import has linked. */
function importInWrongCase(workspace: string, { files }: Bundle): Obstacle | undefined {
  const listings: Listings = new Map();
  for (const [file, { imports }] of Object.entries(files)) {
    for (const { original, external } of imports) {
      if (external || !original?.startsWith('.')) continue;
      const real = spellingOnDisk(join(workspace, dirname(file)), original, listings);
      if (real === original) continue;
      const text = readText(join(workspace, file));
      const line = text.slice(0, text.indexOf(original)).split('\n').length;
      return { text: describeWrongCase(original, real), place: { file, line } };
    }
  }
  return undefined;
}

async function typeExportedAsValue(workspace: string, path: string, { files }: Bundle): Promise<Obstacle | undefined> {
  const scripts = Object.keys(files).filter((file) => /\.m?ts$/.test(file));
  const texts = scripts.map((file) => [file, readText(join(workspace, file))] as const);
  const sources = new Map(texts.filter(([, text]) => hasExportList(text)));
  if (sources.size === 0) return undefined;
  const message = await bundle(workspace, path, [fileByFile(workspace, sources)]).then(() => undefined, firstMessageIn);
  const [, name] = /^No matching export .* for import "(\w+)"/.exec(message?.text ?? '') ?? [];
  const file = message?.location?.file;
  if (!name || !file) return undefined;

  // The message's own line is one of the compiled text.
  const source = sources.get(file) ?? '';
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

export interface Linked {
  /** Why Node could not run the file, if anything is in its way. */
  refusal?: string;
  /** The file, and those of the learner's files that it can come to import. */
  files: string[];
  /** The URL of each package that it can come to import. */
  packages: string[];
}

function refused(workspace: string, { text, place }: Obstacle): Linked {
  const refusal = lines(`Your code does not load: ${text}`, place && `\n${codeFrame(workspace, place)}`);
  return { refusal, files: [], packages: [] };
}

/**
 * Links a file of a workspace as Node would. To learn what a package exports is to load it, which `builtinsOnly` saves
 * where this process has no other use for the packages.
 */
export async function link(workspace: string, path: string, { builtinsOnly = false } = {}): Promise<Linked> {
  const linked = await bundle(workspace, path).catch(firstMessageIn);
  if (!('code' in linked)) {
    const { explain } = await import('./explain.ts');
    return refused(workspace, await explain(workspace, linked));
  }

  const isModule = modulesOf(workspace);
  const obstacle =
    importInWrongCase(workspace, linked) ??
    (await undeclaredName(linked, isModule)) ??
    (await missingFromPackage(linked, { builtinsOnly, isModule })) ??
    (await typeExportedAsValue(workspace, path, linked));
  if (obstacle) return refused(workspace, obstacle);

  const packages = [...linked.packages].filter(([name]) => name !== 'vitest').map(([, url]) => url);
  return { files: Object.keys(linked.files), packages };
}
