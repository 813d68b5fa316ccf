// A row's units left are its capacity less the units that are expected to stay. A booking counts for more as the times
// at which it might have cancelled go by, so the count depends on the slot at which it is read.
import type { Booking, RowRun } from '../../inventory/walk-in';
import { stayOf } from '../../problem/bookings';
import type { TimedCancel } from '../../problem/cancellations';
import { heldAt } from '../../problem/cancellations';

/** Shares are multiples of this, so that sums are exact, and reading at another slot leaves no trace. */
const GRAIN = 2 ** -20;

interface Doubtful {
  readonly runs: readonly RowRun[];
  readonly cancels: readonly TimedCancel[];
}

/** The probability that a booking stays, given that it is held when a slot asks. */
function stayAt(cancels: readonly TimedCancel[], slot: number): number {
  const [held, stay] = [heldAt(cancels, slot), stayOf(cancels)];
  return held > stay ? Math.round(stay / held / GRAIN) * GRAIN : 1;
}

export class UnitsLeft {
  constructor(
    /** By row, as of `slot`. */
    private readonly left: Float64Array,
    private slot = -1,
    private readonly doubtful = new Map<Booking, Doubtful>(),
    /** For each slot, the bookings that count for more from then on. A list is replaced, never changed, so forks share it. */
    private readonly due = new Map<number, readonly Booking[]>(),
  ) {}

  private count(runs: readonly RowRun[], share: number): void {
    const { left } = this;
    for (const { first, end, units } of runs) for (let row = first; row < end; row++) left[row] -= share * units;
  }

  /** Counts the step from the slot before `slot` to it, or with a `direction` of −1, takes it back. */
  private cross(slot: number, direction: 1 | -1): void {
    for (const booking of this.due.get(slot) ?? []) {
      const found = this.doubtful.get(booking);
      if (found) this.count(found.runs, direction * (stayAt(found.cancels, slot) - stayAt(found.cancels, slot - 1)));
    }
  }

  at(slot: number): Float64Array {
    if (this.doubtful.size === 0) this.slot = slot;
    while (this.slot < slot) this.cross(++this.slot, 1);
    while (this.slot > slot) this.cross(this.slot--, -1);
    return this.left;
  }

  update(booking: Booking, change: 1 | -1, runs: readonly RowRun[], cancels: readonly TimedCancel[]): void {
    this.count(runs, change * stayAt(cancels, this.slot));
    if (cancels.length === 0 || runs.length === 0) return;
    if (change < 0) {
      this.doubtful.delete(booking);
      return;
    }
    this.doubtful.set(booking, { runs, cancels });
    cancels.forEach(({ turn }, i) => {
      if (turn !== cancels[i - 1]?.turn) this.due.set(turn, [...(this.due.get(turn) ?? []), booking]);
    });
  }

  fork(): UnitsLeft {
    return new UnitsLeft(this.left.slice(), this.slot, new Map(this.doubtful), new Map(this.due));
  }

  get footprint(): number {
    return this.left.length + 4 * (this.doubtful.size + this.due.size);
  }
}
