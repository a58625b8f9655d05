import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { discard } from '../launch/disk.cjs';
import { quote } from '../system/spelling.ts';

export const hasTmux = spawnSync('tmux', ['-V']).status === 0;

interface Options {
  cwd: string;
  env: NodeJS.ProcessEnv;
  columns?: number;
  rows?: number;
}

export function shellLine(words: string[]): string {
  return words.map((word) => quote(word, 'linux')).join(' ');
}

/** A real terminal, in a tmux server of its own. The tests, the benchmark and the README's picture use it. */
export class Terminal {
  private readonly folder = mkdtempSync(join(tmpdir(), 'lab-tmux-'));
  private readonly flags = ['-u', '-f', '/dev/null', '-S', join(this.folder, 'socket')];

  constructor(
    line: string,
    private readonly options: Options,
  ) {
    const { cwd, columns = 80, rows = 30 } = options;
    this.tmux('new-session', '-d', '-x', String(columns), '-y', String(rows), '-c', cwd, 'sh', '-c', line);
  }

  tmux(...args: string[]): string {
    return spawnSync('tmux', [...this.flags, ...args], {
      env: { ...this.options.env, LANG: 'C.UTF-8' },
      encoding: 'utf8',
    }).stdout;
  }

  screen({ colours = false } = {}): string {
    return this.tmux('capture-pane', '-p', ...(colours ? ['-e'] : []));
  }

  press(...keys: string[]): void {
    this.tmux('send-keys', ...keys);
  }

  /** One of tmux's facts about the terminal, such as `pane_pid` or `alternate_on`. */
  fact(name: string): number {
    return Number(this.tmux('display-message', '-p', `#{${name}}`));
  }

  /** Gives the screen once it shows `wanted`. */
  async until(wanted: string | RegExp): Promise<string> {
    for (const deadline = Date.now() + 90_000; ; await setTimeout(100)) {
      const screen = this.screen();
      if (typeof wanted === 'string' ? screen.includes(wanted) : wanted.test(screen)) return screen;
      if (Date.now() > deadline) throw new Error(`The terminal never showed ${wanted}. It shows:\n${screen}`);
    }
  }

  /** Passes on everything that is printed, the moment that it is. */
  listen(onOutput: (text: string) => void): void {
    const client = spawn('tmux', [...this.flags, '-C', 'attach'], { env: this.options.env });
    client.stdout.setEncoding('utf8').on('data', onOutput);
  }

  close(): void {
    this.tmux('kill-server');
    discard(this.folder);
  }
}
