import type { RelaxOptions } from '@prophet/lp';
import type { Cut } from '@prophet/lp/internal/model';
import type { Relaxation } from '@prophet/lp/internal/solvers';
import { inMatroid } from '@prophet/lp/internal/solvers';
import { cached, Pacer } from '@prophet/lp/internal/work';
import { d1, decompose, type Matroid, type WeightedSet } from '@prophet/matroid';
import { checkMade, checkOptions } from '../base/arguments';
import { checkLimit, invalid, show } from '../base/faults';
import { once } from '../base/once';
import { staysOf } from '../problem/cancellations';
import { dividedModel, type Placement } from '../problem/divided';
import { constraintsOf } from '../problem/market';
import type { Model } from '../problem/model';
import type { Problem } from '../problem/problem';
import { forRevenue, forWelfare } from '../problem/revenue';
import { type Certificate, certify, type Witness } from './certificate';
import { bestDivision } from './divisions';
import { departuresOf, graphPrices } from './graph-prices';
import { choosePlan } from './plans';
import { handOut } from './private-copy';
import { realBound } from './real-bound';
import { EvictionResidual } from './residual/eviction';
import { MixtureResidual, matchMarginals, realise } from './residual/mixture';
import { RepackedResidual } from './residual/repacked';
import type { Residual, ResidualName } from './residual/residual';

/** The options of {@link price}. */
export interface PriceOptions extends RelaxOptions {
  /** By default `decomposition`, but `fractional` for a laminar matroid on more than 2,000 agents. */
  residual?: ResidualName;
  /**
   * Where the plan comes from:
   * - `relaxation`, the default: the ex-ante relaxation of Definition 5;
   * - `prophet`: the prophet of Section 2, who chooses how the values are correlated. Small problems only;
   * - your own probability of accepting each agent, which is checked for feasibility.
   */
  plan?: 'relaxation' | 'prophet' | ArrayLike<number>;
  /**
   * `welfare` by default. Under `revenue`, buyers keep their values private and pay what they are quoted, and every
   * floor and mean is about those payments. `y`, `pi` and a rule's own price are then in virtual values.
   */
  objective?: 'welfare' | 'revenue';
  /** `written` by default. `best` moves limits between the matroid and the graph, for the highest floor that it finds. */
  model?: 'written' | 'best';
}

/**
 * A problem with its plan, its graph prices and what is proven about them.
 * Arrays follow `problem.ids`. Its policies read copies of them, so changing one changes no price.
 */
export interface Pricing {
  readonly problem: Problem;
  readonly certificate: Certificate;
  /** The proof of `certificate.d2.lower`, when that is above 0. */
  readonly witness?: Witness;
  /** The probability with which the plan accepts each agent. */
  readonly x: Float64Array;
  /** Each agent's mean value when the plan accepts her. */
  readonly y: Float64Array;
  /** The graph price π of equation (5). */
  readonly pi: Float64Array;
  /** @internal What the policies need besides. Its layout may change in any release. */
  readonly detail: {
    /** The decomposition of `x`, when the residual uses one. */
    readonly mixture?: readonly WeightedSet[];
    /** Where the limits were put for τ, π and the certificate, if any were moved. */
    readonly placement?: Placement;
    /** The rows and their prices are those of the problem as it is written. */
    readonly cuts: readonly Cut[];
    /** Whether `cuts` lists every row after the overlaps, as in a policy file, and not only those found in solving. */
    readonly allCuts?: boolean;
    readonly duals: Float64Array;
  };
}

/** Up to here the paper's residual takes well under a second; beyond, the fractional one is far quicker. */
const DECOMPOSE_BY_DEFAULT = 2_000;
/** A decomposition holds up to n + 1 sets of n elements. */
const MAX_DECOMPOSED = 5_000;
/** On a matroid that is not laminar, each fractional quote packs the whole plan again. */
const MAX_REPACKED = 100;

function chooseResidual(matroid: Matroid, asked: ResidualName | undefined): ResidualName | null {
  if (asked !== undefined && asked !== 'decomposition' && asked !== 'fractional') {
    throw invalid('', `There is no residual ${show(asked)}. Use "decomposition" or "fractional".`);
  }
  if (d1(matroid) === 0) return null;
  const residual = asked ?? (matroid.forest && matroid.size > DECOMPOSE_BY_DEFAULT ? 'fractional' : 'decomposition');
  if (residual === 'decomposition') {
    const cure = matroid.forest ? 'Use the fractional residual.' : 'Only a laminar matroid allows more.';
    checkLimit('agents to decompose', matroid.size, MAX_DECOMPOSED, cure);
  } else if (!matroid.forest) {
    checkLimit(
      'agents for the fractional residual of this matroid',
      matroid.size,
      MAX_REPACKED,
      'Use the decomposition residual.',
    );
  }
  return residual;
}

