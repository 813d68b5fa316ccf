import type { RelaxOptions } from '@prophet/lp';
import { findLoops, knownRows, massAbove, rowLoads, rowMembers } from '@prophet/lp/internal/model';
import { boundAbove, type Relaxation, relax, Separator, valuePlan } from '@prophet/lp/internal/solvers';
import { Pacer } from '@prophet/lp/internal/work';
import { choices, invalid, show } from '../base/faults';
import { writeTime } from '../base/time';
import { constraintsOf } from '../problem/market';
import type { Model } from '../problem/problem';
import { PROBABILITY_SLACK } from '../problem/slots';
import { prophetPlan } from './prophet-plan';

export type PlanSource = 'relaxation' | 'prophet' | ArrayLike<number>;

function checkPlan(model: Model, plan: ArrayLike<number>, separator: Separator): Float64Array {
  const { ids, demand } = model;
  if (plan.length !== ids.length)
    throw invalid('plan', `it has ${plan.length} entries for ${ids.length} agents. Give one for each, in order.`);
  const x = Float64Array.from(ids, (id, t) => {
    const most = massAbove(demand, t, 0);
    if (Number.isFinite(plan[t]) && plan[t] >= 0 && plan[t] <= most + PROBABILITY_SLACK) return Math.min(plan[t], most);
    throw invalid(
      `plan[${t}] (${show(id)})`,
      `expected a probability from 0 to ${most}, her chance of a positive value, but found ${show(plan[t])}.`,
    );
  });

  const constraints = constraintsOf(model);
  const [rows, { overlaps }] = [knownRows(constraints), constraints];
  const overfull = (members: readonly number[], mass: number, capacity: number, where: string) =>
    invalid(
      'plan',
      `it accepts ${mass} of ${choices(members.filter((t) => x[t] > 0).map((t) => ids[t]))}, but ${where} room for ${capacity}. Lower their entries.`,
    );
  const load = rowLoads(rows, x);
  const row = load.findIndex((mass, r) => mass > rows.capacity[r] + PROBABILITY_SLACK);
  if (row >= 0) {
    const when = Number.isFinite(overlaps.from[row]) ? ` at ${writeTime(overlaps.from[row], model.timeKind)}` : '';
    const where =
      row < overlaps.count
        ? `${show(model.resources[overlaps.resource[row]])}${when} has`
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

/** A feasible plan from the source asked for. The row prices, and a bound, come from the relaxation in every case. */
export async function choosePlan(model: Model, options: RelaxOptions & { plan?: PlanSource }): Promise<Relaxation> {
  const { plan = 'relaxation' } = options;
  const constraints = constraintsOf(model);
  if (plan === 'relaxation') return relax(constraints, model.demand, options);
  if (typeof plan === 'string' && plan !== 'prophet')
    throw invalid('plan', `expected "relaxation", "prophet" or a list, but found ${show(plan)}.`);

  const pacer = new Pacer(options);
  const separator = new Separator(constraints, pacer);
  const found =
    plan === 'prophet'
      ? await prophetPlan(model, pacer)
      : { x: checkPlan(model, plan, separator), upperBound: Infinity };
  const allowed = found.x.map((mass, t) => (findLoops(constraints)[t] ? 0 : mass));
  const x = separator.repair(allowed).map((factor, t) => factor * allowed[t]);
  const { y, value } = valuePlan(model.demand, x);
  const relaxation = await relax(constraints, model.demand, options);
  return {
    ...relaxation,
    x,
    y,
    value,
    upperBound: boundAbove(value, Math.min(found.upperBound, relaxation.upperBound)),
  };
}
