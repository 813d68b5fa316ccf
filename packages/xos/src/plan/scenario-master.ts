// The linear program over the allocations found so far: a row for each valuation, and one for the weights' sum.
import { type Assignment, keyOf, Program, type Scenario, SparseMatrix, totalWorth } from '@prophet/lp/internal/solvers';
import type { Pacer } from '@prophet/lp/internal/work';
import type { AuctionModel } from '../auction';
import { type Allocation, favourites } from './assignment';

/** A new column must gain this share of the unit of money. Less would chase the solver's noise, and more leave a gap. */
const LEAST_GAIN = 1e-9;

export interface MasterSolution {
  /** A feasible plan. */
  readonly scenarios: readonly Scenario[];
  /** The fee μ of each valuation. */
  readonly fees: Float64Array;
  /** Whether an allocation, net of these fees, beats those in the plan. */
  improves(allocation: Allocation): boolean;
}

/** Lowers the weights until they keep every limit. */
function repair(model: AuctionModel, columns: readonly Allocation[], weights: Float64Array): Scenario[] {
  const used = new Float64Array(model.probability.length);
  const positive = columns
    .map((assignments, j) => ({ probability: weights[j], assignments }))
    .filter(({ probability }) => probability > 0);
  for (const { probability, assignments } of positive)
    for (const { valuation } of assignments) used[valuation] += probability;
  const fit = (least: number, { valuation }: Assignment) =>
    Math.min(least, model.probability[valuation] / used[valuation]);
  const all = [
    ...positive.map(({ probability, assignments }) => ({
      probability: probability * assignments.reduce(fit, 1),
      assignments,
    })),
    ...favourites(model).rare,
  ];
  const total = all.reduce((sum, { probability }) => sum + probability, 0);
  return all.map(({ probability, assignments }) => ({ probability: probability / Math.max(total, 1), assignments }));
}

export class ScenarioMaster {
  private readonly columns: Allocation[] = [];
  private readonly known = new Set<string>();

  private constructor(
    private readonly model: AuctionModel,
    private readonly program: Program,
  ) {}

  static async create(model: AuctionModel): Promise<ScenarioMaster> {
    const program = await Program.create();
    const rows = new SparseMatrix();
    for (const limit of [...model.probability, 1]) rows.closeRow(limit);
    program.addRows(rows);
    return new ScenarioMaster(model, program);
  }

  /** The simplex steps taken so far. */
  get steps(): number {
    return this.program.steps;
  }

  /** Adds the allocations that are new, and returns their number. */
  add(allocations: readonly Allocation[]): number {
    const lines = new SparseMatrix();
    for (const allocation of allocations) {
      const key = allocation.map(keyOf).sort().join(';');
      if (allocation.length === 0 || this.known.has(key)) continue;
      this.known.add(key);
      this.columns.push(allocation);
      for (const { valuation } of allocation) lines.put(valuation);
      lines.put(this.model.probability.length);
      lines.closeColumn(totalWorth(allocation) / favourites(this.model).unit, Infinity);
    }
    this.program.addColumns(lines);
    return lines.count;
  }

  async solve(pacer: Pacer, stage: string): Promise<MasterSolution> {
    const { unit } = favourites(this.model);
    const { primal, duals } = await this.program.solve(pacer, stage);
    const prices = duals.map((dual) => Math.max(dual, 0) * unit);
    const fees = prices.subarray(0, -1);
    const netOfPlan = prices[prices.length - 1];
    return {
      scenarios: repair(this.model, this.columns, primal),
      fees,
      improves: (allocation) =>
        allocation.reduce((net, { worth, valuation }) => net + worth - fees[valuation], 0) >
        netOfPlan + LEAST_GAIN * unit,
    };
  }

  dispose(): void {
    this.program.dispose();
  }
}
