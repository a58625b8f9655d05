import type { ChildProcess } from 'node:child_process';
import { discard } from '../launch/disk.cjs';
import { exitOf, killTree } from '../system/processes.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { announce } from './served.ts';
import { developmentOn, newHomeFor, spawnService } from './service.ts';

interface Options {
  port: number;
  env: NodeJS.ProcessEnv;
  stdio: 'pipe' | 'inherit';
  onStart?(child: ChildProcess): void;
  /** It has ended by itself. */
  onEnd(): void;
}

/** A workspace's service in development, always on one port. */
export class RunningService {
  private child: ChildProcess | undefined;
  private turn = Promise.resolve();
  private readonly home: string;

  constructor(
    private readonly workspace: Workspace,
    private readonly options: Options,
  ) {
    // A running service writes its database, and the lab's own solutions must stay as they are.
    const { folder, isReference } = workspace;
    this.home = isReference ? newHomeFor(folder) : folder;
    if (isReference) process.once('exit', () => discard(this.home));
  }

  /** Resolves when the process has gone, and with it its hold on the port and on the database. */
  stop(): Promise<void> {
    this.turn = this.turn.then(async () => {
      const { child } = this;
      this.child = undefined;
      if (!child) return;
      killTree(child);
      await exitOf(child);
    });
    return this.turn;
  }

  restart(): Promise<void> {
    this.turn = this.stop().then(() => {
      const { port, env, stdio, onStart, onEnd } = this.options;
      const child = spawnService(
        this.workspace.course.root,
        this.workspace.folder,
        developmentOn(port, env),
        stdio,
        this.home,
      );
      this.child = child;
      child.once('exit', () => this.child === child && onEnd());
      announce(this.workspace, child);
      onStart?.(child);
    });
    return this.turn;
  }
}
