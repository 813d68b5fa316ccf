// W. H. Cunningham, "Testing membership in matroid polyhedra" (1984).
//
// A mixture of independent sets is grown, an element at a time, towards the marginals x. In the exchange graph,
// e → f when some set can take e in place of f, and e is an end when some set can simply take it; an arc's capacity
// is the probability of those sets. Along a shortest path any of the exchanges can be made together in one set, so
// a push raises the first element's marginal, moves no other, and uses up an arc. Choosing the lexicographically
// first shortest path bounds the pushes by O(n²) for each length. When there is no path, every set spans the
// elements reached, so their rank constraint is tight, and it stays so.
import { independentSet } from '../independent-set';
import type { IndependentSet, Matroid, WeightedSet } from '../matroid';
import { notAMatroid } from '../validate';
import { reduceMixture } from './caratheodory';

/** Amounts within this share of each other are equal. It is relative, so that a tiny marginal is still met. */
const SAME = 1e-13;
const NO_CIRCUIT: readonly number[] = [];

/** One set of the mixture, with the circuits found since it last changed. */
class Part {
  /** By element: its circuit, or null when the set can simply take it. */
  private readonly circuits: (readonly number[] | null | undefined)[] = [];

  constructor(
    public probability: number,
    readonly set: IndependentSet,
    readonly count: number,
  ) {}

  private find(element: number): readonly number[] | null {
    let circuit = this.circuits[element];
    if (circuit === undefined) {
      circuit = this.set.has(element) ? NO_CIRCUIT : (this.set.circuit(element) ?? null);
      this.circuits[element] = circuit;
    }
    return circuit;
  }

  canAdd(element: number): boolean {
    return this.find(element) === null;
  }

  circuit(element: number): readonly number[] {
    return this.find(element) ?? NO_CIRCUIT;
  }
}

/** Some of a part's probability, and the arcs of the path whose exchanges it will make. */
interface Share {
  readonly part: Part;
  probability: number;
  readonly arcs: number[];
}

export class Packing {
  private parts: Part[];
  /** The elements in a tight set. No path through one can lead anywhere. */
  private readonly stuck: Uint8Array;
  /** How many sets the latest reduction left. */
  private reduced = 1;

  constructor(private readonly matroid: Matroid) {
    this.parts = [new Part(1, independentSet(matroid), 0)];
    this.stuck = new Uint8Array(matroid.size);
  }

  /** Breadth-first search, which visits each element with the one it came from, until `visit` returns true. */
  private search(source: number, skipStuck: boolean, visit: (element: number) => boolean): Map<number, number> {
    const previous = new Map([[source, -1]]);
    const seen = skipStuck ? this.stuck.slice() : new Uint8Array(this.matroid.size);
    seen[source] = 1;
    if (visit(source)) return previous;
    for (const element of previous.keys()) {
      const found: number[] = [];
      for (const part of this.parts) {
        for (const other of part.circuit(element)) {
          if (!seen[other]) found.push(other);
          seen[other] = 1;
        }
      }
      for (const other of found.sort((a, b) => a - b)) {
        previous.set(other, element);
        if (visit(other)) return previous;
      }
    }
    return previous;
  }

  private shortestPath(source: number): number[] {
    let end = -1;
    const previous = this.search(source, true, (element) => {
      if (this.parts.some((part) => part.canAdd(element))) end = element;
      return end >= 0;
    });
    if (end < 0) for (const element of previous.keys()) this.stuck[element] = 1;
    const path: number[] = [];
    for (let element = end; element >= 0; element = previous.get(element) as number) path.unshift(element);
    return path;
  }

  /** Pushes up to `wanted` along a path, and returns how much went. */
  private push(path: readonly number[], wanted: number): number {
    const carriers = path.map((element, arc) => {
      const carries = (part: Part) =>
        arc + 1 < path.length ? part.circuit(element).includes(path[arc + 1]) : part.canAdd(element);
      return new Set(this.parts.filter(carries));
    });
    const amount = Math.min(
      wanted,
      ...carriers.map((parts) => [...parts].reduce((sum, part) => sum + part.probability, 0)),
    );

    // Filling the smallest sets first keeps room everywhere, and so keeps later paths short.
    const shares: Share[] = this.parts
      .sort((a, b) => a.count - b.count)
      .map((part) => ({ part, probability: part.probability, arcs: [] }));
    carriers.forEach((parts, arc) => {
      let left = amount;
      for (const share of shares.filter(({ part }) => parts.has(part))) {
        if (left <= SAME * amount && amount === wanted) break;
        if (share.probability - left > SAME * share.probability) {
          if (left <= 0) break;
          shares.push({ part: share.part, probability: share.probability - left, arcs: [...share.arcs] });
          share.probability = left;
        }
        share.arcs.push(arc);
        left -= share.probability;
      }
    });

    const changed = (share: Share) => {
      const set = share.part.set.clone();
      for (const arc of share.arcs) if (arc + 1 < path.length) set.delete(path[arc + 1]);
      for (const arc of share.arcs) if (!set.add(path[arc])) throw notAMatroid(path);
      return new Part(share.probability, set, share.part.count + (share.arcs.includes(path.length - 1) ? 1 : 0));
    };
    this.parts = shares.map((share) =>
      share.arcs.length > 0 ? changed(share) : Object.assign(share.part, { probability: share.probability }),
    );
    return amount;
  }

  private reduce(): void {
    const parts = this.parts.sort((a, b) => b.probability - a.probability);
    const weights = reduceMixture(
      this.matroid.size,
      parts.map((part) => part.set.elements()),
      parts.map((part) => part.probability),
    );
    this.parts = parts
      .map((part, i) => Object.assign(part, { probability: weights[i] }))
      .filter((part) => part.probability > 0);
    this.reduced = this.parts.length;
  }

  /** Gives a new element a marginal of `mass`, or as near as the earlier ones allow. Returns what it falls short by. */
  add(element: number, mass: number): number {
    const { size } = this.matroid;
    let left = mass;
    let length = 0;
    let pushes = 0;
    while (left > SAME * mass) {
      const path = this.shortestPath(element);
      if (path.length === 0) return left;
      if (path.length > length) [length, pushes] = [path.length, 0];
      if (++pushes > 4 * size * size + 100) throw notAMatroid(path);
      left -= this.push(path, left);
      if (this.parts.length > 1.3 * this.reduced + 10) this.reduce();
    }
    return 0;
  }

  /** The smallest tight set around an element that fell short. */
  tightSet(element: number): number[] {
    return [...this.search(element, false, () => false).keys()].sort((a, b) => a - b);
  }

  /** The union of the tight sets of all elements that fell short. It has the largest excess. */
  stuckElements(): number[] {
    return [...this.stuck.keys()].filter((e) => this.stuck[e]);
  }

  mixture(): WeightedSet[] {
    this.reduce();
    return this.parts.map(({ probability, set }) => ({ probability, set: set.elements().sort((a, b) => a - b) }));
  }
}
