import type { IndependentSet, LaminarForest } from '../../matroid';

/** An independent set of a laminar matroid: it keeps the room left in each set, so an update costs the depth. */
export class LaminarSet implements IndependentSet {
  constructor(
    private readonly forest: LaminarForest,
    private readonly room = forest.capacity.slice(),
    private readonly member = new Uint8Array(forest.setOf.length),
  ) {}

  /** The smallest full set around `element`, or −1. */
  private fullSet(element: number): number {
    let s = this.forest.setOf[element];
    while (s >= 0 && this.room[s] > 0) s = this.forest.parent[s];
    return s;
  }

  private count(element: number, change: 1 | -1): void {
    this.member[element] += change;
    for (let s = this.forest.setOf[element]; s >= 0; s = this.forest.parent[s]) this.room[s] -= change;
  }

  has(element: number): boolean {
    return this.member[element] === 1;
  }

  canAdd(element: number): boolean {
    return !this.has(element) && this.fullSet(element) < 0;
  }

  add(element: number): boolean {
    if (!this.canAdd(element)) return false;
    this.count(element, 1);
    return true;
  }

  delete(element: number): void {
    if (this.has(element)) this.count(element, -1);
  }

  circuit(element: number): number[] | undefined {
    const full = this.fullSet(element);
    if (full < 0 || this.has(element)) return undefined;
    const inside = (other: number) => {
      let s = this.forest.setOf[other];
      while (s > full) s = this.forest.parent[s];
      return s === full;
    };
    return [...this.elements().filter(inside), element];
  }

  elements(): number[] {
    const members: number[] = [];
    for (let e = this.member.indexOf(1); e >= 0; e = this.member.indexOf(1, e + 1)) members.push(e);
    return members;
  }

  clone(): IndependentSet {
    return new LaminarSet(this.forest, this.room.slice(), this.member.slice());
  }
}
