// The prophet of Section 2 chooses how the values are correlated, so he can realise any mixture of feasible sets, and
// give each agent her best values while she is chosen. A feasible set is a path through the graph of states, so the
// best mixture is a unit flow. Given a price μ for each agent, no mixture beats Σ E[max(V − μ, 0)] + the dearest path.

import { findLoops, massAbove, surplus } from '@prophet/lp/internal/model';
import { costScale, Program, SparseMatrix, withoutLoops } from '@prophet/lp/internal/solvers';
import type { Pacer } from '@prophet/lp/internal/work';
import { Budget } from '../base/budget';
import { gameOfStayers } from '../game/selection';
import { bestResponse, buildStateGraph, finalValues, type Layer } from '../game/state-graph';
import { stayingDemand } from '../problem/cancellations';
import type { Model } from '../problem/model';

/** Each state is a row of the flow, and HiGHS takes seconds on this many. */
const MAX_STATES = 30_000;

/** A column for each arc. It draws on its state's flow, and feeds the next state and its agent's row. */
function addArcs(layers: readonly Layer[], rows: SparseMatrix, columns: SparseMatrix): void {
  for (const [i, { states, options, stay, move }] of layers.entries()) {
    const here = rows.count;
    const there = rows.count + states;
    for (let state = 0; state < states; state++) {
      rows.closeRow(i === 0 ? 1 : 0);
      const targets = [stay[state], ...move.subarray(state * options.length, (state + 1) * options.length)];
      targets.forEach((next, choice) => {
        if (next < 0) return;
        if (choice > 0) columns.put(options[choice - 1][0], -1);
        columns.put(here + state);
        if (i + 1 < layers.length) columns.put(there + next, -1);
        columns.closeColumn(0, Infinity);
      });
    }
  }
}

export async function prophetPlan(model: Model, pacer: Pacer): Promise<{ x: Float64Array; upperBound: number }> {
  const game = gameOfStayers(model);
  const layers = buildStateGraph(
    game,
    new Budget("The prophet's plan", "It suits small problems only: use the relaxation's.", MAX_STATES),
  );
  const demand = withoutLoops(stayingDemand(model), findLoops(game.constraints));
  const { unit, ceiling } = costScale(demand);
  const size = model.ids.length;
  const rows = new SparseMatrix();
  const columns = new SparseMatrix();
  for (let t = 0; t < size; t++) {
    rows.closeRow(0);
    for (let k = demand.start[t]; k < demand.start[t + 1]; k++) {
      columns.put(t);
      columns.closeColumn(Math.min(demand.value[k], ceiling) / unit, demand.probability[k]);
    }
  }
  addArcs(layers, rows, columns);

  const program = await Program.create();
  try {
    program.addRows(rows);
    program.addColumns(columns);
    const { primal, duals } = await program.solve(pacer, "Finding the prophet's plan");
    const mu = duals.slice(0, size).map((dual) => Math.max(dual, 0) * unit);
    const x = mu.map((_, t) => {
      const mass = primal
        .subarray(demand.start[t], demand.start[t + 1])
        .reduce((sum, part) => sum + Math.max(part, 0), 0);
      return Math.min(Math.max(mass, massAbove(demand, t, ceiling)), massAbove(demand, t, 0));
    });
    const offers = (layer: Layer) => layer.options.map(([t], option) => ({ option, value: mu[t] }));
    const [dearest] = layers.reduceRight(
      (after, layer) => bestResponse(layer, offers(layer), after),
      finalValues(layers),
    );
    return { x, upperBound: mu.reduce((sum, price, t) => sum + surplus(demand, t, price), dearest) };
  } finally {
    program.dispose();
  }
}
