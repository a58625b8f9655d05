// A session, the learner's service, and the pages that show them.
import type { Task } from '../course/course.ts';
import { Series } from '../course/series.ts';
import type { Checker } from '../engine/checker.ts';
import { Session } from '../engine/session.ts';
import { Live } from '../html/live.ts';
import { messageOf } from '../system/errors.ts';
import { renderNotice } from '../terminal/notices.ts';
import type { View } from '../terminal/view.ts';
import { fingerprint } from '../workspace/fingerprint.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { ServicePanel } from './service.ts';

/** The parts that show a verdict go out at once. The others wait, so that they never delay it. */
const URGENT = ['status', 'checks'];
const REST_AFTER_MS = 60;

/** A command in a terminal can change progress too. */
const REFRESH_MS = 2000;

export class Site {
  readonly live = new Live();
  readonly session: Session;
  readonly service: ServicePanel;
  readonly series: Series;
  /** What the lab has done or run into by itself. The next save clears it. */
  notices: string[];
  /** Whether the task had never been checked when the lab started, so that its step's overview comes first. */
  isNewcomer: boolean;
  private servedCode: string | undefined;
  private isPushDue = false;
  private restTimer: NodeJS.Timeout | undefined;

  constructor(
    readonly workspace: Workspace,
    readonly view: View,
    checker: Checker,
    task: Task,
    { servicePort, env, poll }: { servicePort: number; env: NodeJS.ProcessEnv; poll?: boolean },
  ) {
    // Opening the workspace comes before the page, and whoever uses the page does not watch the terminal.
    this.notices = workspace.notices.filter(({ kind }) => kind !== 'created').map((each) => renderNotice(each, view));
    this.isNewcomer = !workspace.progress().tasks[task.id]?.last;
    this.series = new Series(workspace.course);
    this.service = new ServicePanel(workspace, servicePort, env, () => this.pushLater());
    this.session = new Session(workspace, checker, task, {
      command: view.command,
      poll,
      onChange: () => this.push(),
      onSave: () => {
        this.notices = [];
      },
      onError: (error) => this.tell(messageOf(error)),
    });
    setInterval(() => this.pushLater(), REFRESH_MS).unref();
  }

  tell(notice: string): void {
    if (!this.notices.includes(notice)) this.notices.push(notice);
    this.push();
  }

  push(): void {
    if (!this.isPushDue) queueMicrotask(() => this.send(URGENT));
    this.isPushDue = true;
    this.pushLater();
  }

  /** Makes a change to the learner's files, while their service does not hold its database open. */
  async withServiceStopped<T>(change: () => T): Promise<T> {
    await this.service.stop();
    try {
      return change();
    } finally {
      this.servedCode = undefined;
      this.push();
    }
  }

  private pushLater(): void {
    this.restTimer ??= setTimeout(() => {
      this.restTimer = undefined;
      // The check has the processor to itself. Its verdict brings another push.
      if (this.session.state.checking) return;
      this.send();
      this.serveLatestCode();
    }, REST_AFTER_MS);
  }

  private send(only?: string[]): void {
    this.isPushDue = false;
    try {
      this.live.push(only);
    } catch (error) {
      // A file may be gone or locked for a moment, which must not end the lab.
      this.notices = [messageOf(error)];
    }
  }

  private serveLatestCode(): void {
    const code = fingerprint(this.workspace.folder);
    if (code === this.servedCode) return;
    this.servedCode = code;
    void this.service.restart();
  }
}
