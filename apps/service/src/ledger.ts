// What is sold, held and closed. This alone decides what fits, whatever has become of the plan.
import { Pool, readUpgrades, Timeline } from '@prophet/core/internal/market';
import { type Capacity, finite, type Move, type Resource, type Span } from './records';

/** The units that some uses need beyond those that others give back, for each stretch in which they need more. */
export function extraOf(taken: readonly Span[], freed: readonly Span[] = []): readonly Span[] {
  if (taken.length <= 1 && freed.length === 0) return taken.filter(({ units }) => units !== 0);
  return [...new Set(taken.map(({ resource }) => resource))].flatMap((name) => {
    const net = new Timeline();
    for (const { resource, from = -Infinity, to = Infinity, units = 1 } of taken)
      if (resource === name) net.add(from, to, units);
    for (const { resource, from = -Infinity, to = Infinity, units = 1 } of freed)
      if (resource === name) net.add(from, to, -units);
    return net
      .within(-Infinity, Infinity)
      .filter(({ level }) => level > 0)
      .map(({ from, to, level }) => ({ resource: name, from: finite(from), to: finite(to), units: level }));
  });
}

/** The pools of resources go by their names, and shared ones by their numbers. */
const ownPool = (resource: string) => `of ${resource}`;

export class Ledger {
  /**
   * The pools of core's inventory: one for each resource, and one for each set of resources that upgrades make share
   * their units. Each starts with no units, and a capacity counts as units that are given back.
   */
  private readonly pools = new Map<string, Pool>();
  /** For each resource that has upgrades or is one, the shared pools that it must fit in place of its own. */
  private shared = new Map<string, string[]>();
  private readonly capacities = new Map<string, Timeline>();
  /** When each hold expires, by its position. */
  private readonly holds = new Map<number, number>();

  private poolOf(name: string): Pool {
    const pool = this.pools.get(name) ?? new Pool(0);
    this.pools.set(name, pool);
    return pool;
  }

  private add(resource: string, from: number, to: number, units: number): void {
    this.poolOf(ownPool(resource)).add(from, to, units);
    for (const name of this.shared.get(resource) ?? []) this.poolOf(name).add(from, to, units);
  }

  private inPools(spans: readonly Span[]): readonly Span[] {
    return spans.flatMap((span) =>
      (this.shared.get(span.resource) ?? [ownPool(span.resource)]).map((pool) => ({ ...span, resource: pool })),
    );
  }

  private freeIn({ resource: pool, from = -Infinity, to = Infinity }: Span): number {
    return this.poolOf(pool).free(from, to);
  }

  /** Fills the shared pools afresh, from those of the resources. */
  setUpgrades(resources: readonly Resource[]): void {
    for (const name of [...this.shared.values()].flat()) this.pools.delete(name);
    const listed = new Map(resources.map(({ name, upgradesTo }) => [name, upgradesTo]));
    const { names, members, poolsOf } = readUpgrades([...listed.keys()], (name) => listed.get(name), String);
    this.shared = new Map();
    names.forEach((name, r) => {
      if (poolsOf[r].every((pool) => members[pool].length === 1)) return;
      const pools = poolsOf[r].map((pool) => `shared ${pool}`);
      this.shared.set(name, pools);
      for (const { from, to, level } of this.poolOf(ownPool(name)).timeline.within(-Infinity, Infinity))
        for (const pool of pools) this.poolOf(pool).add(from, to, level);
    });
  }

  count(spans: readonly Span[], change: 1 | -1): void {
    for (const { resource, from = -Infinity, to = Infinity, units = 1 } of spans)
      this.add(resource, from, to, change * units);
  }

  noteHold(position: number, expires: number | undefined): void {
    if (expires === undefined) this.holds.delete(position);
    else this.holds.set(position, expires);
  }

  /** Returns the function that takes it back. */
  move(position: number, { freed, taken }: Move): () => void {
    const expired = this.holds.get(position);
    this.count(freed, -1);
    this.count(taken?.uses ?? [], 1);
    this.noteHold(position, taken?.expires);
    return () => {
      this.count(taken?.uses ?? [], -1);
      this.count(freed, 1);
      this.noteHold(position, expired);
    };
  }

  /** Returns the function that takes it back. */
  setCapacity({ resource, from = -Infinity, to = Infinity, capacity }: Capacity): () => void {
    const timeline = this.capacities.get(resource) ?? new Timeline();
    this.capacities.set(resource, timeline);
    const steps = timeline.within(from, to);
    const shift = (direction: 1 | -1) => {
      for (const step of steps) {
        const rise = direction * (capacity - step.level);
        timeline.add(step.from, step.to, rise);
        this.add(resource, step.from, step.to, -rise);
      }
    };
    shift(1);
    return () => shift(-1);
  }

  /** A resource's capacity, in stretches that follow each other and differ. */
  capacityOf({ resource, from = -Infinity, to = Infinity }: Span): Capacity[] {
    const steps = this.capacities.get(resource)?.within(from, to) ?? [];
    const changes = steps.filter(({ level }, i) => level !== steps[i - 1]?.level);
    return changes.map((step, i) => ({
      resource,
      from: finite(step.from),
      to: finite(changes[i + 1]?.from ?? to),
      capacity: step.level,
    }));
  }

  /** The units that can still be sold throughout a stretch, upgrades included. Negative where it is overbooked. */
  left(span: Span): number {
    return Math.min(...this.inPools([span]).map((one) => this.freeIn(one)));
  }

  /** By how many units some uses would pass the capacity, in place of those that are freed. */
  excess(taken: readonly Span[], freed: readonly Span[] = []): number {
    this.count(freed, -1);
    const needed = extraOf(this.inPools(taken));
    const most = needed.reduce((found, span) => Math.max(found, (span.units ?? 1) - this.freeIn(span)), 0);
    this.count(freed, 1);
    return most;
  }

  /** Whether there is room for what some uses add to those that are freed. What a booking already has, it may keep. */
  fits(taken: readonly Span[], freed: readonly Span[] = []): boolean {
    return extraOf(this.inPools(taken), this.inPools(freed)).every((span) => (span.units ?? 1) <= this.freeIn(span));
  }

  /** Whether a hold has run out, and is still counted. */
  get hasExpiredHolds(): boolean {
    const now = Date.now();
    for (const expires of this.holds.values()) if (expires <= now) return true;
    return false;
  }
}
