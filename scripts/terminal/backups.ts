import type { Backup } from '../workspace/backups.ts';

function localTime(iso: string): string {
  const time = new Date(iso);
  const two = (number: number) => String(number).padStart(2, '0');
  return `${time.getFullYear()}-${two(time.getMonth() + 1)}-${two(time.getDate())} ${two(time.getHours())}:${two(time.getMinutes())}`;
}

/** When a backup was made, and what it came before. */
export function describeBackup({ manifest }: Backup): string {
  if (!manifest) return 'its description is damaged, but its files can be restored';
  const { kind, subject, createdAt } = manifest;
  const occasions = {
    start: `when task ${subject} began`,
    goto: `before goto ${subject}`,
    reset: `before the reset of task ${subject}`,
    undo: `before backup ${subject} was restored`,
    supply: `before the files of task ${subject} were added`,
  };
  return `${localTime(createdAt)}, ${occasions[kind]}`;
}
