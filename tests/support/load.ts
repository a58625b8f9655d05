import { existsSync } from 'node:fs';
import { expect } from 'vitest';
import { CheckFailure, lines } from './failure.ts';
import { FaultError, raise } from './guard/faults.ts';
import { withoutListening } from './guard/listen.ts';
import { taskTouches } from './guard/supplies.ts';
import { whileLoading } from './guard/watch.ts';
import { type Linked, link } from './link/link.ts';
import { withinLoadLimit } from './load-limit.ts';
import { inWorkspace, settings } from './settings.ts';
import { describeThrown, frameOf, placeIn } from './thrown.ts';

const SERVER = 'src/server.ts';

/** Links a file that another process is to run. That process finds out about the packages itself. */
export function linkForAnotherProcess(path: string): Promise<Linked> {
  return link(settings.workspace, path, { builtinsOnly: true });
}

/** What comes nearest to a module or an export that is not there. The code that looks is loaded only when something is missing. */
async function nearMissOf(path: string, name: string): Promise<string | undefined> {
  const { nearMissOfExport, nearMissOfModule } = await import('./near-miss/exports.ts');
  return (existsSync(inWorkspace(path)) ? nearMissOfExport : nearMissOfModule)(settings.workspace, path, name);
}

async function linkServerOnce(): Promise<Linked> {
  if (existsSync(inWorkspace(SERVER))) return linkForAnotherProcess(SERVER);
  const { nearMissOfFile } = await import('./near-miss/files.ts');
  const advice = nearMissOfFile(settings.workspace, SERVER) ?? 'Put it back.';
  return { refusal: `${SERVER} is missing. It starts the service. ${advice}`, files: [], packages: [] };
}

let server: Promise<Linked> | undefined;

function linkedServer(): Promise<Linked> {
  server ??= linkServerOnce();
  return server;
}

/** The packages of src/server.ts. It is a fault if that file would not load. */
export async function linkServer(): Promise<string[]> {
  const { refusal, packages } = await linkedServer();
  if (refusal) throw raise(refusal);
  return packages;
}

let touchesServer: boolean | undefined;

/** No module imports src/server.ts, so a task that changes it would otherwise pass with a service that cannot start. */
async function errorInServer(): Promise<string | undefined> {
  touchesServer ??= taskTouches(expect.getState().testPath ?? '', SERVER);
  return touchesServer ? (await linkedServer()).refusal : undefined;
}

/** A file that links as part of another needs no linking of its own. */
export const linkedFiles = new Set<string>();

async function errorInModule(path: string): Promise<string | undefined> {
  if (linkedFiles.has(path)) return undefined;
  const { refusal, files } = await whileLoading(path, () => link(settings.workspace, path));
  for (const file of files) linkedFiles.add(file);
  return refusal;
}

async function describeFailedStart(error: unknown): Promise<string> {
  const lead = 'Your code does not start. It threw';
  if (!(error instanceof Error)) return describeThrown(lead, error);
  const { causeInImports, describeRefusedFile } = await import('./link/thrown-at-load.ts');
  const refusal = describeRefusedFile(settings.workspace, error.message);
  if (refusal) return refusal;
  const place = placeIn(error.stack);
  const cause = place && causeInImports(settings.workspace, error.message, place);
  if (!cause) return describeThrown(lead, error);
  const [what] = describeThrown(lead, error).split('\n');
  return lines(what, cause, frameOf(error.stack));
}

/** Runs code that sets the service up, and turns whatever goes wrong in it into a fault. */
export async function settingUp<T>(work: () => T | Promise<T>, module?: string): Promise<T> {
  // A library may throw more than ten calls below the learner's line, and that is all that a stack has by default.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = Math.max(stackTraceLimit, 30);
  try {
    return await withoutListening(module, () => whileLoading(module, work));
  } catch (error) {
    throw error instanceof FaultError ? error : raise(await describeFailedStart(error), module);
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

async function importModule(path: string): Promise<Record<string, unknown>> {
  const known = settings.lessons.unloadable[path];
  if (known) throw raise(known, path);
  const [broken, brokenServer] = await Promise.all([errorInModule(path), errorInServer()]);
  if (broken) throw raise(broken, path);
  if (brokenServer) throw raise(brokenServer);

  return settingUp(() => withinLoadLimit(path, import(/* @vite-ignore */ inWorkspace(path))), path);
}

const modules = new Map<string, Promise<Record<string, unknown>>>();

/**
 * One export of one of the learner's files. The type is what the instructions ask for: a check finds out whether it is
 * true. With `toBuild`, the export is the task's own work, and its absence is a plain failure that says so.
 */
export async function load<Export>(path: string, name: string, toBuild?: string): Promise<Export> {
  if (!existsSync(inWorkspace(path))) {
    const near = await nearMissOf(path, name);
    if (toBuild) throw new CheckFailure(`There is no ${path} yet. ${near ?? toBuild}`);
    throw raise(lines(`${path} is missing. The checks need it to export \`${name}\`.`, near ?? 'Put it back.'), path);
  }
  if (!modules.has(path)) modules.set(path, importModule(path));
  const value = (await modules.get(path))?.[name];
  if (value !== undefined) return value as Export;

  const near = await nearMissOf(path, name);
  if (toBuild) throw new CheckFailure(`${path} does not export \`${name}\` yet. ${near ?? toBuild}`);
  throw raise(lines(`${path} must export \`${name}\`, by that name.`, near));
}
