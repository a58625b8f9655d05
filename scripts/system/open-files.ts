// Finds a program that is writing to a file. Each system has its own way to tell.
import { spawnSync } from 'node:child_process';
import { closeSync, lstatSync, openSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { patiently } from '../launch/disk.cjs';
import { hasCode } from './errors.ts';

export interface Writer {
  file: string;
  /** Windows does not tell which process it is. */
  process?: { pid: number; name: string };
}

/** The descriptors before this one are a program's input and output, which a shell may have sent to a file. */
const FIRST_OWN_DESCRIPTOR = 3;

/** libuv's UV_FS_O_EXLOCK, which Node passes on but does not name. It opens a file only if nobody else has it open. */
const EXCLUSIVELY = 0x1000_0000;

/** A process may end at any moment, and those of other users cannot be looked into. */
function ifPossible<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

function askProc(files: string[]): Writer | undefined {
  const wanted = new Set(files);
  const numbersIn = (folder: string) => (ifPossible(() => readdirSync(folder)) ?? []).map(Number).filter(Boolean);
  for (const pid of numbersIn('/proc')) {
    for (const descriptor of numbersIn(`/proc/${pid}/fd`).filter((each) => each >= FIRST_OWN_DESCRIPTOR)) {
      const link = `/proc/${pid}/fd/${descriptor}`;
      const writer = ifPossible(() => {
        const file = readlinkSync(link);
        // The permissions of the link tell how the file was opened.
        if (!wanted.has(file) || (lstatSync(link).mode & 0o200) === 0) return undefined;
        return { file, process: { pid, name: readFileSync(`/proc/${pid}/comm`, 'utf8').trim() } };
      });
      if (writer) return writer;
    }
  }
  return undefined;
}

/** lsof prints one field on each line, after a letter: process, command, descriptor, access and name. */
function askLsof(files: string[]): Writer | undefined {
  const { stdout } = spawnSync('lsof', ['-w', '-F', 'pcfan', '--', ...files], { encoding: 'utf8', timeout: 10_000 });
  const fields = new Map<string, string>();
  for (const line of (stdout ?? '').split('\n')) {
    fields.set(line.slice(0, 1), line.slice(1));
    if (line.startsWith('n') && Number(fields.get('f')) >= FIRST_OWN_DESCRIPTOR && /[wu]/.test(fields.get('a') ?? '')) {
      return { file: line.slice(1), process: { pid: Number(fields.get('p')), name: fields.get('c') ?? '' } };
    }
  }
  return undefined;
}

/** Windows cannot tell a writer from a reader, so an antivirus that is reading the file is given time to finish. */
function askWindows(files: string[]): Writer | undefined {
  for (const file of files) {
    try {
      patiently(() => closeSync(openSync(file, EXCLUSIVELY)), ['EBUSY']);
    } catch (error) {
      if (hasCode(error, 'EBUSY')) return { file };
    }
  }
  return undefined;
}

/** A process that has one of these files open for writing, if the system shows one. The paths must have no links in them. */
export function writerOf(files: string[], platform = process.platform): Writer | undefined {
  if (files.length === 0) return undefined;
  if (platform === 'win32') return askWindows(files);
  return platform === 'linux' ? askProc(files) : askLsof(files);
}
