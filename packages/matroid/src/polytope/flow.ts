// Separation by maximum flow, for matroids in which an element needs a unit from one of its places. In a transversal
// matroid, any k elements must have k places between them. In a graphic one they must touch k + 1 nodes, so while an
// edge is placed, one spare unit is routed with it. When an element does not fit, the places that it can reach are
// full, and the elements that fill them form a violated set.

const TINY = 1e-14;

/** Violated sets for `x`, and last their union, which is a most violated one. */
export function violatedByFlow(
  placesOf: readonly (readonly number[])[],
  places: number,
  spare: 0 | 1,
  x: ArrayLike<number>,
): number[][] {
  const room = new Float64Array(places).fill(1);
  /** For each place, how much of it each element holds. */
  const holders = Array.from(room, () => new Map<number, number>());
  const sets: number[][] = [];

  function shift(place: number, element: number, amount: number): void {
    const held = (holders[place].get(element) ?? 0) + amount;
    if (held > TINY) holders[place].set(element, held);
    else holders[place].delete(element);
    room[place] -= amount;
  }

  /** Routes up to `wanted` along a shortest path to a place with room, or returns the elements in the way. */
  function route(source: number, wanted: number): number | number[] {
    const leaves = new Map([[source, -1]]); // the place that each element would leave
    const enters = new Map<number, number>(); // the element that would enter each place
    for (const element of leaves.keys()) {
      for (const place of placesOf[element]) {
        if (enters.has(place)) continue;
        enters.set(place, element);
        if (room[place] <= TINY) {
          for (const holder of holders[place].keys()) if (!leaves.has(holder)) leaves.set(holder, place);
          continue;
        }
        const moves: [element: number, from: number, to: number][] = [];
        for (let to = place; to >= 0; to = moves[moves.length - 1][1]) {
          const mover = enters.get(to) as number;
          moves.push([mover, leaves.get(mover) as number, to]);
        }
        const amount = moves.reduce(
          (most, [mover, from]) => Math.min(most, holders[from]?.get(mover) ?? wanted),
          room[place],
        );
        for (const [mover, from, to] of moves) {
          shift(to, mover, amount);
          if (from >= 0) shift(from, mover, -amount);
        }
        return amount;
      }
    }
    return [...leaves.keys()].sort((a, b) => a - b);
  }

  for (let element = 0; element < x.length; element++) {
    if (x[element] === 0) continue;
    if (x[element] > 1) sets.push([element]);
    for (let left = Math.min(x[element], 1) + spare; left > TINY; ) {
      const routed = route(element, left);
      if (typeof routed !== 'number') sets.push(routed);
      left = typeof routed === 'number' ? left - routed : 0;
    }
    let unwanted: number = spare;
    for (const place of placesOf[element]) {
      const amount = Math.min(unwanted, holders[place].get(element) ?? 0);
      shift(place, element, -amount);
      unwanted -= amount;
    }
  }
  return [...sets, [...new Set(sets.flat())].sort((a, b) => a - b)];
}
