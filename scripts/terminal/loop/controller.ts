import { readLink, setHand } from '../../class/link.ts';
import { type Course, recapAfter, type Step, stepOf, type Task } from '../../course/course.ts';
import { Series } from '../../course/series.ts';
import { absentDiffs, describeAbsent } from '../../course/solutions.ts';
import type { Session } from '../../engine/session.ts';
import { compare } from '../../workspace/compare.ts';
import { passedSince, startOf } from '../../workspace/travel.ts';
import { alsoTakenBack } from '../backups.ts';
import { renderDiff } from '../diff.ts';
import { someOf, wrap } from '../layout.ts';
import { renderStep, renderTask } from '../lesson.ts';
import { labCommand, plain, type View } from '../view.ts';
import { type Frame, renderFrame } from './frame.ts';
import { ALL_THE_WAY, distanceOf, menuFor, YES_OR_NO } from './keys.ts';
import { explanationPage, hintsPage, LIST_CURSOR, listPage, verdictPage } from './pages.ts';

type Page =
  | { name: 'task' | 'verdict' | 'hints' | 'diff' }
  /** `leadsIn` means that `n` goes on to the session's task. */
  | { name: 'step'; step: Step; leadsIn: boolean }
  | { name: 'explanation'; turn: number }
  | { name: 'list'; selected: Task };

const ALL_DONE = 'No task is left. Press l to revisit one, or q to quit.';

/** Turns keys into actions on a session, and the session into lines for the screen. */
export class Controller {
  /** The next key or save clears the news. */
  private readonly news = new Set<string>();
  private page: Page = { name: 'task' };
  private scroll = 0;
  /** Every save turns to the verdict, and must not lose the learner's place in the instructions. */
  private bookmark = 0;
  private pageRows = 1;
  private question: { text: string; onYes(): void } | undefined;
  /** `n` was pressed, and the task has not passed. */
  private isHeldBack = false;
  private readonly course: Course;
  private series: Series | undefined;

  constructor(
    private readonly session: Session,
    private readonly view: View,
  ) {
    this.course = session.workspace.course;
  }

  /** Adds to the news, since one key can bring several pieces of it. */
  set message(text: string) {
    this.news.add(text);
  }

  private get task(): Task {
    return this.session.state.task;
  }

  private get hasPassed(): boolean {
    const { verdict, checking } = this.session.state;
    return verdict?.result.status === 'passed' && !checking;
  }

  start(): void {
    const { task } = this;
    const { done, last } = this.session.workspace.progress().tasks[task.id] ?? {};
    this.open(task, task.number === 1 && !last);
    if (done) this.show({ name: 'verdict' });
  }

  onSave(): void {
    this.dismiss();
    this.show({ name: 'verdict' });
  }

  press(key: string): void {
    const { question, page } = this;
    this.dismiss();
    if (question) {
      if (key === 'y') question.onYes();
      return;
    }

    const actions: Record<string, () => void> = {
      i: () => this.show({ name: 'task' }),
      o: () => this.show({ name: 'step', step: stepOf(this.course, this.task), leadsIn: true }),
      v: () => this.show({ name: 'verdict' }),
      e: () => this.explain(),
      h: () => this.hint(),
      d: () => this.show({ name: 'diff' }),
      r: () => this.rerun(),
      return: () => (page.name === 'list' ? this.open(page.selected, false) : this.rerun()),
      n: () => this.next(),
      s: () => this.skip(),
      l: () => this.show({ name: 'list', selected: this.task }),
      a: () => this.toggleHand(),
      x: () => this.askToReset(),
      escape: () => this.show({ name: 'verdict' }),
    };
    const distance = distanceOf(key, this.pageRows);
    if (distance) this.move(distance);
    else actions[key]?.();
  }

  render(size: { columns: number; rows: number }): string[] {
    const { session, page, question } = this;
    const standingOf = session.workspace.standings();
    const frame: Frame = {
      course: this.course,
      state: session.state,
      standingOf,
      page: this.renderPage(standingOf),
      scroll: page.name === 'list' ? LIST_CURSOR : this.scroll,
      message: question?.text ?? [...this.news].join('\n'),
      guidance: question ? undefined : this.guidance(),
      keys: question ? YES_OR_NO : menuFor(readLink(session.workspace)),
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
        return verdictPage(course, session.state, standingOf, view);
      case 'explanation':
        return explanationPage(session.state, page.turn, view);
      case 'hints':
        return hintsPage(task, session.workspace.hintsShown(task), view);
      case 'list':
        return listPage(course, page.selected, standingOf, view);
      case 'diff': {
        const absent = describeAbsent(course.root, absentDiffs(course, task));
        if (absent) return wrap(absent, view.width);
        this.series ??= new Series(course);
        return renderDiff(task, compare(session.workspace.folder, this.series.after(task), task.files), view);
      }
    }
  }

