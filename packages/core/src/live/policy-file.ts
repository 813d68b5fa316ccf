import { type Cut, rowMembers } from '@prophet/lp/internal/model';
import type { WeightedSet } from '@prophet/matroid';
import { checkMade } from '../base/arguments';
import { invalid } from '../base/faults';
import { readTables, type StoredTables, versionOfTables, writeTables } from '../policies/adaptive/tables';
import type { Policy } from '../policies/policy';
import { rowsOf } from '../policies/rows';
import type { Rule } from '../policies/rule';
import type { Certificate, Witness } from '../pricing/certificate';
import type { Pricing } from '../pricing/price';
import type { Placement } from '../problem/divided';
import type { ProblemFile, WithCalendars } from '../problem/file';
import { constraintsOf } from '../problem/market';
import { parseProblem } from '../problem/problem';
import { writeProblem } from '../problem/write';
import { packFloats, unpackFloats } from './columns';
import { PolicyFiles, versionOfMarket } from './envelope';
import { type PackedProblem, packProblem, unpackProblem } from './packed-problem';

type StoredRule =
  | { type: Exclude<Rule['type'], 'tables' | 'guard'> }
  /** Version 1 had only plain accounts, and does not name them. */
  | { type: 'guard'; advice: StoredRule; accounts?: 'tight' | 'none' }
  | ({ type: 'tables' } & StoredTables);

interface Fields<Version, StoredProblem, Column> extends Pick<Policy, 'name' | 'floor' | 'basis'> {
  version: Version;
  certificate: Certificate;
  witness?: Witness;
  problem: StoredProblem;
  plan: {
    x: Column;
    y: Column;
    pi: Column;
    mixture?: readonly WeightedSet[];
    cuts: readonly Cut[];
    duals: Column;
    /** Only in version 3. */
    placement?: Placement;
  };
  rule: StoredRule;
}

type PolicyFile = Fields<1, WithCalendars<ProblemFile>, number[]> | Fields<2 | 3, PackedProblem, string>;

function versionOfRule(rule: Rule): number {
  if (rule.type === 'guard') return Math.max(rule.accounts === 'plain' ? 1 : 2, versionOfRule(rule.advice));
  return rule.type === 'tables' ? versionOfTables(rule.tables) : 1;
}

function writeRule(rule: Rule): StoredRule {
  if (rule.type === 'guard')
    return {
      type: 'guard',
      advice: writeRule(rule.advice),
      accounts: rule.accounts === 'plain' ? undefined : rule.accounts,
    };
  if (rule.type !== 'tables') return { type: rule.type };
  return { type: 'tables', ...writeTables(rule.tables) };
}

function readRule(rule: StoredRule): Rule {
  if (rule.type === 'guard')
    return { type: 'guard', advice: readRule(rule.advice), accounts: rule.accounts ?? 'plain' };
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
  const proof = { name, floor, basis, certificate, witness };
  const planIn = <Column>(column: (list: Float64Array) => Column) => ({
    x: column(x),
    y: column(y),
    pi: column(pi),
    mixture: detail.mixture,
    cuts: listCuts(pricing),
    duals: column(detail.duals),
    placement: detail.placement,
  });
  const stored = writeRule(rule);
  const { cancels, values, virtual, divided } = problem.model;
  const isPlain = !(cancels || values.distributions || virtual || divided || detail.placement);
  const needed = Math.max(versionOfMarket(problem.model), versionOfRule(rule));
  if (isPlain && needed === 1)
    return { version: 1, ...proof, problem: writeProblem(problem), plan: planIn((list) => [...list]), rule: stored };
  const version = detail.placement || needed === 3 ? 3 : 2;
  return { version, ...proof, problem: packProblem(problem), plan: planIn(packFloats), rule: stored };
}

function read(file: PolicyFile): Policy {
  const { name, floor, basis, certificate, witness, plan, rule } = file;
  const problem = file.version === 1 ? parseProblem(file.problem) : unpackProblem(file.problem);
  const column = (key: 'x' | 'y' | 'pi' | 'duals', length: number) =>
    file.version === 1 ? new Float64Array(file.plan[key]) : unpackFloats(file.plan[key], length, `plan.${key}`);
  const [x, y, pi] = (['x', 'y', 'pi'] as const).map((key) => column(key, problem.ids.length));
  const duals = column('duals', constraintsOf(problem.model).overlaps.count + plan.cuts.length);
  const detail = { mixture: plan.mixture, placement: plan.placement, cuts: plan.cuts, duals, allCuts: true };
  return { name, floor, basis, pricing: { problem, certificate, witness, x, y, pi, detail }, rule: readRule(rule) };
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
