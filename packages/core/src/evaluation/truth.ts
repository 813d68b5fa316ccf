// Evaluating policies when the forecast is wrong: they keep their prices, and the arrivals come from another problem.
import type { WorkOptions } from '@prophet/lp';
import { DemandBuilder } from '@prophet/lp/internal/model';
import { d1, independentSet } from '@prophet/matroid';
import { isAlike } from '../base/alike';
import { checkMade } from '../base/arguments';
import { invalid, show } from '../base/faults';
import { risksOf } from '../game/cancelling';
import type { Game } from '../game/game';
import { gameOf } from '../game/selection';
import { choosePlan } from '../pricing/plans';
import { realBound } from '../pricing/real-bound';
import { type Hold, usesOf } from '../problem/bookings';
import { lawOf } from '../problem/distributions';
import { matroidOf } from '../problem/market';
import type { Model } from '../problem/model';
import type { Problem } from '../problem/problem';
import { forRevenue, forWelfare } from '../problem/revenue';
import type { Arena } from './compare';

const named = ({ resources }: Model, holds: readonly Hold[]) =>
  holds.map((hold) => `${resources[hold.resource]} ${hold.from} ${hold.to} ${hold.units}`).sort();

function pairsOf({ supply: { conflicts } }: Model): string[] {
  const pairs = new Set<string>();
  for (let i = 0; i < conflicts.length; i += 2)
    pairs.add(
      conflicts
        .slice(i, i + 2)
        .sort()
        .join(),
    );
  return [...pairs].sort();
}

/** In how many orders a matroid is probed. */
const PROBES = 32;

/**
 * The bases that the greedy algorithm finds in some fixed orders. One matroid can be written in many ways, and no quick
 * test tells every two apart. This catches a mistake, and the forecast's own matroid is used whatever it finds.
 */
function probeMatroid(model: Model): number[][] {
  const matroid = matroidOf(model);
  if (d1(matroid) === 0) return [];
  const order = [...model.ids.keys()];
  let state = 1;
  return Array.from({ length: PROBES }, () => {
    for (let last = order.length - 1; last > 0; last--) {
      state = (state * 48_271) % 2_147_483_647;
      const other = state % (last + 1);
      [order[last], order[other]] = [order[other], order[last]];
    }
    const set = independentSet(matroid);
    for (const element of order) if (set.canAdd(element)) set.add(element);
    return set.elements().sort((a, b) => a - b);
  });
}

/** What the two problems must share, in a form that does not depend on the order in which it was written. */
const CONSTRAINTS: Record<string, (model: Model) => unknown> = {
  resources: ({ resources, calendars }) => new Map(resources.map((name, r) => [name, calendars[r]])),
  upgrades: ({ written: { names, members } }) =>
    new Map(names.map((name, r) => [name, members[r].map((other) => names[other]).sort()])),
  'held bookings': (model) => model.held.map(({ id, holds }) => [id, named(model, holds)]),
  conflicts: pairsOf,
};
const OF_AN_AGENT: Record<string, (model: Model, agent: number) => unknown> = {
  slot: ({ supply }, agent) => supply.slotOf[agent],
  at: ({ at }, agent) => at[agent],
  uses: (model, agent) => named(model, usesOf(model.supply, agent)),
};

function checkTruth(forecast: Model, truth: Model): void {
  const differs = (what: string) =>
    invalid('truth', `${what}. It may differ from the problem that was priced only in its values and probabilities.`);
  if (truth.ids.length !== forecast.ids.length)
    throw differs(`it has ${truth.ids.length} agents, not ${forecast.ids.length}`);
  forecast.ids.forEach((id, agent) => {
    if (truth.ids[agent] !== id) throw differs(`it has the agent ${show(truth.ids[agent])} in place of ${show(id)}`);
    for (const key in OF_AN_AGENT)
      if (!isAlike(OF_AN_AGENT[key](forecast, agent), OF_AN_AGENT[key](truth, agent)))
        throw differs(`it does not have the same "${key}" for ${show(id)}`);
  });
  for (const [what, of] of Object.entries(CONSTRAINTS))
    if (!isAlike(of(forecast), of(truth))) throw differs(`it does not have the same ${what}`);
  if (!isAlike(forecast.matroid, truth.matroid) && !isAlike(probeMatroid(forecast), probeMatroid(truth)))
    throw differs('it does not have the same matroid');
}

/** Prices depend on who the forecast says may cancel, so exact evaluation must tell those bookings apart too. */
function withForecastRisks(game: Game, forecast: Model): Game {
  return {
    ...game,
    risks(inventory) {
      const risks = new Map(game.risks?.(inventory));
      for (const [turn, imagined] of risksOf(forecast, inventory))
        risks.set(turn, [...(risks.get(turn) ?? []), ...imagined.map(({ booking }) => ({ booking, hazard: 0 }))]);
      return risks;
    },
  };
}

/**
 * Under revenue, only the forecast's own prices are ever posted. So a true value that is continuous can be rounded down
 * to the nearest of those, which makes it a list, and changes no answer.
 */
function atPostedPrices(world: Model, { virtual }: Model): Model {
  const { outcomes, distributions } = world.values;
  if (!virtual || !distributions) return world;
  const builder = new DemandBuilder();
  for (const agent of world.ids.keys()) {
    const distribution = distributions[agent];
    if (!distribution) {
      builder.copy(outcomes, agent);
      continue;
    }
    const asks = virtual.asks.subarray(virtual.outcomes.start[agent], virtual.outcomes.start[agent + 1]);
    const taking = asks.map((ask) => (distribution.probability ?? 1) * lawOf(distribution).chance(ask));
    builder.add(Array.from(asks, (value, k) => ({ value, probability: taking[k] - (taking[k - 1] ?? 0) })));
  }
  return { ...world, values: { outcomes: builder.build() } };
}

/** Buyers answer a price by their own values. Under revenue, the prophet and the bound go by the true virtual ones. */
export function arenaOfTruth(
  forecast: Model,
  truth: Problem,
  { signal, onProgress }: WorkOptions,
): Arena & { world: Model } {
  checkMade(truth, 'problem');
  checkTruth(forecast, truth.model);
  const real = { ...forWelfare(truth.model), matroid: forecast.matroid };
  const world = atPostedPrices(real, forecast);
  const counted = forecast.virtual ? forRevenue(real) : real;
  return {
    world,
    game: withForecastRisks(gameOf(world), forecast),
    prophetGame: gameOf(counted),
    upperBound: async () => realBound(counted, await choosePlan(counted, { signal, onProgress })),
    isForecast: false,
  };
}
