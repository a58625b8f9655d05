import { type Course, recapAfter, type Step, stepOf, type Task } from '../../course/course.ts';
import { Series } from '../../course/series.ts';
import type { Session } from '../../engine/session.ts';
import { compare } from '../../workspace/compare.ts';
import { reset, startOf } from '../../workspace/travel.ts';
import { renderDiff } from '../diff.ts';
import { renderStep, renderTask } from '../lesson.ts';
import { labCommand, type View } from '../view.ts';
import { type Frame, type KeyHelp, renderFrame } from './frame.ts';
import { hintsPage, LIST_CURSOR, listPage, verdictPage } from './pages.ts';

type Page =
  | { name: 'task' | 'verdict' | 'hints' | 'diff' }
  /** `leadsIn` means that `n` goes on to the session's task. */
  | { name: 'step'; step: Step; leadsIn: boolean }
  | { name: 'list'; selected: Task };

const KEYS: KeyHelp[] = [
  ['i', 'instructions'],
  ['o', 'overview'],
  ['h', 'hint'],
  ['d', 'diff'],
  ['r', 'rerun'],
  ['n', 'next'],
  ['s', 'skip'],
  ['l', 'list'],
  ['x', 'reset'],
  ['q', 'quit'],
];

/** Turns keys into actions on a session, and the session into lines for the screen. */
export class Controller {
  /** A line of news. The next key clears it. */
  message: string | undefined;
  private page: Page = { name: 'task' };
  private scroll = 0;
  private pageRows = 1;
  /** What `y` will do, while a question is open. */
  private onYes: (() => void) | undefined;
  private readonly course: Course;
  private series: Series | undefined;

  constructor(
    private readonly session: Session,
    private readonly view: View,
  ) {
    this.course = session.workspace.course;
  }

  private get task(): Task {
    return this.session.state.task;
  }

  open(task: Task, withOverview: boolean): void {
    this.show(withOverview ? { name: 'step', step: stepOf(this.course, task), leadsIn: true } : { name: 'task' });
    this.session.open(task);
  }

  showVerdict(): void {
    if (this.page.name !== 'verdict') this.show({ name: 'verdict' });
  }

  press(key: string): void {
    const { onYes, page } = this;
    this.message = undefined;
    this.onYes = undefined;
    if (onYes) {
      if (key === 'y') onYes();
      return;
    }

    const steps: Record<string, number> = {
      up: -1,
      k: -1,
      down: 1,
      j: 1,
      pageup: -this.pageRows,
      pagedown: this.pageRows,
      space: this.pageRows,
      home: -1e6,
      end: 1e6,
    };
    const actions: Record<string, () => void> = {
      i: () => this.show({ name: 'task' }),
      o: () => this.show({ name: 'step', step: stepOf(this.course, this.task), leadsIn: true }),
      h: () => this.hint(),
      d: () => this.show({ name: 'diff' }),
      r: () => this.rerun(),
      return: () => (page.name === 'list' ? this.open(page.selected, false) : this.rerun()),
      n: () => this.next(),
      s: () => this.skip(),
      l: () => this.show({ name: 'list', selected: this.task }),
      x: () => this.askToReset(),
      escape: () => this.showVerdict(),
    };
    const step = steps[key];
    if (step) this.move(step);
    else actions[key]?.();
  }

  render(size: { columns: number; rows: number }): string[] {
    const { session, page } = this;
    const standingOf = session.workspace.standings();
    const frame: Frame = {
      course: this.course,
      state: session.state,
      standingOf,
      page: this.renderPage(standingOf),
      scroll: page.name === 'list' ? LIST_CURSOR : this.scroll,
      message: [this.message, !this.onYes && this.guidance()].filter(Boolean).join('\n'),
      keys: this.onYes
        ? [
            ['y', 'yes'],
            ['any other key', 'no'],
          ]
        : KEYS,
    };
    const { lines, scroll, pageRows } = renderFrame(frame, this.view, size);
    Object.assign(this, { scroll, pageRows });
    return lines;
  }

  private renderPage(standingOf: Frame['standingOf']): string {
    const { course, page, task, view, session } = this;
    switch (page.name) {
      case 'step':
        return renderStep(page.step, view);
      case 'task':
        return renderTask(task, view);
      case 'verdict':
        return verdictPage(course, session.state, view);
      case 'hints':
        return hintsPage(task, session.workspace.hintsShown(task), view);
      case 'list':
        return listPage(course, page.selected, standingOf, view);
      case 'diff':
        this.series ??= new Series(course);
        return renderDiff(task, compare(session.workspace.folder, this.series.after(task), task.files), view);
    }
  }

  private guidance(): string | undefined {
    const { page } = this;
    if (page.name === 'list') return 'Choose a task with ↑ and ↓, and open it with Enter.';
    if (page.name === 'task') return 'Edit the code in your editor. Each save is checked here.';
    if (page.name !== 'step') return undefined;
    const task = page.leadsIn ? this.task : this.session.workspace.currentTask();
    return task ? `Press n for task ${task.id}.` : 'Every task is done.';
  }

  private show(page: Page): void {
    this.page = page;
    this.scroll = 0;
  }

  private move(lines: number): void {
    const { page, course } = this;
    this.scroll += lines;
    if (page.name !== 'list') return;
    const index = Math.max(0, Math.min(course.tasks.indexOf(page.selected) + lines, course.tasks.length - 1));
    page.selected = course.tasks[index] ?? page.selected;
  }

  private rerun(): void {
    this.showVerdict();
    this.session.rerun();
  }

  /** Coming from another page, `h` first brings back the hints so far, so that rereading gives nothing away. */
  private hint(): void {
    const { workspace } = this.session;
    if (this.page.name === 'hints' || workspace.hintsShown(this.task) === 0) workspace.revealHint(this.task);
    this.show({ name: 'hints' });
    this.scroll = Number.POSITIVE_INFINITY;
  }

  private next(): void {
    const { page, task, session } = this;
    const { verdict, checking } = session.state;
    const hasPassed = verdict?.result.status === 'passed' && !checking;
    const recap = hasPassed && recapAfter(this.course, task);

    if (page.name === 'step' && page.leadsIn) this.show({ name: 'task' });
    else if (page.name === 'step') this.goOn();
    else if (recap) this.show({ name: 'step', step: recap, leadsIn: false });
    else if (hasPassed) this.goOn();
    else
      this.message = checking
        ? 'The check is still running.'
        : `Task ${task.id} does not pass yet. Press s to skip it.`;
  }

  private skip(): void {
    const { id } = this.task;
    this.session.skip();
    this.goOn();
    const next = this.task.id === id ? undefined : this.task;
    if (next)
      this.message ??= `Skipped ${id}. If you need its code, quit and run ${labCommand(this.view, `goto ${next.id}`)}`;
  }

  private goOn(): void {
    const next = this.session.workspace.currentTask();
    if (next) this.open(next, next.number === 1);
    else if (this.page.name !== 'step') this.message = 'Every task is done.';
  }

  private askToReset(): void {
    const { task, session, view } = this;
    const start = startOf(session.workspace, task);
    if (!start) {
      this.message = `There is no copy of your files from when task ${task.id} began. Quit, and run ${labCommand(view, `goto ${task.id}`)}`;
      return;
    }
    this.message = `Restore your files as they were when task ${task.id} began? They are backed up first.`;
    this.onYes = () => {
      const backup = reset(session.workspace, task, start);
      this.rerun();
      this.message = `Reset. What you had is backup ${backup}: ${labCommand(view, 'undo')} brings it back.`;
    };
  }
}
