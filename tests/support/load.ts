import { existsSync } from 'node:fs';
import { expect } from 'vitest';
import { codeFrame } from '../../scripts/files/code-frame.ts';
import { readText } from '../../scripts/files/text.ts';
import { CheckFailure } from './failure.ts';
import { FaultError, raise } from './guard/faults.ts';
import { withoutListening } from './guard/listen.ts';
import { taskTouches } from './guard/supplies.ts';
import { LOAD_LIMIT_S, whileLoading } from './guard/watch.ts';
import { packagesOf, whyNodeRefuses } from './link/link.ts';
import { inWorkspace, settings } from './settings.ts';
import { describeThrown } from './thrown.ts';

const SERVER = 'src/server.ts';

/** Why a file that another process is to run would not load there. That process finds out about the packages itself. */
export function linkError(path: string): Promise<string | undefined> {
  return whyNodeRefuses(settings.workspace, path, { builtinsOnly: true });
}

let serverPackages: Promise<string[]> | undefined;

/** The packages of src/server.ts. It is a fault if that file would not load. */
export function linkServer(): Promise<string[]> {
  serverPackages ??= linkError(SERVER).then((broken) => {
    if (broken) throw raise(broken);
    return packagesOf(settings.workspace, SERVER);
  });
  return serverPackages;
}

let serverError: Promise<string | undefined> | undefined;

/** No module imports src/server.ts, so a task that changes it would otherwise pass with a service that cannot start. */
async function errorInServer(): Promise<string | undefined> {
  if (!taskTouches(expect.getState().testPath ?? '', SERVER)) return undefined;
  return existsSync(inWorkspace(SERVER))
    ? linkError(SERVER)
    : `${SERVER} is missing. It starts the service: put it back.`;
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
  serverError ??= errorInServer();
  const [broken, brokenServer] = await Promise.all([
    whileLoading(path, () => whyNodeRefuses(settings.workspace, path)),
    serverError,
  ]);
  if (broken) throw raise(broken, path);
  if (brokenServer) throw raise(brokenServer);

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