  private guidance(): string | undefined {
    const { page, task, session, hasPassed } = this;
    if (this.isHeldBack && !hasPassed)
      return session.state.checking
        ? 'The check is still running.'
        : `Task ${task.id} does not pass yet. Press s to skip it.`;
    if (page.name === 'list') return 'Choose a task with ↑ and ↓, and open it with Enter.';
    if (page.name === 'task')
      return hasPassed
        ? 'This task passes. Press n to go on.'
        : 'Edit the code in your editor. Each save is checked here.';
    if (page.name !== 'step') return undefined;
    const next = page.leadsIn ? task : session.workspace.currentTask();
    return next ? `Press n for task ${next.id}.` : ALL_DONE;
  }

  private dismiss(): void {
    this.news.clear();
    this.question = undefined;
    this.isHeldBack = false;
  }

  private open(task: Task, withOverview: boolean): void {
    this.session.open(task);
    this.show(withOverview ? { name: 'step', step: stepOf(this.course, task), leadsIn: true } : { name: 'task' });
    this.scroll = 0;
    this.bookmark = 0;
  }

  private show(page: Page): void {
    if (this.page.name === 'task') this.bookmark = this.scroll;
    this.page = page;
    this.scroll = page.name === 'task' ? this.bookmark : 0;
  }

  private move(lines: number): void {
    const { page, course } = this;
    this.scroll += lines;
    if (page.name !== 'list') return;
    const index = Math.max(0, Math.min(course.tasks.indexOf(page.selected) + lines, course.tasks.length - 1));
    page.selected = course.tasks[index] ?? page.selected;
  }

  private rerun(): void {
    this.show({ name: 'verdict' });
    this.session.rerun();
  }

  private explain(): void {
    const { page, session } = this;
    if (page.name !== 'explanation') session.explain();
    this.show({ name: 'explanation', turn: page.name === 'explanation' ? page.turn + 1 : 0 });
  }

  /** Coming from another page, `h` first brings back the hints so far, so that rereading gives nothing away. */
  private hint(): void {
    const { workspace } = this.session;
    if (this.page.name === 'hints' || workspace.hintsShown(this.task) === 0) workspace.revealHint(this.task);
    this.show({ name: 'hints' });
    this.scroll = ALL_THE_WAY;
  }

  private next(): void {
    const { page, hasPassed } = this;
    if (page.name === 'step' && page.leadsIn) this.show({ name: 'task' });
    else if (page.name === 'step') this.goOn();
    else if (hasPassed) this.leave();
    else this.isHeldBack = true;
  }

  private skip(): void {
    const { task, page, course, session, view } = this;
    const wasDone = session.workspace.progress().tasks[task.id]?.done;
    session.workspace.skip(task);
    if (page.name === 'step' && !page.leadsIn) this.goOn();
    else this.leave();
    if (wasDone) return;
    const following = course.tasks[course.tasks.indexOf(task) + 1];
    const offer = following ? ` If you need its code, quit and run ${labCommand(view, `goto ${following.id}`)}` : '';
    this.message = `Skipped ${task.id}.${offer}`;
  }

  private leave(): void {
    const recap = recapAfter(this.course, this.task);
    if (recap) this.show({ name: 'step', step: recap, leadsIn: false });
    else this.goOn();
  }

  private goOn(): void {
    const next = this.session.workspace.currentTask();
    if (next) this.open(next, next.number === 1);
    else if (this.page.name !== 'step') this.message = ALL_DONE;
  }

  private toggleHand(): void {
    const { workspace } = this.session;
    const isUp = readLink(workspace)?.hand === undefined;
    setHand(workspace, isUp);
    this.message = isUp ? 'Your hand is up.' : 'Your hand is down.';
  }

  private askToReset(): void {
    const { task, session, view } = this;
    const start = startOf(session.workspace, task);
    if (!start) {
      this.message = `There is no copy of your files from when task ${task.id} began. Quit, and run ${labCommand(view, `goto ${task.id}`)}`;
      return;
    }
    this.question = {
      text: `Restore all your files as they were when task ${task.id} began?${alsoTakenBack(passedSince(session.workspace, task, start))} Everything is backed up first.`,
      onYes: () => {
        const { backup, removed } = session.reset(start);
        const moved = removed.length > 0 ? ` Moved there: ${plain(someOf(removed, 3))}.` : '';
        this.show({ name: 'verdict' });
        this.message = `Reset. What you had is backup ${backup}: ${labCommand(view, 'undo')} brings it back.${moved}`;
      },
    };
  }
}
