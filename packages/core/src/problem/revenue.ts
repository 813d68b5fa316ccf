// Myerson's reduction. A buyer who is offered a price that she takes with probability q is expected to pay q·price(q).
// The slopes of that curve's concave hull are her ironed virtual values, and a policy runs on those that are positive.
// Where it would accept from some slope up, it posts the price at that corner, and expects to be paid exactly that welfare.

import type { Outcome } from '@prophet/lp';
import { DemandBuilder, outcomesOf } from '@prophet/lp/internal/model';
import { cached } from '@prophet/lp/internal/work';
import type { Continuous } from './distributions';
import type { Model, Values, VirtualValues } from './model';
import { offersOf } from './offers';

/** A virtual value, and the price that is taken by it and by the higher ones. */
interface Segment extends Outcome {
  readonly ask: number;
}

/** `outcomes` are highest first. A continuous distribution is offered some prices, at which its curve is exact. */
function segmentsOf(outcomes: readonly Outcome[], distribution?: Continuous | null): Segment[] {
  let taking = 0;
  const offers = distribution
    ? offersOf(distribution).map(({ value, chance }) => ({ value, chance: chance * (distribution.probability ?? 1) }))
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

export function virtualValues({ outcomes, distributions }: Values): VirtualValues {
  const builder = new DemandBuilder(outcomes.value.length);
  const asks: number[] = [];
  for (let t = 0; t + 1 < outcomes.start.length; t++) {
    const segments = segmentsOf(outcomesOf(outcomes, t), distributions?.[t]);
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
  return { outcomes: builder.build(), asks: new Float64Array(asks) };
}

/** The problem with welfare as its objective. */
export const forWelfare = cached((model: Model): Model => (model.virtual ? { ...model, virtual: undefined } : model));

/** The problem with revenue as its objective. */
export const forRevenue = cached(
  (model: Model): Model => (model.virtual ? model : { ...model, virtual: virtualValues(model.values) }),
);
