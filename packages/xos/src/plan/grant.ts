import { constraintsOf, Inventory } from '@prophet/core/internal/market';
import { cached } from '@prophet/lp/internal/work';
import { type AuctionModel, support, type Terms, worthOf } from '../auction';
import { chooseBundle } from '../choose';

/** A bundle for a bidder who has one of her valuations, with the values that support it. */
export interface Grant extends Terms {
  readonly valuation: number;
  readonly worth: number;
}

/** Grants that happen together, and how often. Under a free matroid each grant stands alone. */
export interface Scenario {
  readonly probability: number;
  readonly grants: readonly Grant[];
}

export interface AuctionPlan {
  readonly scenarios: readonly Scenario[];
  readonly upperBound: number;
}

export function grantOf(model: AuctionModel, valuation: number, bundle: readonly number[]): Grant {
  const { items, values } = support(model.clauses[valuation], bundle);
  return { items, values, valuation, worth: worthOf({ items, values }) };
}

export const keyOf = ({ valuation, items }: Grant): string => `${valuation}:${items.toSorted()}`;
export const totalWorth = (grants: readonly Grant[]): number => grants.reduce((sum, grant) => sum + grant.worth, 0);
export const planValue = (scenarios: readonly Scenario[]): number =>
  scenarios.reduce((sum, { probability, grants }) => sum + probability * totalWorth(grants), 0);

/** Calls `visit` with each valuation's best bundle at these item prices, were all the inventory free. */
export function demandAll(
  model: AuctionModel,
  itemPrices: ArrayLike<number>,
  visit: (valuation: number, items: readonly number[], surplus: number) => void,
): void {
  const menu = { inventory: new Inventory(constraintsOf(model)), itemPrices };
  model.clauses.forEach((clauses, valuation) => {
    const { items, surplus } = chooseBundle(model, model.bidderOf[valuation], clauses, menu);
    visit(valuation, items, surplus);
  });
}

/** A valuation worth this many times the whole auction has a probability below the inverse. */
const RARE = 1e7;

/**
 * Each valuation's favourite bundle, and the unit in which the solver sees money. A very rare, very large valuation
 * is beyond the solver's tolerances. It is kept from the solver and always granted, which displaces next to nothing.
 */
export const favourites = cached((model: AuctionModel) => {
  const grants: Grant[] = [];
  demandAll(model, new Float64Array(model.ids.length), (valuation, items) =>
    grants.push(grantOf(model, valuation, items)),
  );
  const alone = grants.map((grant) => ({ probability: model.probability[grant.valuation], grants: [grant] }));
  const unit = alone.reduce((most, scenario) => Math.max(most, planValue([scenario])), Number.MIN_VALUE);
  const limit = RARE * planValue(alone);
  const isRare = grants.map((grant) => grant.worth > limit);
  return { grants, unit, isRare, rare: alone.filter((_, valuation) => isRare[valuation]) };
});
