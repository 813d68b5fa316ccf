// What is sold, held and closed. This alone decides what fits, whatever has become of the plan.
import { Pool, Timeline } from '@prophet/core/internal/market';
import { type Capacity, finite, type Move, type Span } from './records';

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

export class Ledger {
  /** The pools of core's inventory. Each starts with no units, and a capacity counts as units that are given back. */
  private readonly pools = new Map<string, Pool>();
  private readonly capacities = new Map<string, Timeline>();
  /** When each hold expires, by its position. */
  private readonly holds = new Map<number, number>();

  private poolOf(resource: string): Pool {
    const pool = this.pools.get(resource) ?? new Pool(0);
    this.pools.set(resource, pool);
    return pool;
  }

  count(spans: readonly Span[], change: 1 | -1): void {
    for (const { resource, from = -Infinity, to = Infinity, units = 1 } of spans)
      this.poolOf(resource).add(from, to, change * units);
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
        this.poolOf(resource).add(step.from, step.to, -rise);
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

  /** The units that are free throughout a stretch. Negative where it is overbooked. */
  left({ resource, from = -Infinity, to = Infinity }: Span): number {
    return this.poolOf(resource).free(from, to);
  }

  /** By how many units some uses would pass the capacity, in place of those that are freed. */
  excess(taken: readonly Span[], freed: readonly Span[] = []): number {
    this.count(freed, -1);
    const most = extraOf(taken).reduce((found, span) => Math.max(found, (span.units ?? 1) - this.left(span)), 0);
    this.count(freed, 1);
    return most;
  }

  /** Whether there is room for what some uses add to those that are freed. What a booking already has, it may keep. */
  fits(taken: readonly Span[], freed?: readonly Span[]): boolean {
    return extraOf(taken, freed).every((span) => (span.units ?? 1) <= this.left(span));
  }

  /** Whether a hold has run out, and is still counted. */
  get hasExpiredHolds(): boolean {
    const now = Date.now();
    for (const expires of this.holds.values()) if (expires <= now) return true;
    return false;
  }
}
