// The fractional residual R(Y) = max { w·z : z ≤ x, z = 0 on Y, z in the polytope of M/Y }, on a laminar matroid.
// The best z only ever shrinks. Accepting an element removes her own mass and lowers the capacity of each set above
// her by 1; from the smallest set up, the cheapest mass is then evicted until the set fits. A tournament tree over
// the elements in depth-first order finds each cheapest element in O(log n).
import { coveringNodes, coverRange } from '@prophet/lp/internal/model';
import type { LaminarForest } from '@prophet/matroid';
import type { Residual } from './residual';

interface Layout {
  readonly forest: LaminarForest;
  /** Each element's leaf, or −1 if it has no mass. The leaves of set s are `firstLeaf[s]` to `endLeaf[s] − 1`. */
  readonly leafOf: Int32Array;
  readonly firstLeaf: Int32Array;
  readonly endLeaf: Int32Array;
  /** By leaf. One more weight, infinite, stands for "no element". */
  readonly weight: Float64Array;
  readonly setOf: Int32Array;
}

export class EvictionResidual implements Residual {
  /** The leaves that the latest eviction touched, each followed by the mass that it had and the mass that it lost. */
  private readonly log: number[] = [];

  private constructor(
    private readonly layout: Layout,
    /** z, by leaf. */
    private readonly mass: Float64Array,
    /** For each set, the mass in it and its capacity in M/Y. */
    private readonly load: Float64Array,
    private readonly room: Int32Array,
    /** For each node of the tree, the cheapest leaf below it that has mass. */
    private readonly cheapest: Int32Array,
  ) {}

  static start(forest: LaminarForest, x: Float64Array, w: Float64Array): EvictionResidual {
    const { parent, setOf } = forest;
    const held = Array.from(x.keys()).filter((e) => x[e] > 0 && w[e] > 0);
    held.sort((a, b) => setOf[a] - setOf[b]);
    const leafOf = new Int32Array(x.length).fill(-1);
    const firstLeaf = new Int32Array(parent.length).fill(held.length);
    const endLeaf = new Int32Array(parent.length);
    const load = new Float64Array(parent.length);
    const include = (s: number, first: number, end: number, mass: number) => {
      if (s < 0) return;
      firstLeaf[s] = Math.min(firstLeaf[s], first);
      endLeaf[s] = Math.max(endLeaf[s], end);
      load[s] += mass;
    };
    held.forEach((e, leaf) => {
      leafOf[e] = leaf;
      include(setOf[e], leaf, leaf + 1, x[e]);
    });
    for (let s = parent.length - 1; s >= 0; s--) include(parent[s], firstLeaf[s], endLeaf[s], load[s]);

    const weight = Float64Array.from([...held.map((e) => w[e]), Infinity]);
    const layout = { forest, leafOf, firstLeaf, endLeaf, weight, setOf: Int32Array.from(held, (e) => setOf[e]) };
    const cheapest = new Int32Array(2 * held.length).map((_, node) => node - held.length);
    const residual = new EvictionResidual(
      layout,
      Float64Array.from(held, (e) => x[e]),
      load,
      forest.capacity.slice(),
      cheapest,
    );
    for (let node = held.length - 1; node > 0; node--)
      cheapest[node] = residual.cheaper(cheapest[2 * node], cheapest[2 * node + 1]);
    return residual;
  }

  get footprint(): number {
    return 2 * (this.mass.length + this.load.length);
  }

  private cheaper(a: number, b: number): number {
    const { weight } = this.layout;
    return weight[b] < weight[a] || (weight[b] === weight[a] && b < a) ? b : a;
  }

  private cheapestIn(set: number): number {
    const leaves = this.mass.length;
    let best = leaves;
    const nodes = coverRange(leaves, this.layout.firstLeaf[set], this.layout.endLeaf[set]);
    for (let k = 0; k < nodes; k++) best = this.cheaper(best, this.cheapest[coveringNodes[k]]);
    return best;
  }

  private setMass(leaf: number, mass: number): void {
    const { cheapest } = this;
    const leaves = this.mass.length;
    this.mass[leaf] = mass;
    let winner = mass > 0 ? leaf : leaves;
    for (let node = leaf + leaves; node > 0 && cheapest[node] !== winner; node >>= 1) {
      cheapest[node] = winner;
      if (node > 1) winner = this.cheaper(winner, cheapest[node ^ 1]);
    }
  }

  /** Removes the mass that accepting `element` costs, and returns its worth. `load` and `room` are left alone. */
  private evict(element: number): number {
    const { forest, leafOf, weight } = this.layout;
    let removed = 0;
    let loss = 0;
    this.log.length = 0;
    const remove = (leaf: number, amount: number) => {
      this.log.push(leaf, this.mass[leaf], amount);
      this.setMass(leaf, this.mass[leaf] - amount);
      removed += amount;
      loss += amount * weight[leaf];
    };
    if (leafOf[element] >= 0) remove(leafOf[element], this.mass[leafOf[element]]);
    for (let s = forest.setOf[element]; s >= 0; s = forest.parent[s]) {
      // A set with no room left loses everything, even a mass too small to show in its load.
      let excess = this.room[s] === 1 ? Infinity : this.load[s] - removed - (this.room[s] - 1);
      while (excess > 0) {
        const leaf = this.cheapestIn(s);
        if (leaf === this.mass.length) break;
        const amount = Math.min(excess, this.mass[leaf]);
        remove(leaf, amount);
        excess -= amount;
      }
    }
    return loss;
  }

  value(): number {
    return this.mass.reduce((sum, mass, leaf) => sum + mass * this.layout.weight[leaf], 0);
  }

  loss(element: number): number {
    const loss = this.evict(element);
    for (let i = this.log.length - 3; i >= 0; i -= 3) this.setMass(this.log[i], this.log[i + 1]);
    return loss;
  }

  add(element: number): void {
    const { forest, setOf } = this.layout;
    this.evict(element);
    for (let s = forest.setOf[element]; s >= 0; s = forest.parent[s]) this.room[s]--;
    for (let i = 0; i < this.log.length; i += 3) {
      for (let s = setOf[this.log[i]]; s >= 0; s = forest.parent[s]) this.load[s] -= this.log[i + 2];
    }
  }

  share(element: number): number {
    const leaf = this.layout.leafOf[element];
    return leaf < 0 ? 0 : this.mass[leaf] * this.layout.weight[leaf];
  }

  forget(element: number): void {
    const { forest, leafOf } = this.layout;
    const leaf = leafOf[element];
    if (leaf < 0) return;
    for (let s = forest.setOf[element]; s >= 0; s = forest.parent[s]) this.load[s] -= this.mass[leaf];
    this.setMass(leaf, 0);
  }

  fork(): Residual {
    return new EvictionResidual(
      this.layout,
      this.mass.slice(),
      this.load.slice(),
      this.room.slice(),
      this.cheapest.slice(),
    );
  }
}
