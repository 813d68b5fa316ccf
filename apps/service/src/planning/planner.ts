// When plans are made, and what becomes of one that fails.

import { withFlags } from '@prophet/forecast/internal/flags';
import type { Children } from '../child';
import type { Engine } from '../engine';
import type { Logger } from '../logger';
import type { Plan, Setup } from '../records';
import { messageOf, Refusal } from '../refusal';
import type { State } from '../state';

/** How often the schedule is looked at, and how long it waits after a failure. */
const TICK_MS = 1000;
const RETRY_MS = 60_000;
/** A plan is stale when it has been due for this long. Making one takes far less. */
const OVERDUE_MS = 30 * 60_000;

export interface Health {
  readonly status: 'ok' | 'stale' | 'empty';
  readonly reason?: string;
}

export class Planner {
  /** The latest failure, until a plan succeeds. */
  failure?: { readonly message: string; readonly at: number };
  failures = 0;
  private queue: Promise<unknown> = Promise.resolve();
  private pending = 0;
  private timer?: NodeJS.Timeout;
  /** What the log last said of the plan, so that it does not repeat itself every hour. */
  private told = new Set<string>();

  /** With no `everyMs`, plans are made only on request. */
  constructor(
    private readonly engine: Engine,
    private readonly children: Children,
    private readonly options: { readonly db: string; readonly everyMs?: number; readonly log: Logger },
  ) {}

  start(): void {
    this.report();
    if (this.engine.state.setup.planning && this.options.everyMs) this.timer = setInterval(() => this.tick(), TICK_MS);
  }

  stop(): void {
    clearInterval(this.timer);
  }

  get busy(): boolean {
    return this.pending > 0;
  }

  /** How far the service's time is from the plan's, in the lengths for which a plan lasts. */
  private ageOf({ prices: { plan }, now, setup }: State): number {
    return now === undefined || plan.now === undefined ? 0 : Math.abs(now - plan.now) / (plan.lasts ?? setup.day);
  }

  get health(): Health {
    const { state } = this.engine;
    const { prices, setup } = state;
    const { everyMs = Infinity } = this.options;
    const fault = this.failure?.message ?? prices.fault;
    if (fault) return { status: 'stale', reason: fault };
    if (prices.isEmptyAt(state.now)) {
      const why = prices.open ? 'It foresees no more requests.' : prices.plan.notes[0];
      return { status: 'empty', reason: `The plan is empty, so every price is 0 or the lowest rate. ${why}` };
    }
    if (setup.planning && (Date.now() - prices.plan.made > everyMs + OVERDUE_MS || this.ageOf(state) >= 2))
      return { status: 'stale', reason: 'The plan is old. POST /v1/plans makes a new one.' };
    return { status: 'ok' };
  }

  /** Logs what is new about the plan in force. */
  private report(): void {
    const { notes, strays = [] } = this.engine.state.prices.plan;
    const { reason } = this.health;
    const stray = 'Some stays lie far from all the others, and are left out of the forecast. GET /v1/plan lists them.';
    const warnings = [...(reason ? [reason] : []), ...(strays.length > 0 ? [stray] : [])];
    for (const note of notes) if (!this.told.has(note) && !reason?.includes(note)) this.options.log('info', note);
    for (const warning of warnings) if (!this.told.has(warning)) this.options.log('warn', warning);
    this.told = new Set([...notes, ...warnings]);
  }

  private isDue(state: State): boolean {
    const { plan, outdated = Infinity } = state.prices;
    // An import comes in parts, so its plan waits until they stop.
    const hasNews = Date.now() - outdated >= TICK_MS;
    return hasNews || this.ageOf(state) >= 1 || Date.now() - plan.made >= (this.options.everyMs as number);
  }

  private async tick(): Promise<void> {
    if (this.busy || (this.failure && Date.now() - this.failure.at < RETRY_MS)) return;
    // Another instance may have planned meanwhile.
    const isDue = await this.engine.read((state) => this.isDue(state));
    if (isDue && !this.busy) await this.plan().catch(() => {});
  }

  /** Plans from the service's time, or in a replay from `at` if that is later. It resolves when the plan is in force. */
  plan(at?: number): Promise<void> {
    if (!this.engine.state.setup.planning)
      throw new Refusal(409, 'This service has one fixed policy. Serve a log to have new plans made.');
    if (this.pending > 1) throw new Refusal(409, 'A plan is being made, and another is waiting. Ask again later.');
    this.pending++;
    const done = this.queue.then(() => this.attempt(at)).finally(() => this.pending--);
    this.queue = done.catch(() => {});
    return done;
  }

  private async attempt(at: number | undefined): Promise<void> {
    try {
      await this.make(at);
    } catch (error) {
      if (this.children.isStopped) throw new Refusal(503, 'The service is stopping.');
      const message = `A new plan could not be made, so the last one stays in force: ${withFlags(messageOf(error))}`;
      this.failure = { message, at: Date.now() };
      this.failures++;
      this.options.log('error', message);
      throw new Refusal(503, message);
    }
  }

  /** Makes a plan and puts it in force, with the options that it was made under if they are new. */
  async make(at?: number, revise?: (setup: Setup) => Setup): Promise<void> {
    const { engine, options } = this;
    const started = Date.now();
    const state = await engine.read((current) => current);
    const now = Math.max(state.now as number, (state.setup.clock === 'replay' ? at : undefined) ?? -Infinity);
    const setup = revise?.(state.setup);
    const plan: Omit<Plan, 'seq'> = await this.children.run('makePlan', { db: options.db, now, setup });
    await engine.write([], (batch) => {
      const { setup: stored, prices, clock } = batch.state;
      if (batch.state !== state) throw new Refusal(503, 'the database was restored meanwhile.');
      if (revise) batch.change({ kind: 'setup', setup: revise(stored) });
      if (plan.basis >= prices.plan.basis)
        batch.adopt(plan, { time: stored.clock === 'live' ? now : Math.max(clock.time as number, now) });
    });
    this.failure = undefined;
    options.log('info', `A new plan is in force. It took ${((Date.now() - started) / 1000).toFixed(1)} s.`);
    this.report();
  }
}
