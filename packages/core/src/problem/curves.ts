// One agent's value curve answers every question about what she may pay, whether her values are listed, continuous
// or virtual. V is her value as the objective counts it, and is 0 when she does not come.
import type { Outcome } from '@prophet/lp';
import { type Demand, DemandBuilder, surplus } from '@prophet/lp/internal/model';
import { type Continuous, type Distribution, lawOf, outcomesOfDistribution } from './distributions';
import type { Model, VirtualValues } from './model';
import { bestMargin } from './offers';
import { virtualValues } from './revenue';

export interface ValueCurve {
  /** False only if V never reaches this price. */
  mayReach(price: number): boolean;
  /** `sum` + E[stay·V − cost; V ≥ price]. */
  addGain(sum: number, price: number, cost: number, stay: number): number;
  /**
   * What is at stake in posting the `best` price for a cost in place of another: the gain that it adds, and the gain
   * that it would lose if the other price were right.
   */
  stakes(other: number, best: number, cost: number, stay: number): { gain: number; regret: number };
  /** The most that any seller can expect from her above a cost. It is true of her real distribution. */
  mostAbove(cost: number): number;
  /** The price to post so that she buys just when V is at least this cost. */
  ask(cost: number): number;
  /** V at a quantile of one of her outcomes. */
  valueWithin(outcome: number, quantile: number): number;
}

class ListedCurve implements ValueCurve {
  constructor(
    protected readonly outcomes: Demand,
    protected readonly agent: number,
  ) {}

  mayReach(price: number): boolean {
    const { start, value } = this.outcomes;
    return start[this.agent] < start[this.agent + 1] && value[start[this.agent]] >= price;
  }

  addGain(sum: number, price: number, cost: number, stay: number): number {
    const { start, value, probability } = this.outcomes;
    for (let k = start[this.agent]; k < start[this.agent + 1] && value[k] >= price; k++)
      sum += probability[k] * (stay * value[k] - cost);
    return sum;
  }

  stakes(other: number, best: number, cost: number, stay: number) {
    const { start, value, probability } = this.outcomes;
    let gain = 0;
    let regret = 0;
    for (let k = start[this.agent]; k < start[this.agent + 1]; k++) {
      if (value[k] >= other === value[k] >= best) continue;
      gain += Math.abs(probability[k] * (stay * value[k] - cost));
      regret += probability[k] * stay * Math.abs(value[k] - other);
    }
    return { gain, regret };
  }

  mostAbove(cost: number): number {
    return surplus(this.outcomes, this.agent, cost);
  }

  ask(cost: number): number {
    return cost;
  }

  valueWithin(outcome: number): number {
    return this.outcomes.value[outcome];
  }
}

/** A price may cut through a bin, so this asks the real distribution. */
class ContinuousCurve implements ValueCurve {
  constructor(
    private readonly bins: Demand,
    private readonly agent: number,
    private readonly distribution: Continuous,
  ) {}

  private get comes(): number {
    return this.distribution.probability ?? 1;
  }

  mayReach(): boolean {
    return true;
  }

  addGain(sum: number, price: number, cost: number, stay: number): number {
    if (price === Infinity) return sum;
    const law = lawOf(this.distribution);
    const least = Math.max(price, 0);
    return sum + this.comes * (stay * law.worth(least) - cost * law.chance(least));
  }

  stakes(other: number, best: number, cost: number, stay: number) {
    const gain = Math.max(this.addGain(0, best, cost, stay) - this.addGain(0, other, cost, stay), 0);
    return { gain, regret: gain };
  }

  mostAbove(cost: number): number {
    return this.addGain(0, cost, cost, 1);
  }

  ask(cost: number): number {
    return cost;
  }

  valueWithin(bin: number, quantile: number): number {
    const { start, probability } = this.bins;
    let chance = (1 - quantile) * probability[bin];
    for (let k = start[this.agent]; k < bin; k++) chance += probability[k];
    return Math.max(lawOf(this.distribution).valueAt(Math.min(chance / this.comes, 1)), 0);
  }
}

/** Only the prices in `asks` are ever posted, so her virtual values are a list even when her own are continuous. */
class VirtualCurve extends ListedCurve {
  private readonly asks: Float64Array;

  constructor(
    { outcomes, asks }: VirtualValues,
    agent: number,
    private readonly distribution: Continuous | null | undefined,
  ) {
    super(outcomes, agent);
    this.asks = asks;
  }

  override mostAbove(cost: number): number {
    return this.distribution ? bestMargin(this.distribution, cost) : super.mostAbove(cost);
  }

  override ask(cost: number): number {
    const { start, value } = this.outcomes;
    let end = start[this.agent];
    while (end < start[this.agent + 1] && value[end] >= cost) end++;
    return end > start[this.agent] ? this.asks[end - 1] : Infinity;
  }
}

export function curveOf({ values, virtual }: Pick<Model, 'values' | 'virtual'>, agent: number): ValueCurve {
  const distribution = values.distributions?.[agent];
  if (virtual) return new VirtualCurve(virtual, agent, distribution);
  if (distribution) return new ContinuousCurve(values.outcomes, agent, distribution);
  return new ListedCurve(values.outcomes, agent);
}

/** Whether some of the outcomes that the objective counts are bins, and not the only values that can come. */
export const hasBins = ({ values, virtual }: Model): boolean => values.distributions !== undefined && !virtual;

/** The curve, for revenue, of a request that gives its own values. */
export function virtualCurveOf(given: readonly Outcome[] | Distribution): ValueCurve {
  const builder = new DemandBuilder();
  builder.add('distribution' in given ? outcomesOfDistribution(given, () => 'values') : given);
  const isContinuous = 'distribution' in given && given.distribution !== 'samples';
  const values = { outcomes: builder.build(), distributions: [isContinuous ? given : null] };
  return curveOf({ values, virtual: virtualValues(values) }, 0);
}
