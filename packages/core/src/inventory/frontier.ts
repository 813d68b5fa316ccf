import { type Constraints, knownRows, rowLoads } from '@prophet/lp/internal/model';
import { cached } from '@prophet/lp/internal/work';
import type { Booking, OtherBooking } from './booking';
import type { Inventory } from './inventory';

/** For each row, the slot of the first of `elements` that is in it, or −1. Painted rows are skipped by pointers. */
function firstSlots(constraints: Constraints, elements: Iterable<number>): Int32Array {
  const rows = knownRows(constraints);
  const { supply } = constraints;
  const slots = new Int32Array(rows.capacity.length).fill(-1);
  const unpainted = Int32Array.from({ length: slots.length + 1 }, (_, row) => row);
  const skip = (row: number) => {
    for (; unpainted[row] !== row; row = unpainted[row]) unpainted[row] = unpainted[unpainted[row]];
    return row;
  };
  for (const e of elements) {
    for (let i = rows.start[e]; i < rows.start[e + 1]; i++) {
      for (let row = skip(rows.first[i]); row < rows.end[i]; row = skip(row)) {
        slots[row] = supply.slotOf[e];
        unpainted[row] = row + 1;
      }
    }
  }
  return slots;
}

/** The overlaps that can fill, listed under the first slot that uses them, and the last slot that does. */
const lifetimes = cached((constraints: Constraints) => {
  const { size, overlaps } = constraints;
  const rows = knownRows(constraints);
  const elements = Int32Array.from({ length: size }, (_, e) => e);
  const first = firstSlots(constraints, elements);
  const last = firstSlots(constraints, elements.reverse());
  const members = rowLoads(rows, new Uint8Array(size).fill(1));
  const opening = new Map<number, number[]>();
  for (let row = 0; row < overlaps.count; row++) {
    if (members[row] <= rows.capacity[row]) continue;
    if (!opening.has(first[row])) opening.set(first[row], []);
    opening.get(first[row])?.push(row);
  }
  return { opening, last };
});

/** A booking's chance of being cancelled just before a slot, if it is held until then. */
export interface Risk {
  readonly booking: Booking;
  readonly hazard: number;
}

/** The risks before each slot that has any. */
export type Risks = ReadonlyMap<number, readonly Risk[]>;

/** Tells inventories apart only by what matters to the slots still to come, so that equivalent states can be merged. */
export class Frontier {
  /** The overlaps that both the past and the future use. */
  private open: number[] = [];
  private slot = 0;
  private firstElement = 0;

  /** The earliest start of a use that is still to come, once it is needed. */
  private soonest?: number;
  /** For each agent who may cancel, and each other booking that may, the last slot before which it may. */
  private readonly lastRiskOfAgent = new Map<number, number>();
  private readonly lastRiskOfOther = new Map<OtherBooking, number>();

  constructor(
    private readonly constraints: Constraints,
    risks?: Risks,
  ) {
    for (const [slot, list] of [...(risks ?? [])].sort(([a], [b]) => a - b)) {
      for (const { booking } of list) {
        if (booking.kind === 'forecast') this.lastRiskOfAgent.set(booking.element, slot);
        else this.lastRiskOfOther.set(booking, slot);
      }
    }
  }

  /** Which of the bookings that may still cancel are held. */
  private doubtful({ accepted, others }: Inventory): string {
    const present = new Set(others);
    let key = `${accepted.filter((agent) => (this.lastRiskOfAgent.get(agent) ?? -1) >= this.slot)};`;
    for (const [booking, last] of this.lastRiskOfOther) key += Number(last >= this.slot && present.has(booking));
    return key;
  }

  /** Moves forward, to just before `slot`. */
  moveTo(slot: number): void {
    const { opening, last } = lifetimes(this.constraints);
    for (; this.slot < slot; this.slot++) for (const row of opening.get(this.slot) ?? []) this.open.push(row);
    this.soonest = undefined;
    this.open = this.open.filter((row) => last[row] >= slot);
    while (this.constraints.supply.slotOf[this.firstElement] < slot) this.firstElement++;
  }

  key(inventory: Inventory): string {
    const { pools, blocked, independent, accepted } = inventory;
    const { overlaps, size, matroid, supply } = this.constraints;
    const parts: (number | string)[] = this.open.map((row) =>
      pools[overlaps.resource[row]].timeline.peak(overlaps.from[row], overlaps.to[row]),
    );
    const cancelling = this.lastRiskOfAgent.size + this.lastRiskOfOther.size > 0;
    if (cancelling) parts.push(this.doubtful(inventory));
    if (inventory.others.length + inventory.closed.length + this.lastRiskOfOther.size > 0) {
      // These can fill a resource at any moment, and not only where the forecast's uses overlap most.
      this.soonest ??= supply.useFrom
        .subarray(supply.useStart[this.firstElement])
        .reduce((a, b) => Math.min(a, b), Infinity);
      for (const { timeline } of pools) parts.push(timeline.key(this.soonest));
    }
    // Where a blocker may cancel, it matters how many there are.
    if (blocked)
      for (let e = this.firstElement; e < size; e++) parts.push(cancelling ? blocked[e] : Math.min(blocked[e], 1));
    if (independent && matroid.forest) {
      const { parent, setOf } = matroid.forest;
      const { last } = lifetimes(this.constraints);
      const counts = new Int32Array(parent.length);
      for (const e of accepted) for (let s = setOf[e]; s >= 0; s = parent[s]) counts[s]++;
      for (let s = 0; s < parent.length; s++) if (last[overlaps.count + s] >= this.slot) parts.push(counts[s]);
    } else if (independent) {
      return `${parts};${spanKey(inventory)}`;
    }
    return parts.join();
  }
}

/** The closure of the accepted set. It decides M/Y, and so both what may be added and the residual. */
export function spanKey({ independent, constraints }: Inventory): string {
  const span: number[] = [];
  if (independent) for (let e = 0; e < constraints.size; e++) if (!independent.canAdd(e)) span.push(e);
  return span.join();
}
