import { contraction, heaviestPoint, type Matroid } from '@prophet/matroid';
import type { Residual } from './residual';

/** About 100 MB of remembered points. More would spare a long simulation some packings. */
const MOST_KNOWN = 100_000;

/** The fractional residual of any matroid, from its definition: the heaviest z ≤ x in the polytope of M/Y. */
export class RepackedResidual implements Residual {
  readonly footprint = 100;

  constructor(
    private readonly matroid: Matroid,
    private x: Float64Array,
    private readonly w: Float64Array,
    private accepted: readonly number[] = [],
    /** The values found so far, which all forks with the same `x` share. */
    private known = new Map<string, Float64Array>(),
  ) {}

  /** The heaviest z, over all the elements. */
  private point(accepted: readonly number[]): Float64Array {
    const key = accepted.toSorted().join();
    let point = this.known.get(key);
    if (point === undefined) {
      const [w, x] = [this.w, this.x].map((vector) => vector.filter((_, e) => !accepted.includes(e)));
      const masses = heaviestPoint(contraction(this.matroid, accepted), w, x);
      let next = 0;
      point = this.x.map((_, e) => (accepted.includes(e) ? 0 : masses[next++]));
      if (this.known.size < MOST_KNOWN) this.known.set(key, point);
    }
    return point;
  }

  private of(accepted: readonly number[]): number {
    return this.point(accepted).reduce((sum, mass, e) => sum + mass * this.w[e], 0);
  }

  share(element: number): number {
    return this.point(this.accepted)[element] * this.w[element];
  }

  forget(element: number): void {
    this.x = this.point(this.accepted).with(element, 0);
    this.known = new Map([[this.accepted.toSorted().join(), this.x]]);
  }

  value(): number {
    return this.of(this.accepted);
  }

  loss(element: number): number {
    return Math.max(0, this.value() - this.of([...this.accepted, element]));
  }

  add(element: number): void {
    this.accepted = [...this.accepted, element];
  }

  fork(): Residual {
    return new RepackedResidual(this.matroid, this.x, this.w, this.accepted, this.known);
  }
}
