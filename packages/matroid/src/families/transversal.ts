import { fromIndependentSets } from '../independent-set';
import type { IndependentSet, Matroid } from '../matroid';
import { violatedByFlow } from '../polytope/flow';

interface Choices {
  readonly optionsOf: readonly (readonly number[])[];
  /** Scratch space, by option: the latest search that reached it, and the element that it was reached from. */
  readonly visited: Float64Array;
  readonly reachedFrom: Int32Array;
  searches: number;
}

/** A matching of elements to options. An element is added along an alternating path, in O(edges). */
class Matching implements IndependentSet {
  constructor(
    private readonly choices: Choices,
    private readonly holder = new Int32Array(choices.visited.length).fill(-1),
    private readonly held = new Int32Array(choices.optionsOf.length).fill(-1),
  ) {}

  /** A free option that `reached[0]` can get if others move aside, or −1. `reached` gathers those who would move. */
  private search(reached: number[]): number {
    const { optionsOf, visited, reachedFrom } = this.choices;
    const search = ++this.choices.searches;
    for (const element of reached) {
      for (const option of optionsOf[element]) {
        if (visited[option] === search) continue;
        visited[option] = search;
        reachedFrom[option] = element;
        if (this.holder[option] < 0) return option;
        reached.push(this.holder[option]);
      }
    }
    return -1;
  }

  has(element: number): boolean {
    return this.held[element] >= 0;
  }

  canAdd(element: number): boolean {
    return !this.has(element) && this.search([element]) >= 0;
  }

  add(element: number): boolean {
    if (this.has(element)) return false;
    for (let option = this.search([element]); option >= 0; ) {
      const mover = this.choices.reachedFrom[option];
      const left = this.held[mover];
      this.held[mover] = option;
      this.holder[option] = mover;
      option = left;
    }
    return this.has(element);
  }

  delete(element: number): void {
    if (this.has(element)) this.holder[this.held[element]] = -1;
    this.held[element] = -1;
  }

  circuit(element: number): number[] | undefined {
    const reached = [element];
    return this.has(element) || this.search(reached) >= 0 ? undefined : reached;
  }

  elements(): number[] {
    return [...this.holder.filter((element) => element >= 0)];
  }

  clone(): IndependentSet {
    return new Matching(this.choices, this.holder.slice(), this.held.slice());
  }
}

/** A set is independent when each of its elements e can have a different one of `options[e]`. Options are any values. */
export function transversal(options: readonly Iterable<unknown>[]): Matroid {
  const numbers = new Map<unknown, number>();
  const optionsOf = options.map((list) =>
    Array.from(list, (option) => {
      if (!numbers.has(option)) numbers.set(option, numbers.size);
      return numbers.get(option) as number;
    }),
  );
  const choices = {
    optionsOf,
    visited: new Float64Array(numbers.size),
    reachedFrom: new Int32Array(numbers.size),
    searches: 0,
  };
  return {
    ...fromIndependentSets(options.length, () => new Matching(choices)),
    violatedSets: (x) => violatedByFlow(optionsOf, numbers.size, 0, x),
  };
}