/** stay·y: what each agent is expected to pay when the plan accepts her. */
function expectedValues(model: Model, y: Float64Array): Float64Array {
  return staysOf(model)?.map((stay, t) => stay * y[t]) ?? y;
}

/** Prices a problem with its limits in these places. `writtenPlan` gives the plan of the problem as it is written. */
async function pricePlaced(
  problem: Problem,
  placement: Placement | undefined,
  writtenPlan: () => Promise<Relaxation>,
  options: PriceOptions,
): Promise<Pricing> {
  const model = placement ? dividedModel(problem.model, placement) : problem.model;
  const constraints = constraintsOf(model);
  const residual = chooseResidual(constraints.matroid, options.residual);
  const plan = await (placement ? choosePlan(model, options) : writtenPlan());
  const { y, value } = plan;
  const upperBound = realBound(model, plan);
  const pacer = new Pacer(options);
  const onProgress = ({ fraction }: { fraction: number }) => pacer.tick('Decomposing the plan', fraction);
  const mixture =
    residual === 'decomposition' ? inMatroid(() => decompose(constraints.matroid, plan.x, { onProgress })) : undefined;
  const worth = expectedValues(model, y);
  const departures = departuresOf(model);
  const surplusOf = (t: number, price: number) => plan.x[t] * Math.max(worth[t] - price, 0); // (5)
  const { pi, surplus } = graphPrices(constraints, surplusOf, departures);
  const proof = certify(constraints, model.ids, { x: plan.x, surplus, value, upperBound, residual, departures });
  const { cuts, duals } = await writtenPlan();
  const x = mixture ? matchMarginals(plan.x, mixture) : plan.x;
  return { problem, ...proof, x, y, pi, detail: { mixture, placement, cuts, duals } };
}

/** Plans a problem, and derives the paper's prices and their certificate. */
export async function price(problem: Problem, options: PriceOptions = {}): Promise<Pricing> {
  checkMade(problem, 'problem');
  checkOptions(options, ['residual', 'plan', 'gap', 'objective', 'model']);
  const { objective = 'welfare', model: form = 'written' } = options;
  if (objective !== 'welfare' && objective !== 'revenue')
    throw invalid('objective', `expected "welfare" or "revenue", but found ${show(objective)}.`);
  if (form !== 'written' && form !== 'best')
    throw invalid('model', `expected "written" or "best", but found ${show(form)}.`);
  const model = objective === 'revenue' ? forRevenue(problem.model) : forWelfare(problem.model);
  const posed = model === problem.model ? problem : { ...problem, model };
  const writtenPlan = once(() => choosePlan(model, options));
  const priceOf = (placement?: Placement) => pricePlaced(posed, placement, writtenPlan, options);
  const { pricing, division } =
    form === 'best' ? await bestDivision(model, priceOf, options) : { pricing: await priceOf(), division: undefined };
  const certificate = {
    ...pricing.certificate,
    ...(objective === 'revenue' && { objective }),
    ...(division && { division }),
  };
  return handOut({ ...pricing, certificate });
}

/** The problem that τ, π and the certificate are about. */
export const pricedModel = cached(({ problem, detail }: Pricing) =>
  detail.placement ? dividedModel(problem.model, detail.placement) : problem.model,
);

/** w = max(stay·y − π, 0): what each agent is worth to the restricted prophet. */
export const restrictedValues = cached(({ problem, y, pi }: Pricing) =>
  expectedValues(problem.model, y).map((mean, t) => Math.max(mean - pi[t], 0)),
);

/** The residual while nothing is accepted, or undefined for a free matroid. Fork it before adding to it. */
export const emptyResidual = cached((pricing: Pricing): Residual | undefined => {
  const { matroid } = constraintsOf(pricedModel(pricing));
  const { mixture } = pricing.detail;
  if (mixture) return MixtureResidual.start(matroid, realise(mixture, pricing.x, restrictedValues(pricing)));
  if (pricing.certificate.residual === null) return undefined;
  if (!matroid.forest) return new RepackedResidual(matroid, pricing.x, restrictedValues(pricing));
  return EvictionResidual.start(matroid.forest, pricing.x, restrictedValues(pricing));
});
