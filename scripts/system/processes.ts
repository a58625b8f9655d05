import { type ChildProcess, type SpawnOptions, spawn, spawnSync } from 'node:child_process';

const alive = new Set<ChildProcess>();

/**
 * Starts a process that, with everything it starts in turn, ends when `killTree` is called, when it exits, or when this
 * process does. Outside Windows it leads a process group for that purpose.
 */
export function spawnTree(command: string, args: string[], options: SpawnOptions): ChildProcess {
  const child = spawn(command, args, { ...options, detached: process.platform !== 'win32', windowsHide: true });
  if (!process.listeners('exit').includes(killAll)) process.on('exit', killAll);
  alive.add(child);
  child.once('exit', () => killTree(child));
  return child;
}

export function killTree(child: ChildProcess): void {
  if (!alive.delete(child) || child.pid === undefined) return;
  if (process.platform === 'win32') {
    // Once the process has gone, its id may already belong to another.
    if (!hasEnded(child)) spawnSync('taskkill', ['/pid', String(child.pid), '/T', '/F'], { windowsHide: true });
    return;
  }
  try {
    process.kill(-child.pid, 'SIGKILL');
  } catch {
    // The whole group has ended by itself.
  }
}

function killAll(): void {
  for (const child of alive) killTree(child);
}

export function hasEnded(child: ChildProcess): boolean {
  return child.exitCode !== null || child.signalCode !== null;
}

/** Resolves to the exit code, or to null if a signal ended the process or it could not start. */
export function exitOf(child: ChildProcess): Promise<number | null> {
  if (hasEnded(child)) return Promise.resolve(child.exitCode);
  return new Promise((resolve) => child.once('exit', resolve).once('error', () => resolve(null)));
}

/** Drains what a process prints, and keeps only the end of it. */
export function keepTail(child: ChildProcess, characters = 16_000): () => string {
  let tail = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding('utf8').on('data', (text: string) => {
      tail = (tail + text).slice(-characters);
    });
  }
  return () => tail;
}

/** Runs a command, and gives the first megabyte of what it printed. Aborting kills it, and throws. */
export async function runToEnd(
  command: string,
  args: string[],
  { signal, ...options }: SpawnOptions,
): Promise<{ code: number | null; output: string }> {
  signal?.throwIfAborted();
  const child = spawnTree(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  const kill = () => killTree(child);
  signal?.addEventListener('abort', kill);

  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding('utf8').on('data', (text: string) => {
      if (output.length < 2 ** 20) output += text;
    });
  }
  try {
    const code = await new Promise<number | null>((resolve, reject) =>
      child.once('close', resolve).once('error', reject),
    );
    signal?.throwIfAborted();
    return { code, output };
  } finally {
    signal?.removeEventListener('abort', kill);
  }
}
