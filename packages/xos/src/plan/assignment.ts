import { constraintsOf, openingInventory } from '@prophet/core/internal/market';
import type { Assignment, BundleDemand, Configuration, Limits } from '@prophet/lp/internal/solvers';
import { planValue, solveConfiguration } from '@prophet/lp/internal/solvers';
import { cached, type Pacer } from '@prophet/lp/internal/work';
import { type AuctionModel, support, worthOf } from '../auction';
import { chooseBundle } from '../choose';

/** Assignments that are feasible together, with one at most in each slot. */
export type Allocation = readonly Assignment[];

export function assign(model: AuctionModel, valuation: number, bundle: readonly number[]): Assignment {
  const { items, values } = support(model.clauses[valuation], bundle);
  return { items, values, valuation, worth: worthOf({ items, values }) };
}

export const slotOf = (model: AuctionModel, valuation: number): number => model.bidderSlot[model.bidderOf[valuation]];

/** Calls `visit` with each valuation's best bundle at these item prices, were all the inventory free. */
export function demandAll(
  model: AuctionModel,
  itemPrices: ArrayLike<number>,
  visit: (valuation: number, items: readonly number[], surplus: number) => void,
): void {
  const menu = { inventory: openingInventory(model), itemPrices, planning: true };
  model.clauses.forEach((clauses, valuation) => {
    const { items, surplus } = chooseBundle(model, model.bidderOf[valuation], clauses, menu);
    visit(valuation, items, surplus);
  });
}

/**
 * A valuation worth this many times the whole auction has a probability below the inverse. Setting it aside costs the
 * plan at most that share, and a higher limit would bring probabilities near the solver's tolerance.
 */
const RARE = 1e7;

/**
 * Each valuation's favourite bundle, and the unit in which the solver sees money. A very rare, very large valuation
 * is beyond the solver's tolerances. It is kept from the solver and always served, which displaces next to nothing.
 */
export const favourites = cached((model: AuctionModel) => {
  const assignments: Assignment[] = [];
  demandAll(model, new Float64Array(model.ids.length), (valuation, items) =>
    assignments.push(assign(model, valuation, items)),
  );
  const alone = assignments.map((assignment) => ({
    probability: model.probability[assignment.valuation],
    assignments: [assignment],
  }));
  const unit = alone.reduce((most, scenario) => Math.max(most, planValue([scenario])), Number.MIN_VALUE);
  const limit = RARE * planValue(alone);
  const isRare = assignments.map((assignment) => assignment.worth > limit);
  const common = assignments.filter(({ valuation, worth }) => worth > 0 && !isRare[valuation]);
  return { assignments, common, unit, isRare, rare: alone.filter((_, valuation) => isRare[valuation]) };
});

/** The configuration LP of an auction, solved to within its limits. */
export function planBundles(model: AuctionModel, limits: Limits, pacer: Pacer): Promise<Configuration> {
  const { isRare, unit, common, rare } = favourites(model);
  const comes = new Float64Array(model.ids.length);
  model.bidderOf.forEach((t, k) => {
    for (let item = model.itemStart[t]; item < model.itemStart[t + 1]; item++) comes[item] += model.probability[k];
  });
  const query: BundleDemand['query'] = (itemPrices, visit) =>
    demandAll(model, itemPrices, (valuation, items, surplus) =>
      visit(valuation, surplus, isRare[valuation] ? undefined : () => assign(model, valuation, items)),
    );
  return solveConfiguration(
    constraintsOf(model),
    { probability: model.probability, comes, unit, common, rare, query },
    limits,
    pacer,
  );
}
