import { existsSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { build, type Message, type Plugin } from 'esbuild';
import { codeFrame } from '../../scripts/files/code-frame.ts';
import { readText } from '../../scripts/files/text.ts';
import { findPackage } from '../../scripts/system/packages.ts';
import { CheckFailure, isRecord, lines } from './failure.ts';
import { FaultError, raise } from './guard/faults.ts';
import { withoutListening } from './guard/listen.ts';
import { LOAD_LIMIT_S, whileLoading } from './guard/watch.ts';
import { inWorkspace, settings } from './settings.ts';
import { describeThrown } from './thrown.ts';

const packagesMustExist: Plugin = {
  name: 'packages-must-exist',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, ({ path, kind, resolveDir }) => {
      if (kind === 'entry-point') return undefined;
      const name = path.split('/', path.startsWith('@') ? 2 : 1).join('/');
      if (isBuiltin(path) || findPackage(name, resolveDir)) return { external: true };
      return {
        errors: [{ text: `There is no package "${name}". Check the spelling; a file of your own starts with ./` }],
      };
    });
  },
};

function describeLinkError({ text, location }: Message): string {
  const advice = lines(
    /^No matching export|will always be undefined/.test(text) &&
      'Check the spelling, and that the other file has `export` before it.',
    text.startsWith('Could not resolve') && 'There is no such file. Check the spelling and the folder.',
    /"\\x(ff|fe|00)"/i.test(text) && 'The file seems to be UTF-16. Save it as UTF-8.',
  );
  const frame = location && codeFrame(settings.workspace, { ...location, column: location.column + 1 });
  return lines(`Your code does not load: ${text}`, advice, frame ? `\n${frame}` : '');
}

/** Vitest lets a missing export pass as `undefined`, where Node would refuse to start. A bundler finds it, with its line. */
export async function linkError(path: string): Promise<string | undefined> {
  try {
    await build({
      absWorkingDir: settings.workspace,
      entryPoints: [`./${path}`],
      bundle: true,
      write: false,
      format: 'esm',
      platform: 'node',
      logLevel: 'silent',
      logOverride: { 'import-is-undefined': 'error' },
      plugins: [packagesMustExist],
    });
    return undefined;
  } catch (error) {
    const [first]: Message[] = isRecord(error) && Array.isArray(error.errors) ? error.errors : [];
    if (!first) throw error;
    return describeLinkError(first);
  }
}

/** Runs code that sets the service up, and turns whatever goes wrong in it into a fault. */
export async function settingUp<T>(work: () => T | Promise<T>, module?: string): Promise<T> {
  try {
    return await withoutListening(module, () => whileLoading(module, work));
  } catch (error) {
    throw error instanceof FaultError
      ? error
      : raise(describeThrown('Your code does not start. It threw', error), module);
  }
}

async function importModule(path: string): Promise<Record<string, unknown>> {
  const known = settings.lessons.unloadable[path];
  if (known) throw raise(known, path);
  const broken = await linkError(path);
  if (broken) throw raise(broken, path);

  const { promise, cancel } = giveUpLater(path);
  return settingUp(() => Promise.race([import(/* @vite-ignore */ inWorkspace(path)), promise]), path).finally(cancel);
}

function giveUpLater(path: string): { promise: Promise<never>; cancel(): void } {
  let timer: NodeJS.Timeout | undefined;
  let seconds = 0;
  const promise = new Promise<never>((_resolve, reject) => {
    timer = setInterval(() => {
      if (++seconds !== LOAD_LIMIT_S) return;
      reject(
        raise(
          `${path} did not finish loading in ${LOAD_LIMIT_S} s. Look for an endless loop, or an \`await\` that never ends.`,
          path,
        ),
      );
    }, 1000);
  });
  return { promise, cancel: () => clearInterval(timer) };
}

const modules = new Map<string, Promise<Record<string, unknown>>>();

/**
 * One export of one of the learner's files. The type is what the instructions ask for: a check finds out whether it is
 * true. With `toBuild`, the export is the task's own work, and its absence is a plain failure that says so.
 */
export async function load<Export>(path: string, name: string, toBuild?: string): Promise<Export> {
  if (!existsSync(inWorkspace(path))) {
    if (toBuild) throw new CheckFailure(`There is no ${path} yet. ${toBuild}`);
    throw raise(`${path} is missing. The checks need it to export \`${name}\`: put it back.`, path);
  }
  if (!modules.has(path)) modules.set(path, importModule(path));
  const value = (await modules.get(path))?.[name];
  if (value !== undefined) return value as Export;
  if (toBuild) throw new CheckFailure(`${path} does not export \`${name}\` yet. ${toBuild}`);

  const declaration = new RegExp(`(function|class|const|let)\\s+${name}`, 'i');
  const line =
    readText(inWorkspace(path))
      .split('\n')
      .findIndex((text) => declaration.test(text)) + 1 || 1;
  throw raise(
    `${path} must export \`${name}\`, by that name.\n\n${codeFrame(settings.workspace, { file: path, line })}`,
  );
}
