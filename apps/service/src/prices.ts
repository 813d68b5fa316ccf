// The plan in force, as a run that follows the ledger's events. It only names prices. If it is old, empty or damaged,
// the prices suffer, and nothing is sold twice. A fixed policy also keeps its own matroid, conflicts and turns.
import type { Time } from '@prophet/core';
import { horizonOf, indexOf, type Market } from '@prophet/core/internal/market';
import { chancesOf } from '@prophet/forecast/internal/planning';
import { type AnyRun, type OpenPolicy, openPolicy } from './policy';
import {
  type Decision,
  type EntryEvent,
  type Event,
  endOf,
  type Plan,
  type Span,
  type Stay,
  startOf,
  type Turn,
} from './records';
import { messageOf } from './refusal';
import { stampOf } from './times';

export type Offer = Omit<Decision, 'id' | 'accepted'>;

/** A stay to be priced. Under the revenue objective it may give its own distribution. */
export interface Asked extends Stay {
  readonly values?: unknown;
  /** A date with no time of day that its `at` gave, which a fixed policy prices as at noon. */
  readonly day?: string;
}

const OUTSIDE: Offer = { price: 0, reason: 'quoted', outsideForecast: true };

export class Prices {
  readonly plan: Omit<Plan, 'policy'>;
  readonly open?: OpenPolicy;
  /** The start of the first use that the plan foresees, and the end of the last. With none, they set no limit. */
  readonly start: number = 0;
  readonly end: number = Infinity;
  /** Why the policy could not be read, or could not follow an event. */
  fault?: string;
  /** When an import, an erasure or a new resource last changed what the plan was made from. */
  outdated?: number;
  private readonly followed: Event[] = [];
  private run?: AnyRun;
  /** The run's own name for each booking that it holds, by position, and when that booking ends. */
  private readonly held = new Map<number, { readonly name: string; readonly ends: number }>();
  /** The run takes nothing that is dated before this. */
  private time = -Infinity;

  constructor({ policy, ...plan }: Plan) {
    this.plan = plan;
    try {
      this.open = policy === '' ? undefined : openPolicy(policy);
    } catch (error) {
      this.fault = `The stored plan cannot be read: ${messageOf(error)}`;
    }
    if (this.market) {
      const { from, to } = horizonOf(this.market);
      if (Number.isFinite(from)) this.start = from;
      if (to > -Infinity) this.end = to;
    }
    this.restart();
  }

  get market(): Market | undefined {
    return this.open?.policy.pricing.problem.model;
  }

  /** Whether the plan foresees no request from this time on. */
  isEmptyAt(time = -Infinity): boolean {
    return !this.market?.ids.length || time >= this.end;
  }

  private restart(): void {
    this.run = this.open?.start();
    this.time = this.plan.now ?? -Infinity;
    this.held.clear();
    this.market?.held.forEach(({ id, holds }, i) => {
      this.held.set(this.plan.held[i], { name: id, ends: Math.max(...holds.map(({ to }) => to)) });
    });
  }

  private written(time: number | undefined): Time | undefined {
    if (time === undefined || !Number.isFinite(time)) return undefined;
    return this.market?.timeKind === 'date' ? stampOf(time) : time;
  }

  private knows = ({ resource }: Span): boolean =>
    this.market !== undefined && indexOf(this.market.written.names).has(resource);

  /** A stay in the run's terms. The run refuses what is over, or cancels too late, so it is not told of those times. */
  private stepOf({ uses, cancels, segment, agent, values, day }: Asked, asked = -Infinity) {
    const time = Math.max(asked, this.time);
    const start = startOf(uses.filter(({ from }) => from !== undefined));
    const chances =
      cancels ?? (Number.isFinite(start) ? chancesOf(this.plan.cancelling, { start, segment }, time).cancels : []);
    const possible = chances.filter(({ at }) => time < at && at <= start);
    const isOver = uses.length > 0 && endOf(uses) < time;
    const at = day !== undefined && time === asked && this.market?.timeKind === 'date' ? day : this.written(time);
    const known = uses.filter((use) => this.knows(use) && use.units !== 0);
    return {
      at: isOver ? undefined : at,
      uses: known.map((use) => ({ ...use, from: this.written(use.from), to: this.written(use.to) })),
      cancels: possible.length > 0 ? possible.map((one) => ({ ...one, at: this.written(one.at) })) : undefined,
      ...(agent !== undefined && { agent }),
      ...(values !== undefined && { values }),
    };
  }

