import type { WorkOptions } from '@prophet/core';
import { checkMade, choices, invalid, show } from '@prophet/core/internal/input';
import type { PricerState } from '@prophet/core/internal/market';
import {
  type Inventory,
  type MixtureResidual,
  matroidPrice,
  Position,
  privateCopy,
  residualAfter,
  solveGame,
  spanKey,
} from '@prophet/core/internal/market';
import { type AuctionModel, support, type Terms, worthOf } from './auction';
import { chooseBundle } from './choose';
import { gameOf } from './game';
import { type AuctionPricing, emptyResidual } from './price';

/** The names of the policies that {@link createAuctionPolicy} makes. */
export const auctionPolicyNames = ['threshold', 'first-come', 'optimal'] as const;
/** One of {@link auctionPolicyNames}. */
export type AuctionPolicyName = (typeof auctionPolicyNames)[number];

/** A way to price bundles. It is immutable: a run holds the state. Its name is only a label. */
export interface AuctionPolicy {
  readonly name: AuctionPolicyName;
  readonly pricing: AuctionPricing;
  /** What it is proven to expect when bidders follow the forecast, if anything. */
  readonly floor?: number;
  /** @internal How it prices. Its layout may change in any release. */
  readonly rule?: { readonly type: AuctionPolicyName };
}

/** A policy file holds no rule while that is the policy's name, and neither does a policy that was written by hand. */
export const ruleOf = ({ name, rule }: Pick<AuctionPolicy, 'name' | 'rule'>) =>
  rule ?? { type: auctionPolicyNames.includes(name) ? name : 'threshold' };

/** A policy's own state within one run. Its prices never depend on what the bidder reports. */
export interface BundlePricer extends PricerState {
  /** The posted price of a bundle that fits. */
  price(bidder: number, items: readonly number[]): { price: number; tau?: number; pi?: number };
  choose(bidder: number, clauses: readonly Terms[]): readonly number[];
  /** Called when a bundle is sold, in place of `update`. */
  accept(bidder: number, items: readonly number[]): void;
  fork(inventory: Inventory): BundlePricer;
}

/** The price τ(S|Y) + Σ π and the choice (20). With no residual and no item prices, it is first come, first served. */
function postedPricer(
  model: AuctionModel,
  inventory: Inventory,
  itemPrices: Float64Array,
  empty?: MixtureResidual,
  residual = empty?.fork(),
): BundlePricer {
  return {
    price(_, items) {
      let loss = 0;
      const retractions = items.map((item) => {
        loss += residual?.loss(item) ?? 0;
        return residual?.add(item);
      });
      for (const retract of retractions.reverse()) retract?.();
      const tau = matroidPrice(loss);
      const pi = items.reduce((sum, item) => sum + itemPrices[item], 0);
      return { price: tau + pi, tau, pi };
    },
    choose: (bidder, clauses) => chooseBundle(model, bidder, clauses, { inventory, itemPrices, residual }).items,
    accept(_, items) {
      for (const item of items) residual?.add(item);
    },
    update(booking) {
      if (booking.element !== undefined) residual = residualAfter(empty, inventory);
    },
    fork: (other) => postedPricer(model, other, itemPrices, empty, residual?.fork()),
    key: () => (residual ? spanKey(inventory) : ''),
    footprint: residual?.footprint ?? 0,
  };
}

/** The best online policy: a bundle's price is what it costs the future. */
function optimalPricer(model: AuctionModel, position: Position): BundlePricer {
  const game = gameOf(model);
  const optionOf = (slot: number, items: readonly number[]) =>
    game
      .options(slot)
      .findIndex((bundle) => bundle.length === items.length && items.every((item) => bundle.includes(item)));
  return {
    price: (bidder, items) => ({
      price: items.length > 0 ? position.cost(model.bidderSlot[bidder], optionOf(model.bidderSlot[bidder], items)) : 0,
    }),
    choose(bidder, clauses) {
      const slot = model.bidderSlot[bidder];
      let best = [] as readonly number[];
      let most = 0;
      for (const option of game.optionsOf(bidder)) {
        const terms = support(clauses, game.options(slot)[option]);
        const surplus = worthOf(terms) - position.cost(slot, option);
        if (surplus > most) [best, most] = [terms.items, surplus];
      }
      return best;
    },
    accept: (bidder, items) => position.take(model.bidderSlot[bidder], optionOf(model.bidderSlot[bidder], items)),
    update: (booking, change, passed) => position.update(booking, change, passed),
    resize: (_, passed) => position.resize(passed),
    fork: (other) => optimalPricer(model, position.fork(other)),
    key: () => '',
    footprint: 0,
  };
}

export function startPricer(policy: AuctionPolicy, inventory: Inventory): BundlePricer {
  const pricing = privateCopy(policy.pricing);
  const { type } = ruleOf(policy);
  const { model } = pricing.problem;
  if (type === 'optimal') return optimalPricer(model, Position.start(gameOf(model), inventory));
  if (type === 'first-come') return postedPricer(model, inventory, new Float64Array(model.ids.length));
  return postedPricer(model, inventory, pricing.pi, emptyResidual(pricing));
}

/** Makes a policy from a pricing. `optimal` suits small auctions only. */
export async function createAuctionPolicy(
  pricing: AuctionPricing,
  name: AuctionPolicyName = 'threshold',
  options: WorkOptions = {},
): Promise<AuctionPolicy> {
  checkMade(pricing, 'pricing', 'auction');
  if (!auctionPolicyNames.includes(name))
    throw invalid('', `An auction has no policy ${show(name)}. Use one of ${choices(auctionPolicyNames)}.`);
  options.signal?.throwIfAborted();
  if (name === 'optimal') solveGame(gameOf(pricing.problem.model)); // An auction that is too large is refused now.
  const { floor } = privateCopy(pricing).certificate;
  return { name, pricing, floor: name === 'first-come' ? undefined : floor, rule: { type: name } };
}
