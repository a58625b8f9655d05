/** A `Clock` that stands still until a check moves it. */
export class ManualClock {
  private readonly sleepers = new Set<{ until: number; wake(): void }>();
  /** How long each sleep was to be, in order. */
  readonly sleeps: number[] = [];
  /** Whether a sleep was given no signal, and so could not be cut short. */
  hasSleptWithoutSignal = false;

  constructor(private time: number) {}

  readonly now = (): Date => new Date(this.time);

  readonly sleep = (ms: number, signal?: AbortSignal): Promise<void> =>
    new Promise((resolve) => {
      this.sleeps.push(ms);
      if (!signal) this.hasSleptWithoutSignal = true;
      if (signal?.aborted) return void setImmediate(resolve);
      const sleeper = {
        until: this.time + ms,
        wake: () => {
          this.sleepers.delete(sleeper);
          resolve();
        },
      };
      this.sleepers.add(sleeper);
      signal?.addEventListener('abort', sleeper.wake, { once: true });
    });

  get hasSleeper(): boolean {
    return this.sleepers.size > 0;
  }

  advance(ms: number): void {
    this.time += ms;
    for (const sleeper of this.sleepers) if (sleeper.until <= this.time) sleeper.wake();
  }
}