  /** The price of a stay, in place of the booking at a position if one is given. */
  quote(stay: Asked, time: number | undefined, inPlaceOf?: number): Offer {
    const { run } = this;
    if (!run) return OUTSIDE;
    const { agent, ...step } = this.stepOf(stay, time);
    const old = inPlaceOf === undefined ? undefined : this.held.get(inPlaceOf);
    const answer = old ? run.journal.answer({ change: old.name, ...step }) : run.quote({ agent, ...step } as never);
    const { id: _, accepted: __, ...offer } = answer as Decision;
    if (offer.price !== null) offer.reason = 'quoted';
    return stay.uses.every(this.knows) ? offer : { ...offer, outsideForecast: true };
  }

  /** What a fixed policy would say to one of its own agents: a decision if she makes an offer, and otherwise a quote. */
  answerTurn(body: object, isOffer: boolean): Omit<Decision, 'accepted'> & { readonly accepted?: boolean } {
    const run = this.run as AnyRun;
    return (isOffer ? run.journal.answer(body) : run.quote(body as never)) as Decision;
  }

  /** Throws if a fixed policy could not take a booking. */
  checkRecord(stay: Stay, time: number | undefined): void {
    this.run?.journal.answer({ record: 'new', ...this.stepOf(stay, time) });
  }

  private takeTurn(run: AnyRun, { seq, position, move }: EntryEvent, { agent, bundle }: Turn): void {
    const name = bundle ? agent : this.newName(seq);
    const accepted = move?.taken !== undefined;
    if (bundle) run.journal.apply({ agent, clauses: [] }, { bundle, value: 0, price: 0 });
    else run.journal.apply({ id: name, agent, value: 0 }, { id: name, accepted, price: 0 });
    if (move?.taken) this.held.set(position, { name, ends: endOf(move.taken.uses) });
    const { model } = (this.open as OpenPolicy).policy.pricing.problem;
    const asks = 'at' in model && !bundle ? model.at[indexOf(model.ids).get(agent) as number] : Number.NaN;
    if (asks > this.time) this.time = asks;
  }

  /** The run takes each name once, so every move gives a booking a new one. No id in a file begins like this. */
  private newName(seq: number): string {
    return `\0${seq}`;
  }

  private move(run: AnyRun, { seq, position, move, clock }: EntryEvent): void {
    const time = Math.max(clock.time ?? -Infinity, this.time);
    const old = this.held.get(position);
    this.time = time;
    this.held.delete(position);
    if (old) run.journal.apply({ cancel: old.name, at: this.written(Math.min(time, old.ends)) }, {});
    if (!move?.taken) return;
    const name = this.newName(seq);
    run.journal.apply({ record: name, ...this.stepOf(move.taken, time) }, {});
    this.held.set(position, { name, ends: endOf(move.taken.uses) });
  }

  private apply(run: AnyRun, event: Event): void {
    if (event.kind === 'capacity' && this.knows(event)) {
      const { resource, capacity, from, to } = event;
      run.journal.apply({ resource, capacity, from: this.written(from), to: this.written(to) }, {});
    }
    if ('turn' in event && event.turn) this.takeTurn(run, event, event.turn);
    else if ('move' in event && event.move) this.move(run, event);
  }

  /** Brings the run up to an event. It never fails. */
  follow(event: Event): void {
    if (event.seq <= this.plan.basis) return;
    this.followed.push(event);
    const addsResource =
      event.kind === 'setup' && event.setup.resources.some(({ name }) => !this.knows({ resource: name }));
    if (event.kind === 'import' || event.kind === 'erased' || addsResource) this.outdated = event.received;
    try {
      if (this.run) this.apply(this.run, event);
    } catch (error) {
      this.fault = `The plan could not follow event ${event.seq}: ${messageOf(error)}`;
    }
  }

  /** Goes back to just after an event. A run cannot take a step back, so it starts again. */
  rewind(seq: number): void {
    if (!this.followed.some((event) => event.seq > seq)) return;
    this.restart();
    for (const event of this.followed.splice(0)) if (event.seq <= seq) this.follow(event);
  }
}
