import { EventEmitter, once } from 'node:events';
import type { Key } from 'node:readline';
import { Checker } from '../engine/checker.ts';
import { Session } from '../engine/session.ts';
import { messageOf } from '../system/errors.ts';
import { blocks } from '../terminal/layout.ts';
import { Controller } from '../terminal/loop/controller.ts';
import { Screen } from '../terminal/loop/screen.ts';
import { renderNotice } from '../terminal/notices.ts';
import { renderProgress } from '../terminal/progress.ts';
import { labCommand } from '../terminal/view.ts';
import { requireOwnWorkspace } from '../workspace/travel.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Context } from './context.ts';

/** Wires a session to the terminal, and resolves to the exit code when the learner quits. */
async function interact(
  context: Context,
  workspace: Workspace,
  checker: Checker,
  poll: boolean | undefined,
  news: string[],
): Promise<number> {
  const { host, view } = context;
  const task = context.taskOrCurrent(undefined, workspace);
  const events = new EventEmitter();
  const end = (code: number) => events.emit('end', code);

  let drawScheduled = false;
  function draw(): void {
    drawScheduled = false;
    try {
      screen.draw(controller.render(screen.size));
    } catch (error) {
      events.emit('error', error);
    }
  }
  function drawSoon(): void {
    if (!drawScheduled) queueMicrotask(draw);
    drawScheduled = true;
  }
  function tell(text: string): void {
    controller.message = text;
    drawSoon();
  }
  function onKey({ name = '', ctrl, meta }: Key): void {
    if (ctrl && name === 'c') end(130);
    else if (name === 'q' || (ctrl && name === 'd')) end(0);
    else if (!ctrl && (!meta || name === 'escape')) {
      try {
        controller.press(name === 'enter' ? 'return' : name);
        drawSoon();
      } catch (error) {
        tell(messageOf(error));
      }
    }
  }

  const screen = new Screen(host.stdin, host.stdout, { onKey, onRedraw: drawSoon });
  const session = new Session(workspace, checker, task, {
    command: view.command,
    poll,
    onChange: drawSoon,
    onSave: () => controller.onSave(),
    onError: (error) => tell(messageOf(error)),
  });
  const controller = new Controller(session, view);
  context.onNotice = (notice) => tell(renderNotice(notice, view));

  // This also runs after a signal, and before an uncaught error is printed.
  process.on('exit', screen.close);
  try {
    screen.open();
    controller.start();
    if (news.length > 0) tell(news.join(' '));
    const [code] = await once(events, 'end');
    return code;
  } finally {
    screen.close();
    await session.close();
  }
}

export async function runLoop(context: Context, poll: boolean | undefined): Promise<number> {
  const { course, host, view } = context;
  const checker = new Checker(host.root, host.env);
  try {
    const news: string[] = [];
    context.onNotice = (notice) => news.push(renderNotice(notice, view));
    const workspace = await context.openWorkspace();
    requireOwnWorkspace(workspace);

    const code = await interact(context, workspace, checker, poll, news);
    context.print(
      blocks(
        renderProgress(course, workspace.standings(), view),
        `Your work is saved. Come back with ${labCommand(view, '')}`,
      ),
    );
    return code;
  } finally {
    await checker.close();
  }
}
