// When plans are made, and what becomes of one that fails.
import { type ChildProcess, fork } from 'node:child_process';
import { constants, setPriority } from 'node:os';
import { usualReplan } from '@prophet/forecast/internal/planning';
import type { Engine } from './engine';
import type { Delivery, Order } from './plan';
import type { Plan } from './records';
import { messageOf, Refusal } from './refusal';

/** How often the schedule is looked at, and how long it waits after a failure. */
const TICK_MS = 1000;
const RETRY_MS = 60_000;
/** A plan that takes longer has failed. */
const LONGEST_MS = 30 * 60_000;

/** `program` is a script that calls `awaitOrder`. */
export function orderPlan(
  program: URL,
  order: Order,
  onStart?: (child: ChildProcess) => void,
): Promise<Omit<Plan, 'seq'>> {
  return new Promise((resolve, reject) => {
    const child = fork(program, {
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      timeout: LONGEST_MS,
    });
    child.on('error', reject);
    child.on('exit', (code, signal) =>
      reject(new Error(`its process ended with ${signal ?? code}, perhaps for lack of memory.`)),
    );
    child.on('message', (delivery: Delivery) => {
      if ('plan' in delivery) resolve(delivery.plan);
      else reject(new Error(delivery.error));
      child.kill();
    });
    child.send(order);
    onStart?.(child);
  });
}

export class Planner {
  /** The latest failure, until a plan succeeds. */
  failure?: { readonly message: string; readonly at: number };
  failures = 0;
  private queue: Promise<unknown> = Promise.resolve();
  private pending = 0;
  private child?: ChildProcess;
  private stopped = false;
  private readonly timer?: NodeJS.Timeout;

  constructor(
    private readonly engine: Engine,
    private readonly options: { program: URL; db: string; everyMs?: number; tell(message: string): void },
  ) {
    if (engine.setup.forecast && options.everyMs) this.timer = setInterval(() => this.tick(), TICK_MS);
  }

  get busy(): boolean {
    return this.pending > 0;
  }

  private async tick(): Promise<void> {
    const { engine, options, failure } = this;
    if (this.busy || (failure && Date.now() - failure.at < RETRY_MS)) return;
    // Another instance may have planned meanwhile.
    const { made, now = 0 } = await engine.read(() => engine.book.plan);
    const moved =
      (engine.clock.time ?? now) - now >=
      (engine.setup.forecast ? usualReplan(engine.setup.forecast.frame.window) : Infinity);
    if (!this.busy && (moved || Date.now() - made >= (options.everyMs as number))) await this.plan().catch(() => {});
  }

  /** Plans from `at`, or from the service's time if that is later. It resolves when the plan is in force. */
  plan(at?: number): Promise<void> {
    if (!this.engine.setup.forecast)
      throw new Refusal(409, 'This service has one fixed policy. Serve a log to have new plans made.');
    if (this.pending > 1) throw new Refusal(409, 'A plan is being made, and another is waiting. Ask again later.');
    this.pending++;
    const done = this.queue.then(() => this.make(at)).finally(() => this.pending--);
    this.queue = done.catch(() => {});
    return done;
  }

  private async make(at: number | undefined): Promise<void> {
    const { engine } = this;
    const { program, db, tell } = this.options;
    try {
      const clock = await engine.read(() => engine.clock);
      const now = Math.max(clock.time as number, at ?? engine.times.wall(clock) ?? -Infinity);
      if (this.stopped) throw new Error('the service is stopping.');
      const plan = await orderPlan(program, { db, setup: engine.setup, now }, (child) => {
        this.child = child;
        if (child.pid) setPriority(child.pid, constants.priority.PRIORITY_LOW);
      });
      await engine.adopt(plan);
      this.failure = undefined;
    } catch (error) {
      if (this.stopped) throw new Refusal(503, 'The service is stopping.');
      const message = `A new plan could not be made, so the last one stays in force: ${messageOf(error)}`;
      [this.failure, this.failures] = [{ message, at: Date.now() }, this.failures + 1];
      tell(message);
      throw new Refusal(503, message);
    }
  }

  stop(): void {
    this.stopped = true;
    clearInterval(this.timer);
    this.child?.kill();
  }
}
