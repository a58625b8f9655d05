import { basename, relative } from 'node:path';
import { type FSWatcher, watch } from 'chokidar';
import { fingerprint, isNoise } from './fingerprint.ts';

/** Long enough for an editor's truncate and write to count as one save. */
const DEBOUNCE_MS = 12;
const POLL_MS = 250;
/** File events can fail with no error, as they do for Windows folders under WSL. A slow poll finds that out. */
const SAFETY_POLL_MS = 1500;

export interface WatchOptions {
  poll?: boolean;
  onChange(): void;
  /** File events have turned out not to work, and polling has taken over. */
  onPolling?(): void;
}

/** Calls back whenever the code in a workspace differs from what it was. Events only say when to look. */
export class CodeWatcher {
  private code: string;
  private events: FSWatcher | undefined;
  private poller: NodeJS.Timeout | undefined;
  private debounce: NodeJS.Timeout | undefined;
  private changesMissed = 0;

  constructor(
    private readonly folder: string,
    private readonly options: WatchOptions,
  ) {
    this.code = fingerprint(folder);
    this.pollEvery(options.poll ? POLL_MS : SAFETY_POLL_MS);
    if (options.poll) return;
    const ignored = (path: string) => relative(folder, path) !== '' && isNoise(basename(path));
    this.events = watch(folder, { ignored, ignoreInitial: true, followSymlinks: false, atomic: false })
      // Raw events, because chokidar drops a change that comes within 50 ms of the last.
      .on('raw', () => this.lookSoon())
      .on('all', () => this.lookSoon())
      // A save that came while the folders were being read raised no event.
      .on('ready', () => this.lookSoon())
      .on('error', () => this.fallBack());
  }

  /** Takes the code as it is now for known, after the lab has changed it itself. */
  sync(): void {
    this.code = fingerprint(this.folder);
  }

  async close(): Promise<void> {
    clearInterval(this.poller);
    clearTimeout(this.debounce);
    await this.events?.close();
  }

  private lookSoon(): void {
    this.changesMissed = 0;
    this.debounce ??= setTimeout(() => {
      this.debounce = undefined;
      this.look();
    }, DEBOUNCE_MS);
  }

  private look(): boolean {
    const before = this.code;
    this.sync();
    if (this.code !== before) this.options.onChange();
    return this.code !== before;
  }

  private pollEvery(ms: number): void {
    clearInterval(this.poller);
    this.poller = setInterval(() => {
      // Once can be chance: the poll came just ahead of the event, which then resets the count.
      if (this.look() && ++this.changesMissed === 2) this.fallBack();
    }, ms);
  }

  private fallBack(): void {
    if (!this.events) return;
    void this.events.close();
    this.events = undefined;
    this.pollEvery(POLL_MS);
    this.options.onPolling?.();
  }
}
