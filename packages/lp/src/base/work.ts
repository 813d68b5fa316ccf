/** How far a long piece of work has come. */
export interface Progress {
  /** What is being done, in a few plain words. */
  readonly stage: string;
  /** The share of the stage that is done, where that is known. */
  readonly fraction?: number;
}

/** The options of everything that may take long. */
export interface WorkOptions {
  /** Stops the work, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called a few times a second once the work has taken a moment. */
  onProgress?: (progress: Progress) => void;
}

/** Shorter answers an abort sooner, and loses more time to the event loop. */
const PAUSE_EVERY_MS = 100;

/** Lets a long loop report and be cancelled: `if (pacer.due) await pacer.pause(stage)`. */
export class Pacer {
  private next = performance.now() + PAUSE_EVERY_MS;
  private nextTick = this.next;

  constructor(private readonly options: WorkOptions = {}) {
    options.signal?.throwIfAborted();
  }

  get due(): boolean {
    return performance.now() >= this.next;
  }

  /** Whether an abort can arrive at all. */
  get abortable(): boolean {
    return Boolean(this.options.signal);
  }

  /** Reports from code that cannot wait. It sees only an abort that has already happened. */
  tick(stage: string, fraction?: number): void {
    if (performance.now() < this.nextTick) return;
    this.options.onProgress?.({ stage, fraction });
    this.options.signal?.throwIfAborted();
    this.nextTick = performance.now() + PAUSE_EVERY_MS;
  }

  async pause(stage: string, fraction?: number): Promise<void> {
    const { signal, onProgress } = this.options;
    onProgress?.({ stage, fraction });
    // An abort arrives as an event, so the event loop must get a turn.
    if (signal) await new Promise((resume) => setTimeout(resume));
    signal?.throwIfAborted();
    this.next = performance.now() + PAUSE_EVERY_MS;
  }
}
