import { emitKeypressEvents, type Key } from 'node:readline';
import { PassThrough } from 'node:stream';

const WRAP = '\x1b[?7h';
const NO_WRAP = '\x1b[?7l';
/** The alternate screen, no cursor, no wrapping at the edge, the mouse wheel as arrow keys, and pasted text marked. */
const ENTER = `\x1b[?1049h\x1b[?25l${NO_WRAP}\x1b[?1007h\x1b[?2004h`;
const LEAVE = `\x1b[?2004l\x1b[?1007l${WRAP}\x1b[?25h\x1b[?1049l`;

/** The whole terminal, for as long as the loop runs. */
export class Screen {
  private readonly keys = new PassThrough();
  private drawn: string[] = [];
  private isOpen = false;
  private isPasting = false;

  constructor(
    private readonly input: NodeJS.ReadStream,
    private readonly output: NodeJS.WriteStream,
    private readonly listeners: { onKey(key: Key): void; onRedraw(): void },
  ) {
    emitKeypressEvents(this.keys);
    this.keys.on('keypress', (_text: string | undefined, key: Key) => this.onKey(key));
  }

  get size(): { columns: number; rows: number } {
    return { columns: this.output.columns || 80, rows: this.output.rows || 24 };
  }

  open(): void {
    this.isOpen = true;
    this.drawn = [];
    this.input.setRawMode(true).on('data', this.onData).resume();
    this.output.on('resize', this.redraw).write(ENTER);
  }

  /** Gives the terminal back as it was. It is safe to call twice. */
  readonly close = (): void => {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.output.off('resize', this.redraw).write(LEAVE);
    this.input.off('data', this.onData).pause();
    // If the terminal itself has gone, there is nothing left to restore.
    this.input.once('error', () => {}).setRawMode(false);
  };

  /** Writes only the lines that have changed, so that nothing flickers and a selection survives. */
  draw(rows: string[]): void {
    if (!this.isOpen) return;
    const wanted = rows.map((text, index) => `\x1b[${index + 1};1H\x1b[2K${text}`);
    const changes = wanted.filter((text, index) => text !== this.drawn[index]).join('');
    this.drawn = wanted;
    if (changes) this.output.write(changes);
  }

  /** Readline holds a lone Escape back for half a second, and would swallow a key that is pressed meanwhile. */
  private readonly onData = (data: Buffer): void => {
    if (data.toString() === '\x1b') this.onKey({ name: 'escape' });
    else this.keys.write(data);
  };

  /** A command that is pasted into the wrong terminal must not count as keys: it would skip tasks and spend hints. */
  private onKey(key: Key): void {
    if (key.name === 'paste-start' || key.name === 'paste-end') this.isPasting = key.name === 'paste-start';
    else if (key.ctrl && key.name === 'l') this.redraw();
    else if (!this.isPasting || (key.ctrl && key.name === 'c')) this.listeners.onKey(key);
  }

  private readonly redraw = (): void => {
    this.drawn = [];
    this.listeners.onRedraw();
  };
}
