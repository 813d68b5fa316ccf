import { contraction, heaviestPoint, type Matroid } from '@prophet/matroid';
import type { Residual } from './residual';

/** The fractional residual of any matroid, from its definition: the heaviest z ≤ x in the polytope of M/Y. */
export class RepackedResidual implements Residual {
  readonly footprint = 100;

  constructor(
    private readonly matroid: Matroid,
    private readonly x: Float64Array,
    private readonly w: Float64Array,
    private accepted: readonly number[] = [],
    /** The values found so far, which all forks share. */
    private readonly known = new Map<string, number>(),
  ) {}

  private of(accepted: readonly number[]): number {
    const key = accepted.toSorted().join();
    let value = this.known.get(key);
    if (value === undefined) {
      const [w, x] = [this.w, this.x].map((vector) => vector.filter((_, e) => !accepted.includes(e)));
      value = heaviestPoint(contraction(this.matroid, accepted), w, x).reduce((sum, mass, e) => sum + mass * w[e], 0);
      if (this.known.size < 1e6) this.known.set(key, value);
    }
    return value;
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
