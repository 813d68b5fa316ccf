/** Each element's positive values, highest first, with their probabilities (Definition 4). */
export interface Demand {
  /** The outcomes of element e are `start[e]` to `start[e + 1] − 1`. */
  readonly start: Int32Array;
  readonly value: Float64Array;
  readonly probability: Float64Array;
}

/** One value that an agent may have, and its probability. */
export interface Outcome {
  readonly value: number;
  readonly probability: number;
}

/** Up to this many outcomes, insertion alone is quicker than sorting first. */
const FEW_OUTCOMES = 16;

/** Collects a {@link Demand}, an element at a time. */
export class DemandBuilder {
  private readonly start = [0];
  private value: Float64Array;
  private probability: Float64Array;
  private count = 0;

  /** `expected` is a guess at the number of outcomes. */
  constructor(expected = 64) {
    this.value = new Float64Array(expected);
    this.probability = new Float64Array(expected);
  }

  /** Adds the next element. Equal values are joined, and those that can never be accepted are dropped. */
  add(outcomes: readonly Outcome[]): void {
    const from = this.count;
    if (from + outcomes.length > this.value.length) this.grow(2 * (from + outcomes.length));
    const { value, probability } = this;
    // Insertion is quickest for the usual few values, and linear on a sorted list.
    for (const outcome of outcomes.length > FEW_OUTCOMES ? outcomes.toSorted((a, b) => b.value - a.value) : outcomes) {
      if (outcome.value <= 0 || outcome.probability <= 0) continue;
      let at = this.count;
      while (at > from && value[at - 1] < outcome.value) at--;
      if (at > from && value[at - 1] === outcome.value) {
        probability[at - 1] += outcome.probability;
        continue;
      }
      for (let k = this.count++; k > at; k--) {
        value[k] = value[k - 1];
        probability[k] = probability[k - 1];
      }
      value[at] = outcome.value;
      probability[at] = outcome.probability;
    }
    this.start.push(this.count);
  }

  /** Adds an element of another demand, less the outcomes that have no probability there. */
  copy({ start, value, probability }: Demand, element: number): void {
    const most = this.count + start[element + 1] - start[element];
    if (most > this.value.length) this.grow(2 * most);
    for (let k = start[element]; k < start[element + 1]; k++) {
      if (probability[k] <= 0) continue;
      this.value[this.count] = value[k];
      this.probability[this.count++] = probability[k];
    }
    this.start.push(this.count);
  }

  private grow(length: number): void {
    const { value, probability } = this;
    this.value = new Float64Array(length);
    this.probability = new Float64Array(length);
    this.value.set(value);
    this.probability.set(probability);
  }

  build(): Demand {
    const { start, value, probability, count } = this;
    return {
      start: new Int32Array(start),
      value: value.subarray(0, count),
      probability: probability.subarray(0, count),
    };
  }
}

export function outcomesOf({ start, value, probability }: Demand, element: number): Outcome[] {
  const outcomes: Outcome[] = [];
  for (let k = start[element]; k < start[element + 1]; k++)
    outcomes.push({ value: value[k], probability: probability[k] });
  return outcomes;
}

/** The demand, with none from the elements that `loops` marks. */
export function withoutLoops(demand: Demand, loops: Uint8Array): Demand {
  if (!loops.includes(1)) return demand;
  const builder = new DemandBuilder(demand.value.length);
  for (let e = 0; e < loops.length; e++) {
    if (loops[e]) builder.add([]);
    else builder.copy(demand, e);
  }
  return builder.build();
}

/** The probability that the element's value is above `level`. */
export function massAbove({ start, value, probability }: Demand, element: number, level: number): number {
  let mass = 0;
  for (let k = start[element]; k < start[element + 1] && value[k] > level; k++) mass += probability[k];
  return mass;
}

/** E[max(V − price, 0)]. */
export function surplus({ start, value, probability }: Demand, element: number, price: number): number {
  let sum = 0;
  for (let k = start[element]; k < start[element + 1] && value[k] > price; k++)
    sum += probability[k] * (value[k] - price);
  return sum;
}

/** x·y: what the element's top `mass` quantile is worth. */
export function topValue({ start, value, probability }: Demand, element: number, mass: number): number {
  let sum = 0;
  for (let k = start[element]; k < start[element + 1] && mass > 0; k++) {
    sum += Math.min(mass, probability[k]) * value[k];
    mass -= probability[k];
  }
  return sum;
}

/** For each element, the probability that it comes with a positive value. */
export function arrivalMass(demand: Demand): Float64Array {
  const mass = new Float64Array(demand.start.length - 1);
  for (let e = 0; e < mass.length; e++) mass[e] = massAbove(demand, e, 0);
  return mass;
}

/** The most units that a mean value may be. More keeps small values above the solver's tolerance, but strains its range. */
const COST_RANGE = 1e4;

/**
 * How to turn values into a solver's costs: cap them at `ceiling`, and divide by `unit`, a typical mean value.
 * All the optimal row prices together are at most Σ E[V], so a value above that is always taken whole, and capping
 * it changes nothing. The costs then stay within the solver's range, however rare and large a value is.
 */
export function costScale(demand: Demand): { unit: number; ceiling: number } {
  const means = new Float64Array(demand.start.length - 1)
    .map((_, e) => surplus(demand, e, 0))
    .filter((mean) => mean > 0)
    .sort();
  const unit = Math.max(means[means.length >> 1] ?? 1, (means.at(-1) ?? 0) / COST_RANGE);
  return { unit, ceiling: 2 * means.reduce((sum, mean) => sum + mean, 0) };
}
