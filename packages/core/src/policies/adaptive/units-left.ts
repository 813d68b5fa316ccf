// A row's units left are its capacity less the units that are expected to stay. A booking counts for more as the times
// at which it might have cancelled go by, so the count depends on the slot at which it is read.
import type { Booking, RowRun } from '../../inventory/walk-in';
import { stayOf } from '../../problem/bookings';
import type { TimedCancel } from '../../problem/cancellations';
import { heldAt } from '../../problem/cancellations';

/** Shares are multiples of this, so that sums are exact, and reading at another slot leaves no trace. */
const GRAIN = 2 ** -20;

/** The bookings that count for more from some slot on, and by how much. The list is linked, so that forks share it. */
interface Due {
  readonly booking: Booking;
  readonly runs: readonly RowRun[];
  readonly rise: number;
  readonly next?: Due;
}

/** The probability that a booking stays, given that it is held when a slot asks. */
function stayAt(cancels: readonly TimedCancel[], slot: number): number {
  if (cancels.length === 0) return 1;
  const held = heldAt(cancels, slot);
  const stay = stayOf(cancels);
  return held > stay ? Math.round(stay / held / GRAIN) * GRAIN : 1;
}

export class UnitsLeft {
  constructor(
    /** By row, as of `slot`. */
    private readonly left: Float64Array,
    private slot = -1,
    /** The rows of each booking that may yet cancel. */
    private readonly doubtful = new Map<Booking, readonly RowRun[]>(),
    private readonly due = new Map<number, Due>(),
  ) {}

  private count(runs: readonly RowRun[], share: number): void {
    const { left } = this;
    for (const { first, end, units } of runs) for (let row = first; row < end; row++) left[row] -= share * units;
  }

  /** Counts the step from the slot before `slot` to it, or with a `direction` of −1, takes it back. */
  private cross(slot: number, direction: 1 | -1): void {
    for (let due = this.due.get(slot); due; due = due.next)
      if (this.doubtful.get(due.booking) === due.runs) this.count(due.runs, direction * due.rise);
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
    this.doubtful.set(booking, runs);
    cancels.forEach(({ turn }, i) => {
      if (i > 0 && turn === cancels[i - 1].turn) return;
      const rise = stayAt(cancels, turn) - stayAt(cancels, turn - 1);
      this.due.set(turn, { booking, runs, rise, next: this.due.get(turn) });
    });
  }

  fork(): UnitsLeft {
    return new UnitsLeft(this.left.slice(), this.slot, new Map(this.doubtful), new Map(this.due));
  }

  get footprint(): number {
    return this.left.length + 4 * (this.doubtful.size + this.due.size);
  }
}
