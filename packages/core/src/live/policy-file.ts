import { type Cut, rowMembers } from '@prophet/lp/internal/model';
import type { WeightedSet } from '@prophet/matroid';
import { checkMade } from '../base/arguments';
import { invalid } from '../base/faults';
import { readTables, type StoredTables, writeTables } from '../policies/adaptive/tables';
import type { Policy } from '../policies/policy';
import { rowsOf } from '../policies/rows';
import type { Rule } from '../policies/rule';
import type { Certificate, Witness } from '../pricing/certificate';
import type { Pricing } from '../pricing/price';
import type { ProblemFile, WithCalendars } from '../problem/file';
import { constraintsOf } from '../problem/market';
import { parseProblem } from '../problem/problem';
import { writeProblem } from '../problem/write';
import { PolicyFiles } from './envelope';

type StoredRule =
  | { type: Exclude<Rule['type'], 'tables' | 'guard'> }
  | { type: 'guard'; advice: StoredRule }
  | ({ type: 'tables' } & StoredTables);

interface PolicyFile extends Pick<Policy, 'name' | 'floor' | 'basis'> {
  certificate: Certificate;
  witness?: Witness;
  problem: WithCalendars<ProblemFile>;
  plan: {
    x: number[];
    y: number[];
    pi: number[];
    mixture?: readonly WeightedSet[];
    cuts: readonly Cut[];
    duals: number[];
  };
  rule: StoredRule;
}

function writeRule(rule: Rule): StoredRule {
  if (rule.type === 'guard') return { ...rule, advice: writeRule(rule.advice) };
  if (rule.type !== 'tables') return { type: rule.type };
  return { type: 'tables', ...writeTables(rule.tables) };
}

function readRule(rule: StoredRule): Rule {
  if (rule.type === 'guard') return { ...rule, advice: readRule(rule.advice) };
  if (rule.type !== 'tables') return rule as Rule;
  return { type: 'tables', tables: readTables(rule) };
}

/** Every row after the overlaps, by its members, so that the file does not depend on how a release finds them. */
function listCuts(pricing: Pricing): Cut[] {
  const rows = rowsOf(pricing);
  const base = constraintsOf(pricing.problem.model).overlaps.count;
  return rowMembers(rows, base).map((members, i) => ({ members, capacity: rows.capacity[base + i] }));
}

function write({ name, floor, basis, pricing, rule }: Policy): PolicyFile {
  const { certificate, witness, problem, x, y, pi, detail } = pricing;
  const plan = {
    x: [...x],
    y: [...y],
    pi: [...pi],
    mixture: detail.mixture,
    cuts: listCuts(pricing),
    duals: [...detail.duals],
  };
  return { name, floor, basis, certificate, witness, problem: writeProblem(problem), plan, rule: writeRule(rule) };
}

function read({ name, floor, basis, certificate, witness, problem, plan, rule }: PolicyFile): Policy {
  const [x, y, pi, duals] = [plan.x, plan.y, plan.pi, plan.duals].map((list) => new Float64Array(list));
  const detail = { mixture: plan.mixture, cuts: plan.cuts, duals, allCuts: true };
  const pricing = { problem: parseProblem(problem), certificate, witness, x, y, pi, detail };
  return { name, floor, basis, pricing, rule: readRule(rule) };
}

export const policyFiles = new PolicyFiles('selection', write, read);

/** The text of a versioned policy file. A policy with your own rule or matroid cannot be saved. */
export function savePolicy(policy: Policy): string {
  checkMade(policy, 'policy');
  if ((policy.rule.type === 'guard' ? policy.rule.advice : policy.rule).type === 'custom')
    throw invalid('', 'A pricing rule given in code cannot be saved.');
  return policyFiles.save(policy);
}

/** Reads a policy file, given as text, bytes or parsed JSON. It needs no solver, and prices as the saved policy did. */
export function loadPolicy(source: string | Uint8Array | object): Policy {
  return policyFiles.load(source);
}
