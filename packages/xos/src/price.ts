import type { Certificate, Outcome, Witness, WorkOptions } from '@prophet/core';
import { checkLimit, checkMade, checkOptions, invalid, show } from '@prophet/core/internal/input';
import {
  certify,
  constraintsOf,
  graphPrices,
  handOut,
  MixtureResidual,
  openingInventory,
} from '@prophet/core/internal/market';
import { arrivalMass, DemandBuilder, surplus } from '@prophet/lp/internal/model';
import { boundAbove, checkGap, planValue } from '@prophet/lp/internal/solvers';
import { cached, Pacer } from '@prophet/lp/internal/work';
import { d1 } from '@prophet/matroid';
import type { Auction, Terms } from './auction';
import { rehearse } from './choose';
import { planBundles } from './plan/assignment';
import { generateScenarios } from './plan/scenarios';

/** The options of {@link priceAuction}. */
export interface AuctionPriceOptions extends WorkOptions {
  /**
   * Planning stops once the plan is proven within this share of the upper bound. By default a small auction is
   * solved exactly, and a large one to 0.001, or to 0.01 under a matroid.
   */
  gap?: number;
  /** The most rounds of planning. A plan that is cut short still has a true floor and upper bound. */
  budget?: number;
}

/**
 * An auction with its plan, its item prices and what is proven about them.
 * Arrays follow `problem.items`. Its policies read copies of them, so changing one changes no price.
 */
export interface AuctionPricing {
  readonly problem: Auction;
  readonly certificate: Certificate;
  /** The proof of `certificate.d2.lower`, when that is above 0. */
  readonly witness?: Witness;
  /** The probability with which the plan allocates each item. */
  readonly x: Float64Array;
  /** The item prices π of equation (19). */
  readonly pi: Float64Array;
  /** Present when planning stopped short of its gap. It says how far, and what to do. */
  readonly notice?: string;
  /** @internal The prophet's allocations, under a matroid. Their layout may change in any release. */
  readonly detail: { readonly scenarios?: readonly (Terms & { readonly probability: number })[] };
}

/** The residual keeps a weight for each item in each scenario, so more would take gigabytes. */
const MAX_ITEMS_UNDER_MATROID = 20_000;

/** A plan this close to its gap has reached it: the rest is the solver's tolerance, and the rarest valuations. */
const GAP_TOLERANCE = 1e-6;

function shortfall(value: number, upperBound: number, gap: number): { notice?: string } {
  if (value >= (1 - gap - GAP_TOLERANCE) * upperBound) return {};
  const percent = (share: number) => `${Number((100 * share).toPrecision(2))}%`;
  const cause = `Planning stopped ${percent(1 - value / upperBound)} from the upper bound, short of the gap of ${percent(gap)}.`;
  return { notice: `${cause} The floor and the bound are still true. A larger budget may come closer.` };
}

/** Plans an auction, and derives the paper's prices (Section 3) and their certificate. */
export async function priceAuction(problem: Auction, options: AuctionPriceOptions = {}): Promise<AuctionPricing> {
  checkMade(problem, 'problem', 'auction');
  checkOptions(options, ['gap', 'budget']);
  const { model } = problem;
  const { budget } = options;
  if (budget !== undefined && !(budget >= 1))
    throw invalid('budget', `expected a number of at least 1, but found ${show(budget)}.`);
  const constraints = constraintsOf(model);
  const free = d1(constraints.matroid) === 0;
  if (!free)
    checkLimit('items under a matroid', constraints.size, MAX_ITEMS_UNDER_MATROID, 'Give its quotas as resources.');
  const limits = { gap: checkGap(options.gap), rounds: budget };
  const pacer = new Pacer(options);
  const plan = await (free ? planBundles : generateScenarios)(model, limits, pacer);

  const scenarios = plan.scenarios.map(({ probability, assignments }) => ({
    probability,
    items: assignments.flatMap((assignment) => assignment.items),
    values: assignments.flatMap((assignment) => assignment.values),
  }));
  // To the prices, an item is an agent whose values are the supporting values u(i, S) that the plan gives it.
  const outcomes: Outcome[][] = model.ids.map(() => []);
  for (const { probability, items, values } of scenarios)
    for (const [i, item] of items.entries()) outcomes[item].push({ value: values[i], probability });
  const builder = new DemandBuilder();
  for (const list of outcomes) builder.add(list);
  const planned = builder.build();
  const prices = graphPrices(constraints, (item, pi) => surplus(planned, item, pi)); // (19)

  const x = arrivalMass(planned);
  const value = planValue(plan.scenarios);
  const upperBound = boundAbove(value, plan.upperBound);
  const proof = certify(constraints, model.ids, {
    x,
    surplus: prices.surplus,
    value,
    upperBound,
    residual: free ? null : 'decomposition',
  });
  const pricing: AuctionPricing = {
    problem,
    ...proof,
    ...shortfall(value, upperBound, plan.gap),
    x,
    pi: prices.pi,
    detail: free ? {} : { scenarios },
  };
  const opening = { inventory: openingInventory(model), itemPrices: prices.pi };
  await rehearse(model, () => ({ ...opening, residual: emptyResidual(pricing) }), pacer);
  return handOut(pricing);
}

/** The restricted residual of Section 3 while nothing is sold: an item is worth û = max(u − π, 0) in its scenario. */
export const emptyResidual = cached(({ problem, pi, detail }: AuctionPricing) => {
  const realisations = detail.scenarios?.map(({ probability, items, values }) => {
    const weights = new Float64Array(pi.length);
    for (const [i, item] of items.entries()) weights[item] = Math.max(values[i] - pi[item], 0);
    return { probability, set: [...items], weights };
  });
  return realisations && MixtureResidual.start(constraintsOf(problem.model).matroid, realisations);
});
