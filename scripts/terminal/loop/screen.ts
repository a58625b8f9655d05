import { emitKeypressEvents, type Key } from 'node:readline';

/** The alternate screen, no cursor, no wrapping at the edge, and the mouse wheel as arrow keys. */
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?1007h';
const LEAVE = '\x1b[?1007l\x1b[?7h\x1b[?25h\x1b[?1049l';

/** The whole terminal, for as long as the loop runs. */
export class Screen {
  private drawn: string[] = [];
  private isOpen = false;

  constructor(
    private readonly input: NodeJS.ReadStream,
    private readonly output: NodeJS.WriteStream,
    private readonly listeners: { onKey(key: Key): void; onResize(): void },
  ) {
    emitKeypressEvents(input);
  }

  get size(): { columns: number; rows: number } {
    return { columns: this.output.columns || 80, rows: this.output.rows || 24 };
  }

  open(): void {
    this.isOpen = true;
    this.drawn = [];
    this.input.setRawMode(true).on('keypress', this.onKey).resume();
    this.output.on('resize', this.onResize).write(ENTER);
  }

  /** Gives the terminal back as it was. It is safe to call twice. */
  readonly close = (): void => {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.output.off('resize', this.onResize).write(LEAVE);
    this.input.off('keypress', this.onKey).pause();
    // If the terminal itself has gone, there is nothing left to restore.
    this.input.once('error', () => {}).setRawMode(false);
  };

  /** Writes only the lines that have changed, so that nothing flickers and a selection survives. */
  draw(lines: string[]): void {
    if (!this.isOpen) return;
    const changes = lines.map((line, row) => (line === this.drawn[row] ? '' : `\x1b[${row + 1};1H\x1b[2K${line}`));
    this.drawn = lines;
    if (changes.some(Boolean)) this.output.write(changes.join(''));
  }

  private readonly onKey = (_text: string | undefined, key: Key): void => this.listeners.onKey(key);

  private readonly onResize = (): void => {
    this.drawn = [];
    this.listeners.onResize();
  };
}
