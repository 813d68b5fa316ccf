// Myerson's reduction. A buyer who is offered a price that she takes with probability q is expected to pay q·price(q).
// The slopes of that curve's concave hull are her ironed virtual values, and a policy runs on those that are positive.
// Where it would accept from some slope up, it posts the price at that corner, and expects to be paid exactly that welfare.
import type { Outcome } from '@prophet/lp';
import { type Demand, DemandBuilder, outcomesOf } from '@prophet/lp/internal/model';
import { cached } from '@prophet/lp/internal/work';
import { type Continuous, edgesOf } from './distributions';
import type { Model } from './model';

/** A virtual value, and the price that is taken by it and by the higher ones. */
export interface Segment extends Outcome {
  readonly ask: number;
}

/** `outcomes` are highest first. A continuous distribution is offered the edges of its bins, where its curve is exact. */
export function segmentsOf(outcomes: readonly Outcome[], spread?: Continuous): Segment[] {
  let taking = 0;
  const offers = spread
    ? edgesOf(spread).map(({ value, chance }) => ({ value, chance: chance * (spread.probability ?? 1) }))
    : outcomes.map(({ value, probability }) => {
        taking += probability;
        return { value, chance: taking };
      });
  const hull = [{ ask: 0, chance: 0, value: Infinity }];
  for (const { value: ask, chance } of offers) {
    const slopeFrom = (corner: (typeof hull)[number]) =>
      (chance * ask - corner.chance * corner.ask) / (chance - corner.chance);
    if (!(chance > hull[hull.length - 1].chance)) continue;
    while (hull.length > 1 && slopeFrom(hull[hull.length - 1]) >= hull[hull.length - 1].value) hull.pop();
    hull.push({ ask, chance, value: hull.length === 1 ? ask : slopeFrom(hull[hull.length - 1]) });
  }
  return hull.flatMap(({ ask, chance, value }, i) =>
    i > 0 && value > 0 ? { ask, value, probability: chance - hull[i - 1].chance } : [],
  );
}

/** The same problem in virtual values. */
export const virtualModel = cached((model: Model): Model => {
  const { demand, spreads } = model;
  const [builder, asks]: [DemandBuilder, number[]] = [new DemandBuilder(demand.value.length), []];
  for (let t = 0; t < model.ids.length; t++) {
    const segments = segmentsOf(outcomesOf(demand, t), spreads?.[t] ?? undefined);
    // Rounding can leave two slopes equal or out of order, and a demand would join or move them.
    for (let i = 1; i < segments.length; i++) {
      if (segments[i].value < segments[i - 1].value) continue;
      segments.splice(--i, 2, {
        ...segments[i + 1],
        value: segments[i].value,
        probability: segments[i].probability + segments[i + 1].probability,
      });
    }
    builder.add(segments);
    for (const { ask } of segments) asks.push(ask);
  }
  return {
    ...model,
    demand: builder.build(),
    spreads: undefined,
    revenue: { asks: new Float64Array(asks), demand, spreads },
  };
});

/** The problem in the buyers' own values. */
export const realModel = cached(
  (model: Model): Model =>
    model.revenue
      ? { ...model, demand: model.revenue.demand, spreads: model.revenue.spreads, revenue: undefined }
      : model,
);

/** What to ask of an agent when her virtual value must be at least `cost`. */
export function askOf({ start, value }: Demand, asks: Float64Array, agent: number, cost: number): number {
  let end = start[agent];
  while (end < start[agent + 1] && value[end] >= cost) end++;
  return end > start[agent] ? asks[end - 1] : Infinity;
}
