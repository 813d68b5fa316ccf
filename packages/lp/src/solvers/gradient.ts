// The relaxation at scale, by rounds of the primal-dual method. There is one variable for each element, whose worth is
// concave and piecewise linear in her mass. Both matrix products are prefix sums, so an iteration is linear in the
// runs, and the matrix is never built. A round works only on the elements that have mass or are close to earning
// their price; the others are looked at again when it ends.
import { type Demand, massAbove, topValue } from '../model/demand';
import { countNonzeros, elementPrices, type Rows, selectElements, withCuts } from '../model/rows';
import type { Engine, Iterate } from './engine';
import { padDuals, type RowScale, rowSteps, runSweeps } from './primal-dual';
import { ProximalSteps } from './proximal';

/**
 * The iterations of a round. Short rounds soon learn which elements matter, and long ones converge further for each
 * restart, so they grow.
 */
const ITERATIONS = { first: 15, base: 25, growth: 1.15, most: 400 };
/** A value within this factor of its price may still change sides. Nearer to 1, rounds are cheaper but miss more. */
const NEAR = 0.9;
/** An element's scale, as shares of her mass in doubt and of all her mass. More moves masses faster, and prices slower. */
const ELEMENT_SCALE = { ofDoubtful: 0.3, ofAll: 0.05 };
/** More moves prices faster, and masses slower. */
const ROW_SCALE: RowScale = { ofPrice: 0.5, ofValue: 0.2 };
/** Keeps the step finite where an element's rows have no price. As a share of her top value, it is too small to slow her. */
const LEAST_LEVEL = 1e-9;

const iterationsOf = (round: number) =>
  round === 0 ? ITERATIONS.first : Math.min(ITERATIONS.base * ITERATIONS.growth ** round, ITERATIONS.most);

/** An element's step is in proportion to the mass that is still in doubt. `rows` are those of the chosen elements. */
function stepSizes(rows: Rows, demand: Demand, chosen: Int32Array, { x, duals }: Iterate, prices: Float64Array) {
  const scale = new Float64Array(chosen.length);
  const value = new Float64Array(chosen.length);
  for (let j = 0; j < chosen.length; j++) {
    const e = chosen[j];
    const near = Math.max(x[e], massAbove(demand, e, NEAR * prices[e]));
    const sure = Math.min(x[e], massAbove(demand, e, prices[e] / NEAR));
    scale[j] = ELEMENT_SCALE.ofDoubtful * (near - sure) + ELEMENT_SCALE.ofAll * near;
    value[j] = (scale[j] * (topValue(demand, e, near) / near)) / countNonzeros(rows, j);
  }
  const { sigma, levels } = rowSteps(rows, duals, scale, value, ROW_SCALE);
  const tau = levels;
  for (let j = 0; j < tau.length; j++)
    tau[j] = scale[j] / Math.max(levels[j], LEAST_LEVEL * demand.value[demand.start[chosen[j]]]);
  return { tau, sigma };
}

function improve(allRows: Rows, demand: Demand, from: Iterate, iterations: number): Iterate {
  const allPrices = elementPrices(allRows, from.duals);
  const x = from.x.slice();
  const candidates = new Int32Array(x.length);
  let count = 0;
  for (let e = 0; e < x.length; e++) {
    if (allRows.start[e] === allRows.start[e + 1]) x[e] = massAbove(demand, e, 0);
    else if (x[e] > 0 || massAbove(demand, e, NEAR * allPrices[e]) > 0) candidates[count++] = e;
  }
  const chosen = candidates.subarray(0, count);
  const rows = selectElements(allRows, chosen);
  const { tau, sigma } = stepSizes(rows, demand, chosen, from, allPrices);
  const primal = new ProximalSteps(rows, demand, chosen, tau, x);
  const duals = runSweeps(rows, primal.sweep.bind(primal), from.duals, sigma, iterations);
  for (let j = 0; j < count; j++) x[chosen[j]] = Math.min(primal.next[j], massAbove(demand, chosen[j], 0));
  return { x, duals };
}

export function gradientEngine(startRows: Rows, demand: Demand, start?: Iterate): Engine {
  let rows = startRows;
  let latest: Iterate = start ?? {
    x: new Float64Array(demand.start.length - 1),
    duals: new Float64Array(rows.capacity.length),
  };
  let round = 0;
  return {
    async solve() {
      latest = improve(rows, demand, latest, iterationsOf(round++));
      return latest;
    },
    addCuts(cuts) {
      rows = withCuts(rows, cuts);
      latest = { x: latest.x, duals: padDuals(rows, latest.duals) };
    },
  };
}
