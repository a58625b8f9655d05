import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { Chalk, type ChalkInstance } from 'chalk';
import { type Shell, shortPath, spellCommand } from '../system/spelling.ts';

const WIDEST = 100;

/** What it takes to lay text out for one terminal and one workspace. */
export interface View {
  width: number;
  paint: ChalkInstance;
  platform: NodeJS.Platform;
  /** The commands, as they must be typed here. */
  command: ReturnType<typeof spellCommand>;
  /** A workspace file, as seen from the shell's folder. */
  path(file: string): string;
  /** The same, marked if the file does not exist yet. */
  toEdit(file: string): string;
  /** A folder for what is slow to work out. */
  cache?: string;
}

export interface Screen {
  isTTY?: boolean;
  columns?: number;
}

export function hasColour(screen: Screen, env: NodeJS.ProcessEnv): boolean {
  return Boolean(screen.isTTY) && !env.NO_COLOR && env.TERM !== 'dumb';
}

export function createView(screen: Screen, env: NodeJS.ProcessEnv, shell: Shell, cache?: string): View {
  const whole = (file: string) => join(shell.workspace ?? shell.cwd, file);
  const path = (file: string) => shortPath(shell.cwd, whole(file));
  return {
    cache,
    get width() {
      return Math.max(30, Math.min(screen.columns || Number(env.COLUMNS) || 80, WIDEST));
    },
    paint: new Chalk({ level: hasColour(screen, env) ? 1 : 0 }),
    platform: shell.platform,
    command: spellCommand(shell),
    path,
    toEdit: (file) => (existsSync(whole('.')) && !existsSync(whole(file)) ? `${path(file)} (new)` : path(file)),
  };
}

export function labCommand({ command }: View, words: string): string {
  return `${command.lab} ${words}`.trim() + command.suffix;
}

export function checkCommand({ command }: View, words: string): string {
  return `${command.check} ${words}`.trim() + command.suffix;
}

/** Text from a learner's code or service must not be able to move the cursor or change the terminal. */
export function plain(text: string): string {
  return stripVTControlCharacters(text)
    .replaceAll('\t', '  ')
    .replace(/[^\P{Cc}\n]/gu, '');
}
