import { type IndependentSet, independentSet, type LaminarForest, type Matroid } from '@prophet/matroid';
import { once } from '../../base/once';

/**
 * The heaviest part of one independent set that still fits beside the accepted elements Y: the greedy choice in M/Y.
 * Accepting an element costs the choice that element, or the lightest one on the circuit that it closes, or nothing.
 */
export interface Choice {
  /** 1 for the elements that are still chosen. */
  readonly chosen: Uint8Array;
  /** The element that accepting `element` would take from the choice, or −1. */
  displaced(element: number): number;
  /** Puts `element` into Y, in place of what `displaced` gave. */
  accept(element: number, displaced: number): void;
  /** Takes a chosen element out, and puts nothing in its place. */
  forget(element: number): void;
  /** Undoes the latest `accept`. */
  retract(element: number, displaced: number): void;
  /** The same for two choices that will lose the same weights, whatever is accepted. */
  key?(): string;
  fork(): Choice;
}

class CircuitChoice implements Choice {
  constructor(
    private readonly weights: ArrayLike<number>,
    /** Y and the choice together. */
    private readonly held: IndependentSet,
    readonly chosen: Uint8Array,
  ) {}

  displaced(element: number): number {
    if (this.chosen[element]) return element;
    let lightest = -1;
    for (const other of this.held.circuit(element) ?? []) {
      if (this.chosen[other] && (lightest < 0 || this.weights[other] < this.weights[lightest])) lightest = other;
    }
    return lightest;
  }

  private swap(leaving: number, entering: number): void {
    if (leaving === entering) return;
    if (leaving >= 0) this.held.delete(leaving);
    if (entering >= 0) this.held.add(entering);
  }

  accept(element: number, displaced: number): void {
    this.swap(displaced, element);
    if (displaced >= 0) this.chosen[displaced] = 0;
  }

  forget(element: number): void {
    this.held.delete(element);
    this.chosen[element] = 0;
  }

  retract(element: number, displaced: number): void {
    this.swap(element, displaced);
    if (displaced >= 0) this.chosen[displaced] = 1;
  }

  fork(): Choice {
    return new CircuitChoice(this.weights, this.held.clone(), this.chosen.slice());
  }
}

/** In a laminar matroid the circuit is the smallest full set, whose members wait in a queue, lightest first. */
class QueueChoice implements Choice {
  constructor(
    private readonly forest: LaminarForest,
    private readonly queues: readonly (readonly number[] | undefined)[],
    /** The set's members in increasing order of weight, and a number for each that those of one weight and set share. */
    private readonly members: { readonly elements: readonly number[]; readonly kinds: () => readonly number[] },
    private readonly room: Int32Array,
    /** How much of each queue is known to be gone. */
    private readonly gone: Int32Array,
    readonly chosen: Uint8Array,
  ) {}

  displaced(element: number): number {
    if (this.chosen[element]) return element;
    let s = this.forest.setOf[element];
    while (s >= 0 && this.room[s] > 0) s = this.forest.parent[s];
    const queue = s < 0 ? undefined : this.queues[s];
    if (!queue) return -1;
    while (this.chosen[queue[this.gone[s]]] === 0) this.gone[s]++;
    return queue[this.gone[s]] ?? -1;
  }

  private count(element: number, change: number): void {
    for (let s = this.forest.setOf[element]; s >= 0; s = this.forest.parent[s]) this.room[s] -= change;
  }

  accept(element: number, displaced: number): void {
    this.count(element, 1);
    if (displaced >= 0) this.forget(displaced);
  }

  forget(element: number): void {
    this.count(element, -1);
    this.chosen[element] = 0;
  }

  retract(element: number, displaced: number): void {
    this.count(element, -1);
    if (displaced < 0) return;
    this.count(displaced, 1);
    this.chosen[displaced] = 1;
    for (let s = this.forest.setOf[displaced]; s >= 0; s = this.forest.parent[s]) this.gone[s] = 0;
  }

  /** Members of one weight and one smallest set can stand in for each other, so only their count matters. */
  key(): string {
    const { elements, kinds } = this.members;
    const left = kinds().filter((_, i) => this.chosen[elements[i]]);
    return `${left.sort((a, b) => a - b)}/${this.room.join()}`;
  }

  fork(): Choice {
    return new QueueChoice(
      this.forest,
      this.queues,
      this.members,
      this.room.slice(),
      this.gone.slice(),
      this.chosen.slice(),
    );
  }
}

/** The choice from an independent `set` while nothing is accepted: all of it that has weight. */
export function startChoice(matroid: Matroid, set: readonly number[], weights: ArrayLike<number>): Choice {
  const members = set.filter((e) => weights[e] > 0).sort((a, b) => weights[a] - weights[b]);
  const chosen = new Uint8Array(matroid.size);
  for (const e of members) chosen[e] = 1;
  const { forest } = matroid;
  if (!forest) return new CircuitChoice(weights, independentSet(matroid, members), chosen);

  const queues: (number[] | undefined)[] = new Array(forest.parent.length);
  const room = forest.capacity.slice();
  for (const e of members) {
    for (let s = forest.setOf[e]; s >= 0; s = forest.parent[s]) {
      const queue = queues[s] ?? [];
      queues[s] = queue;
      queue.push(e);
      room[s]--;
    }
  }
  const kinds = once(() => {
    const numbers = new Map<string, number>();
    return members.map((e) => {
      const kind = `${forest.setOf[e]} ${weights[e]}`;
      if (!numbers.has(kind)) numbers.set(kind, numbers.size);
      return numbers.get(kind) as number;
    });
  });
  return new QueueChoice(forest, queues, { elements: members, kinds }, room, new Int32Array(room.length), chosen);
}
