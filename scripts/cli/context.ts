import { existsSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { wakeCourier } from '../class/link.ts';
import { ensureAfterFolders } from '../course/after.ts';
import type { Course, Task } from '../course/course.ts';
import { selectTask } from '../course/select.ts';
import { refuseIfAbsent } from '../course/solutions.ts';
import { withSlashes } from '../files/paths.ts';
import { LabError } from '../system/errors.ts';
import { wrap } from '../terminal/layout.ts';
import { renderNotice } from '../terminal/notices.ts';
import { createView, type View } from '../terminal/view.ts';
import { defaultWorkspace, requireNoLabIn } from '../workspace/locate.ts';
import { type Notice, Workspace } from '../workspace/workspace.ts';

/** Everything that the CLI takes from the process. */
export interface Host {
  /** The lab's own folder. */
  root: string;
  /** The folder that this build of the CLI runs from. */
  build: string;
  cwd: string;
  shellFolder: string;
  env: NodeJS.ProcessEnv;
  platform: NodeJS.Platform;
  stdin: NodeJS.ReadStream;
  stdout: NodeJS.WriteStream;
  stderr: NodeJS.WriteStream;
}

/** What a command works with. */
export class Context {
  /** Where the workspace is, or would be made. */
  readonly folder: string;
  readonly view: View;
  /** Hears of what the lab does to the workspace on the way. Standard error leaves `--json` clean. */
  onNotice = (notice: Notice): void => this.warn(renderNotice(notice, this.view));

  constructor(
    readonly host: Host,
    readonly course: Course,
    workspaceFlag: string | undefined,
  ) {
    const { root, cwd, platform } = host;
    if (workspaceFlag === '') throw new LabError('--workspace needs a folder, and was given an empty name.');
    this.folder = workspaceFlag === undefined ? defaultWorkspace(root, cwd) : resolve(cwd, workspaceFlag);
    const shell = { root, cwd: host.shellFolder, platform, workspace: this.folder };
    this.view = createView(host.stdout, host.env, shell, join(host.build, 'markdown'));
  }

  get isInteractive(): boolean {
    return Boolean(this.host.stdout.isTTY && this.host.stdin.isTTY);
  }

  print(text: string): void {
    this.host.stdout.write(`${text}\n`);
  }

  printJson(value: unknown): void {
    this.print(JSON.stringify(value, null, 2));
  }

  warn(text: string): void {
    this.host.stderr.write(`${wrap(text, this.view.width)}\n\n`);
  }

  /** Sets up whatever is missing, and brings the workspace up to its current task. */
  async openWorkspace(): Promise<Workspace> {
    const { root } = this.host;
    requireNoLabIn(root, this.folder);
    const path = withSlashes(relative(root, this.folder));
    if (/^solution\/(core|complete)$/.test(path) && !existsSync(this.folder)) refuseIfAbsent(root, [path]);

    let progressLost = false;
    const workspace = Workspace.open(this.course, this.folder, (notice) => {
      progressLost ||= notice.kind === 'progress-damaged';
      this.onNotice(notice);
    });
    workspace.afterUpdate = () => wakeCourier(workspace);
    await ensureAfterFolders(this.course, basename(this.host.build));

    workspace.progress();
    if (progressLost) {
      const { rebuildProgress } = await import('../engine/rebuild.ts');
      await rebuildProgress(workspace, this.host.env, this.view.command);
    }
    workspace.beginCurrentTask();
    return workspace;
  }

  /** The named task, or else the current one. When all are done, that is the last. */
  taskOrCurrent(name: string | undefined, workspace: Workspace): Task {
    const task =
      name === undefined ? (workspace.currentTask() ?? this.course.tasks.at(-1)) : selectTask(this.course, name);
    if (!task) throw new LabError('The course has no tasks. Restore the steps folder from git.');
    return task;
  }
}
