// The relaxation at scale, by rounds of the primal-dual method (see DualSteps). There is one variable for each
// element, whose worth is concave and piecewise linear in her mass. Both matrix products are prefix sums, so an
// iteration is linear in the runs, and the matrix is never built. A round works only on the elements that have mass
// or are close to earning their price; the others are looked at again when it ends.
import { type Demand, massAbove, topValue } from './demand';
import { DualSteps } from './dual-steps';
import type { Engine, Iterate } from './engine';
import { countNonzeros, elementPrices, type Rows, rowLoads, withCuts } from './rows';

/** Rounds grow, since early ones mostly learn which elements matter, and later ones need to run long. */
const iterationsOf = (round: number) => (round === 0 ? 15 : Math.min(25 * 1.15 ** round, 400));
/** A value within this factor of its price may still change sides. */
const NEAR = 0.9;

/** The chosen elements' runs and outcomes, side by side in memory. `filled` sums the probabilities so far. */
function compact(rows: Rows, demand: Demand, chosen: Int32Array) {
  const start = new Int32Array(chosen.length + 1);
  const pieceStart = new Int32Array(chosen.length + 1);
  for (let j = 0; j < chosen.length; j++) {
    start[j + 1] = start[j] + rows.start[chosen[j] + 1] - rows.start[chosen[j]];
    pieceStart[j + 1] = pieceStart[j] + demand.start[chosen[j] + 1] - demand.start[chosen[j]];
  }
  const [first, end] = [new Int32Array(start[chosen.length]), new Int32Array(start[chosen.length])];
  const [value, filled] = [new Float64Array(pieceStart[chosen.length]), new Float64Array(pieceStart[chosen.length])];
  for (let j = 0; j < chosen.length; j++) {
    for (let i = start[j], from = rows.start[chosen[j]]; i < start[j + 1]; i++, from++) {
      first[i] = rows.first[from];
      end[i] = rows.end[from];
    }
    for (let k = pieceStart[j], from = demand.start[chosen[j]], mass = 0; k < pieceStart[j + 1]; k++, from++) {
      mass += demand.probability[from];
      value[k] = demand.value[from];
      filled[k] = mass;
    }
  }
  return { rows: { capacity: rows.capacity, start, first, end }, pieceStart, value, filled };
}
type Compact = ReturnType<typeof compact>;

function primalStep(
  { rows, pieceStart, value, filled }: Compact,
  dual: DualSteps,
  tau: Float64Array,
  anchor: Float64Array,
  current: Float64Array,
  next: Float64Array,
): void {
  const { start, first, end } = rows;
  const { sums, changes, pull } = dual;
  for (let j = 0; j < next.length; j++) {
    let price = 0;
    for (let i = start[j]; i < start[j + 1]; i++) price += sums[end[i]] - sums[first[i]];
    // The proximal step lands in the first piece whose slope does not carry it past that piece's end.
    const step = tau[j];
    const base = current[j] - step * price;
    let k = pieceStart[j];
    let last = pieceStart[j + 1] - 1;
    while (last - k > 8) {
      const middle = (k + last) >> 1;
      if (base + step * value[middle] > filled[middle]) k = middle + 1;
      else last = middle;
    }
    while (k < last && base + step * value[k] > filled[k]) k++;
    const low = k > pieceStart[j] ? filled[k - 1] : 0;
    const moved = base + step * value[k];
    const mass = Math.max(low, Math.min(moved, filled[k]));
    const reflected = 2 * mass - current[j];
    next[j] = mass;
    current[j] = (1 - pull) * reflected + pull * anchor[j];
    for (let i = start[j]; i < start[j + 1]; i++) {
      changes[first[i]] += reflected;
      changes[end[i]] -= reflected;
    }
  }
}

/**
 * An element's step is in proportion to the mass that is still in doubt. A row's follows its own price and the value
 * per row of what it holds, since prices gather on few rows and may differ by orders of magnitude along the horizon.
 */
function stepSizes(part: Compact, demand: Demand, chosen: Int32Array, { x, duals }: Iterate, prices: Float64Array) {
  const [scale, money] = [new Float64Array(chosen.length), new Float64Array(chosen.length)];
  for (let j = 0; j < chosen.length; j++) {
    const e = chosen[j];
    const near = Math.max(x[e], massAbove(demand, e, NEAR * prices[e]));
    const sure = Math.min(x[e], massAbove(demand, e, prices[e] / NEAR));
    scale[j] = 0.3 * (near - sure) + 0.05 * near;
    money[j] = (scale[j] * (topValue(demand, e, near) / near)) / countNonzeros(part.rows, j);
  }
  const [crowd, worth] = [rowLoads(part.rows, scale), rowLoads(part.rows, money)];
  const level = duals.map((dual, r) => 0.5 * dual + (crowd[r] > 1e-12 ? (0.2 * Math.max(worth[r], 0)) / crowd[r] : 0));
  const levels = elementPrices(part.rows, level);
  return {
    tau: scale.map((size, j) => size / Math.max(levels[j], 1e-9 * part.value[part.pieceStart[j]])),
    sigma: level.map((price, r) => price / Math.max(crowd[r], 1e-12)),
  };
}

function runRound(rows: Rows, demand: Demand, start: Iterate, iterations: number): Iterate {
  const prices = elementPrices(rows, start.duals);
  const x = start.x.slice();
  const candidates = new Int32Array(x.length);
  let count = 0;
  for (let e = 0; e < x.length; e++) {
    if (rows.start[e] === rows.start[e + 1]) x[e] = massAbove(demand, e, 0);
    else if (x[e] > 0 || massAbove(demand, e, NEAR * prices[e]) > 0) candidates[count++] = e;
  }
  const chosen = candidates.subarray(0, count);
  const part = compact(rows, demand, chosen);
  const { tau, sigma } = stepSizes(part, demand, chosen, start, prices);
  const dual = new DualSteps(rows, start.duals, sigma);
  const anchor = tau.map((_, j) => x[chosen[j]]);
  const [current, next] = [anchor.slice(), anchor.slice()];
  for (let iteration = 0; iteration < iterations; iteration++) {
    primalStep(part, dual, tau, anchor, current, next);
    dual.step();
  }
  for (let j = 0; j < count; j++) x[chosen[j]] = next[j];
  return { x, duals: dual.duals };
}

export function gradientEngine(startRows: Rows, demand: Demand): Engine {
  let rows = startRows;
  let latest: Iterate = { x: new Float64Array(demand.start.length - 1), duals: new Float64Array(rows.capacity.length) };
  let round = 0;
  return {
    exact: false,
    async solve() {
      latest = runRound(rows, demand, latest, iterationsOf(round++));
      return latest;
    },
    addCuts(cuts) {
      rows = withCuts(rows, cuts);
      const { x, duals } = latest;
      latest = { x, duals: rows.capacity.map((_, r) => duals[r] ?? 0) };
    },
    dispose() {},
  };
}
