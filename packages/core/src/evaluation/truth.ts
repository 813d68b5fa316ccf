// Evaluating policies when the forecast is wrong: they keep their prices, and the arrivals come from another problem.
import type { WorkOptions } from '@prophet/lp';
import { isAlike } from '../base/alike';
import { checkMade } from '../base/arguments';
import { invalid, show } from '../base/faults';
import { risksOf } from '../game/cancelling';
import type { Game } from '../game/game';
import { gameOf } from '../game/selection';
import { choosePlan } from '../pricing/plans';
import { realBound } from '../pricing/real-bound';
import { type Hold, usesOf } from '../problem/bookings';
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

/** What the two problems must share, in a form that does not depend on the order in which it was written. */
const CONSTRAINTS: Record<string, (model: Model) => unknown> = {
  resources: ({ resources, calendars }) => new Map(resources.map((name, r) => [name, calendars[r]])),
  'held bookings': (model) => model.held.map(({ id, holds }) => [id, named(model, holds)]),
  conflicts: pairsOf,
  matroid: ({ matroid }) => matroid,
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

const bounds = new WeakMap<Model, number>();

async function boundOf(model: Model, options: WorkOptions): Promise<number> {
  const bound = bounds.get(model) ?? realBound(model, await choosePlan(model, options));
  bounds.set(model, bound);
  return bound;
}

/** Buyers answer a price by their own values. Under revenue, the prophet and the bound go by the true virtual ones. */
export function arenaOfTruth(
  forecast: Model,
  truth: Problem,
  { signal, onProgress }: WorkOptions,
): Arena & { world: Model } {
  checkMade(truth, 'problem');
  const world = forWelfare(truth.model);
  checkTruth(forecast, world);
  const counted = forecast.virtual ? forRevenue(world) : world;
  return {
    world,
    game: withForecastRisks(gameOf(world), forecast),
    prophetGame: gameOf(counted),
    upperBound: () => boundOf(counted, { signal, onProgress }),
    isForecast: false,
  };
}
