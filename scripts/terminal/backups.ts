import type { Task } from '../course/course.ts';
import type { Backup } from '../workspace/backups.ts';
import type { Outcome } from '../workspace/travel.ts';
import { someOf, wrap } from './layout.ts';
import { plain, type View } from './view.ts';

const MOST_NAMED = 5;

function localTime(iso: string): string {
  const time = new Date(iso);
  const two = (number: number) => String(number).padStart(2, '0');
  return `${time.getFullYear()}-${two(time.getMonth() + 1)}-${two(time.getDate())} ${two(time.getHours())}:${two(time.getMinutes())}`;
}

/** When a backup was made, and what it came before. */
export function describeBackup({ manifest }: Backup): string {
  if (!manifest) return 'an unknown time (its description is damaged)';
  const { kind, isUpdate, subject, createdAt } = manifest;
  const occasions = {
    start: `when task ${subject} began`,
    goto: `before goto ${subject}`,
    reset: `before the reset of task ${subject}`,
    undo: `before backup ${subject} was restored`,
    supply: isUpdate ? 'before the lab updated its files' : `before the files of task ${subject} were added`,
  };
  return `${localTime(createdAt)}, ${occasions[kind]}`;
}

/** A sentence to add to the question before a reset, with its space. */
export function alsoTakenBack(tasks: Task[]): string {
  const ids = tasks.map(({ id }) => id);
  return ids.length > 0 ? ` That also takes back your work on ${someOf(ids, MOST_NAMED)}.` : '';
}

/** Where the learner's work went. Files that are gone are named, since nobody expects to lose notes or a database. */
export function renderOutcome(headline: string, { backup, removed }: Outcome, view: View): string {
  const lines = [
    headline,
    `What the workspace held before is backup ${backup}.`,
    removed.length > 0 && `Moved to that backup: ${plain(someOf(removed, MOST_NAMED))}.`,
  ];
  return wrap(lines.filter(Boolean).join('\n'), view.width);
}
