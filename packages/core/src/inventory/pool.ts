import { Timeline } from './timeline';

/**
 * The units of one resource. While uses of one unit start in order, a new one fits exactly when some unit is free at its start,
 * so a heap of the times at which they come free is enough. The timeline is written up only when something needs it.
 */
export class Pool {
  constructor(
    private readonly capacity: number,
    private readonly written = new Timeline(),
    /** The starts and ends that the timeline has not been told. */
    private readonly unwritten: number[] = [],
    /** Null once a use has come out of order, or any but a single unit has been taken. */
    private freeAt: number[] | null = [],
    private lastStart = -Infinity,
  ) {}

  get timeline(): Timeline {
    const { written, unwritten } = this;
    if (unwritten.length === 0) return written;
    for (let i = 0; i < unwritten.length; i += 2) written.add(unwritten[i], unwritten[i + 1]);
    unwritten.length = 0;
    return written;
  }

  hasRoom(from: number, to: number, units = 1): boolean {
    const { freeAt, capacity } = this;
    if (freeAt && units === 1 && from >= this.lastStart) return freeAt.length < capacity || freeAt[0] <= from;
    return this.timeline.peak(from, to, capacity - units + 1) + units <= capacity;
  }

  /** The units that are free throughout. Negative when it is overbooked. */
  free(from: number, to: number): number {
    return this.capacity - this.timeline.peak(from, to);
  }

  /** Takes units, whether or not there is room, or gives some back when `change` is negative. */
  add(from: number, to: number, change = 1): void {
    const heap = this.freeAt;
    if (!heap || change !== 1 || from < this.lastStart || !this.hasRoom(from, to)) {
      this.freeAt = null;
      this.timeline.add(from, to, change);
      return;
    }
    this.lastStart = from;
    this.unwritten.push(from, to);
    let at = 0;
    if (heap[0] <= from) {
      for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
        if (child + 1 < heap.length) child += +(heap[child + 1] < heap[child]);
        if (heap[child] >= to) break;
        heap[at] = heap[child];
      }
    } else {
      for (at = heap.push(to) - 1; at > 0 && heap[(at - 1) >> 1] > to; at = (at - 1) >> 1)
        heap[at] = heap[(at - 1) >> 1];
    }
    heap[at] = to;
  }

  fork(): Pool {
    return new Pool(this.capacity, this.timeline.fork(), [], this.freeAt?.slice() ?? null, this.lastStart);
  }
}
