// A row's units left are its capacity less the units that are expected to stay. A booking counts for more as the times
// at which it might have cancelled go by, so the count depends on the slot at which it is read.
import type { Rows } from '@prophet/lp/internal/model';
import type { OtherBooking } from '../../inventory/booking';
import type { RowRun } from '../../inventory/placing';
import { type AgentShares, shareAt } from './stay-shares';

/** The bookings outside the forecast that count for more from some slot on, and by how much. The list is linked, so that forks share it. */
interface Due {
  readonly booking: OtherBooking;
  readonly runs: readonly RowRun[];
  readonly rise: number;
  readonly next?: Due;
}

export class UnitsLeft {
  constructor(
    private readonly rows: Rows,
    private readonly shares: AgentShares | undefined,
    /** By row, as of `slot`. */
    private readonly left = rows.capacity.slice(),
    private slot = -1,
    /** Which agents hold a booking, if any may cancel. */
    private readonly booked = new Uint8Array(shares ? rows.start.length - 1 : 0),
    /** The rows of each of the other bookings that may cancel. */
    private readonly doubtful = new Map<OtherBooking, readonly RowRun[]>(),
    private readonly due = new Map<number, Due>(),
  ) {}

  countRuns(runs: readonly RowRun[], share: number): void {
    const { left } = this;
    for (const { first, end, units } of runs) for (let row = first; row < end; row++) left[row] -= share * units;
  }

  private countAgent(agent: number, share: number): void {
    const { left } = this;
    const { start, first, end, units } = this.rows;
    for (let i = start[agent]; i < start[agent + 1]; i++) {
      const taken = units ? share * units[i] : share;
      for (let row = first[i]; row < end[i]; row++) left[row] -= taken;
    }
  }

  /** Counts the rises at the slots `from` to `to − 1`, or with a `direction` of −1, takes them back. */
  private cross(from: number, to: number, direction: 1 | -1): void {
    if (this.shares) {
      const { riseStart, agentOf, rises } = this.shares;
      for (let i = riseStart[from], end = riseStart[Math.min(to, riseStart.length - 1)]; i < end; i++)
        if (this.booked[agentOf[i]]) this.countAgent(agentOf[i], direction * rises[i]);
    }
    if (this.doubtful.size === 0) return;
    for (let slot = from; slot < to; slot++) {
      for (let due = this.due.get(slot); due; due = due.next)
        if (this.doubtful.get(due.booking) === due.runs) this.countRuns(due.runs, direction * due.rise);
    }
  }

  at(slot: number): Float64Array {
    if (slot > this.slot) this.cross(this.slot + 1, slot + 1, 1);
    else if (slot < this.slot) this.cross(slot + 1, this.slot + 1, -1);
    this.slot = slot;
    return this.left;
  }

  updateAgent(agent: number, change: 1 | -1): void {
    this.countAgent(agent, this.shares ? change * this.shares.at(agent, this.slot) : change);
    if (this.shares) this.booked[agent] += change;
  }

  updateOther(booking: OtherBooking, change: 1 | -1, runs: readonly RowRun[]): void {
    const { cancels } = booking;
    this.countRuns(runs, change * shareAt(cancels, this.slot));
    if (cancels.length === 0 || runs.length === 0) return;
    if (change < 0) {
      this.doubtful.delete(booking);
      return;
    }
    this.doubtful.set(booking, runs);
    cancels.forEach(({ turn }, i) => {
      if (i > 0 && turn === cancels[i - 1].turn) return;
      const rise = shareAt(cancels, turn) - shareAt(cancels, turn - 1);
      this.due.set(turn, { booking, runs, rise, next: this.due.get(turn) });
    });
  }

  fork(): UnitsLeft {
    const { rows, shares, left, slot, booked, doubtful, due } = this;
    return new UnitsLeft(rows, shares, left.slice(), slot, booked.slice(), new Map(doubtful), new Map(due));
  }

  get footprint(): number {
    return this.left.length + this.booked.length / 8 + 4 * (this.doubtful.size + this.due.size);
  }
}
