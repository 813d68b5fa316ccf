import type { RelaxOptions } from '@prophet/lp';
import { findLoops, knownRows, massAbove, rowLoads, rowMembers } from '@prophet/lp/internal/model';
import { boundAbove, type Relaxation, relax, Separator, valuePlan } from '@prophet/lp/internal/solvers';
import { Pacer } from '@prophet/lp/internal/work';
import { choices, invalid, show } from '../base/faults';
import { writeTime } from '../base/time';
import { stayingDemand, staysOf } from '../problem/cancellations';
import { constraintsOf, expectedConstraintsOf, heldMayCancel } from '../problem/market';
import type { Model } from '../problem/model';
import { demandOf } from '../problem/model';
import { PROBABILITY_SLACK } from '../problem/slots';
import { prophetPlan } from './prophet-plan';

export type PlanSource = 'relaxation' | 'prophet' | ArrayLike<number>;

/** A caller's plan, as the mass that is accepted and stays. */
function checkPlan(model: Model, plan: ArrayLike<number>, separator: Separator): Float64Array {
  const { ids } = model;
  const demand = demandOf(model);
  if (plan.length !== ids.length)
    throw invalid('plan', `it has ${plan.length} entries for ${ids.length} agents. Give one for each, in order.`);
  const x = Float64Array.from(ids, (id, t) => {
    const most = massAbove(demand, t, 0);
    if (Number.isFinite(plan[t]) && plan[t] >= 0 && plan[t] <= most + PROBABILITY_SLACK)
      return Math.min(plan[t], most) * (staysOf(model)?.[t] ?? 1);
    throw invalid(
      `plan[${t}] (${show(id)})`,
      `expected a probability from 0 to ${most}, her chance of a positive value, but found ${show(plan[t])}.`,
    );
  });

  const constraints = constraintsOf(model);
  const rows = knownRows(constraints);
  const { overlaps } = constraints;
  const overfull = (members: readonly number[], mass: number, capacity: number, where: string) =>
    invalid(
      'plan',
      `it accepts ${mass} of ${choices(members.filter((t) => x[t] > 0).map((t) => ids[t]))}, but ${where} room for ${capacity}. Lower their entries.`,
    );
  const load = rowLoads(rows, x);
  const row = load.findIndex((mass, r) => mass > rows.capacity[r] + PROBABILITY_SLACK);
  if (row >= 0) {
    const { written } = model;
    const when = Number.isFinite(overlaps.from[row]) ? ` at ${writeTime(overlaps.from[row], model.timeKind)}` : '';
    const where =
      row < overlaps.count
        ? `${written.members[overlaps.resource[row]].map((r) => show(written.names[r])).join(' with ')}${when} has`
        : 'the matroid and the conflicts leave';
    throw overfull(rowMembers(rows, row, row + 1)[0], load[row], rows.capacity[row], where);
  }
  const broken = separator.broken(x).find(({ excess }) => excess > PROBABILITY_SLACK);
  if (broken)
    throw overfull(
      broken.members,
      broken.capacity + broken.excess,
      broken.capacity,
      'the matroid and the conflicts leave',
    );
  return x;
}

/** The mass of each agent that is accepted and stays, under the limits of a plan, from a source other than the relaxation. */
async function givenPlan(model: Model, plan: Exclude<PlanSource, 'relaxation'>, pacer: Pacer) {
  if (typeof plan === 'string' && plan !== 'prophet')
    throw invalid('plan', `expected "relaxation", "prophet" or a list, but found ${show(plan)}.`);
  const constraints = constraintsOf(model);
  const separator = new Separator(constraints, pacer);
  const found =
    plan === 'prophet'
      ? await prophetPlan(model, pacer)
      : { x: checkPlan(model, plan, separator), upperBound: Infinity };
  const loops = findLoops(constraints);
  const allowed = found.x.map((mass, t) => (loops[t] ? 0 : mass));
  const x = separator.repair(allowed).map((factor, t) => factor * allowed[t]);
  return { x, ...valuePlan(stayingDemand(model), x), upperBound: found.upperBound };
}

/**
 * A feasible plan from the source asked for. The row prices, and a bound, come from the relaxation in every case.
 * Both are about the agents who stay. Held bookings count in full in the plan, and by their stay in the bound.
 */
export async function choosePlan(model: Model, options: RelaxOptions & { plan?: PlanSource }): Promise<Relaxation> {
  const { plan = 'relaxation' } = options;
  const demand = stayingDemand(model);
  const given = plan === 'relaxation' ? undefined : await givenPlan(model, plan, new Pacer(options));
  const bounding = await relax(expectedConstraintsOf(model), demand, options);
  const doubtful = heldMayCancel(model);
  const { x, y, value, upperBound } =
    given ?? (doubtful ? await relax(constraintsOf(model), demand, { ...options, start: bounding }) : bounding);
  return {
    ...bounding,
    x: staysOf(model)?.map((stay, t) => (x[t] > 0 ? Math.min(x[t] / stay, massAbove(demandOf(model), t, 0)) : 0)) ?? x,
    y,
    value,
    upperBound: boundAbove(value, Math.min(doubtful ? Infinity : upperBound, bounding.upperBound)),
  };
}
