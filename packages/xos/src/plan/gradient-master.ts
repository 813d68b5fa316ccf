// The master of a large auction, by rounds of the primal-dual method (see DualSteps). Its matrix is never built: a
// column costs the sum of its items' prices. Each valuation's columns are projected on masses that sum to at most
// her probability. Columns that end a round with no mass are dropped; a demand query brings them back if need be.

import { elementPrices, type Rows, rowLoads, withCuts } from '@prophet/lp/internal/model';
import { DualSteps } from '@prophet/lp/internal/solvers';
import type { AuctionModel } from '../auction';
import { type Grant, keyOf } from './grant';
import type { Master } from './master';

const ITERATIONS = 50;
/** A column's step is scaled by its mass plus this share of its valuation's probability. */
const LEAST_MASS = 0.2;

interface Column {
  readonly grant: Grant;
  readonly key: string;
  mass: number;
}

/** The columns in flat arrays, grouped by valuation. */
function flatten(pools: readonly (readonly Column[])[]) {
  const columns: Column[] = [];
  const poolStart = new Int32Array(pools.length + 1);
  for (let k = 0; k < pools.length; k++) poolStart[k + 1] = columns.push(...pools[k]);
  const itemStart = new Int32Array(columns.length + 1);
  for (let j = 0; j < columns.length; j++) itemStart[j + 1] = itemStart[j] + columns[j].grant.items.length;
  const [items, values] = [new Int32Array(itemStart[columns.length]), new Float64Array(itemStart[columns.length])];
  const [worth, mass] = [new Float64Array(columns.length), new Float64Array(columns.length)];
  for (let j = 0; j < columns.length; j++) {
    const { grant } = columns[j];
    worth[j] = grant.worth;
    mass[j] = columns[j].mass;
    for (let i = 0; i < grant.items.length; i++) {
      items[itemStart[j] + i] = grant.items[i];
      values[itemStart[j] + i] = grant.values[i];
    }
  }
  return { columns, poolStart, itemStart, items, values, worth, mass };
}
type Flat = ReturnType<typeof flatten>;

/** Steps that are long where mass is large, and that follow the local level of prices and of value per row. */
function stepSizes(
  { poolStart, itemStart, items, values, worth, mass }: Flat,
  probability: Float64Array,
  rows: Rows,
  duals: Float64Array,
) {
  const spans = elementPrices(rows, new Float64Array(duals.length).fill(1));
  const [scale, money] = [new Float64Array(spans.length), new Float64Array(spans.length)];
  const tau = new Float64Array(mass.length);
  for (let k = 0; k < probability.length; k++) {
    for (let j = poolStart[k]; j < poolStart[k + 1]; j++) {
      tau[j] = mass[j] + LEAST_MASS * probability[k];
      for (let i = itemStart[j]; i < itemStart[j + 1]; i++) {
        scale[items[i]] += tau[j];
        money[items[i]] += (tau[j] * values[i]) / Math.max(spans[items[i]], 1);
      }
    }
  }
  const [crowd, value] = [rowLoads(rows, scale), rowLoads(rows, money)];
  const level = duals.map((dual, r) => (crowd[r] > 1e-9 ? dual + Math.max(value[r], 0) / crowd[r] : 0));
  const levels = elementPrices(rows, level);
  for (let j = 0; j < tau.length; j++) {
    let sum = 1e-6 * worth[j];
    for (let i = itemStart[j]; i < itemStart[j + 1]; i++) sum += levels[items[i]];
    tau[j] /= sum;
  }
  const used = Int32Array.from(scale.keys()).filter((item) => scale[item] > 0);
  return { tau, sigma: level.map((price, r) => price / Math.max(crowd[r], 1e-9)), used };
}

/** Lowers masses `from..to` in proportion to their steps, never below 0, until they sum to at most `limit`. */
function project(masses: Float64Array, steps: Float64Array, from: number, to: number, limit: number): void {
  let level = 0;
  for (;;) {
    let sum = 0;
    let slope = 0;
    for (let j = from; j < to; j++) {
      if (masses[j] <= level * steps[j]) continue;
      sum += masses[j];
      slope += steps[j];
    }
    const next = (sum - limit) / slope;
    if (!(next > level)) break;
    level = next;
  }
  for (let j = from; j < to; j++) masses[j] = Math.max(masses[j] - level * steps[j], 0);
}

function iterate(flat: Flat, probability: Float64Array, rows: Rows, duals: Float64Array) {
  const { poolStart, itemStart, items, worth, mass: anchor } = flat;
  const { tau, sigma, used } = stepSizes(flat, probability, rows, duals);
  const { start, first, end } = rows;
  const dual = new DualSteps(rows, duals, sigma);
  const { sums, changes } = dual;
  const [current, next] = [anchor.slice(), anchor.slice()];
  const [price, load] = [new Float64Array(start.length), new Float64Array(start.length)];

  function primalStep(pull: number): void {
    for (let u = 0; u < used.length; u++) {
      let sum = 0;
      for (let i = start[used[u]]; i < start[used[u] + 1]; i++) sum += sums[end[i]] - sums[first[i]];
      price[used[u]] = sum;
    }
    for (let j = 0; j < next.length; j++) {
      let margin = worth[j];
      for (let i = itemStart[j]; i < itemStart[j + 1]; i++) margin -= price[items[i]];
      next[j] = current[j] + tau[j] * margin;
    }
    for (let k = 0; k < probability.length; k++) project(next, tau, poolStart[k], poolStart[k + 1], probability[k]);
    for (let j = 0; j < next.length; j++) {
      const reflected = 2 * next[j] - current[j];
      current[j] = (1 - pull) * reflected + pull * anchor[j];
      if (reflected !== 0) for (let i = itemStart[j]; i < itemStart[j + 1]; i++) load[items[i]] += reflected;
    }
    for (let u = 0; u < used.length; u++) {
      for (let i = start[used[u]]; i < start[used[u] + 1]; i++) {
        changes[first[i]] += load[used[u]];
        changes[end[i]] -= load[used[u]];
      }
      load[used[u]] = 0;
    }
  }

  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    primalStep(dual.pull);
    dual.step();
  }
  return { masses: next, duals: dual.duals };
}

export function gradientMaster({ probability }: AuctionModel, startRows: Rows): Master {
  let rows = startRows;
  let pools: Column[][] = Array.from(probability, () => []);
  let duals: Float64Array = new Float64Array(rows.capacity.length);
  return {
    add(grant) {
      const key = keyOf(grant);
      const pool = pools[grant.valuation];
      return !pool.some((column) => column.key === key) && pool.push({ grant, key, mass: 0 }) > 0;
    },
    addCuts(cuts) {
      rows = withCuts(rows, cuts);
      duals = Float64Array.from(rows.capacity, (_, r) => duals[r] ?? 0);
    },
    async solve() {
      const flat = flatten(pools);
      const found = iterate(flat, probability, rows, duals);
      for (const [j, column] of flat.columns.entries()) column.mass = found.masses[j];
      pools = pools.map((pool) => pool.filter(({ mass }) => mass > 0));
      duals = found.duals;
      const kept = flat.columns.filter(({ mass }) => mass > 0);
      return { grants: kept.map(({ grant }) => grant), masses: kept.map(({ mass }) => mass), duals };
    },
    dispose() {},
  };
}
