// The master of a large auction, by rounds of the primal-dual method. Its matrix is never built: a
// column costs the sum of its items' prices. Each valuation's columns are projected on masses that sum to at most
// her probability. Columns that end a round with no mass are dropped; a demand query brings them back if need be.

import type { Rows } from '../model/rows';
import { countNonzeros, selectElements, withCuts } from '../model/rows';
import type { Primal } from '../solvers/primal-dual';
import { padDuals, rowSteps, runRound } from '../solvers/primal-dual';
import type { Assignment, BundleDemand, Master } from './bundles';
import { keyOf } from './bundles';

/** The iterations of a round. More settle the prices further, and keep new columns waiting. */
const ITERATIONS = 50;
/** A column's scale is its mass plus this share of its valuation's probability. More lets a new one grow faster, and slows prices. */
const LEAST_MASS = 0.2;
/** More moves prices faster, and masses slower. Columns come and go, so prices must move further than in selection. */
const ROW_SCALE = { ofPrice: 1, ofValue: 1 };
/** Keeps the step finite where a column's rows have no price. As a share of its worth, it is too small to slow it. */
const LEAST_LEVEL = 1e-6;

interface Column {
  readonly assignment: Assignment;
  readonly key: string;
  mass: number;
}

/** The columns in flat arrays, grouped by valuation. Their `items` are positions in `used`. */
function flatten(pools: readonly (readonly Column[])[], size: number) {
  const columns: Column[] = [];
  const poolStart = new Int32Array(pools.length + 1);
  for (let k = 0; k < pools.length; k++) poolStart[k + 1] = columns.push(...pools[k]);
  const itemStart = new Int32Array(columns.length + 1);
  for (let j = 0; j < columns.length; j++) itemStart[j + 1] = itemStart[j] + columns[j].assignment.items.length;
  const items = new Int32Array(itemStart[columns.length]);
  const values = new Float64Array(itemStart[columns.length]);
  const worth = new Float64Array(columns.length);
  const mass = new Float64Array(columns.length);
  for (let j = 0; j < columns.length; j++) {
    const { assignment } = columns[j];
    worth[j] = assignment.worth;
    mass[j] = columns[j].mass;
    for (let i = 0; i < assignment.items.length; i++) {
      items[itemStart[j] + i] = assignment.items[i];
      values[itemStart[j] + i] = assignment.values[i];
    }
  }
  const position = new Int32Array(size);
  for (let i = 0; i < items.length; i++) position[items[i]] = 1;
  const used: number[] = [];
  for (let item = 0; item < size; item++) if (position[item]) position[item] = used.push(item) - 1;
  for (let i = 0; i < items.length; i++) items[i] = position[items[i]];
  return { columns, used, poolStart, itemStart, items, values, worth, mass };
}
type Flat = ReturnType<typeof flatten>;

/** Steps that are long where mass is large, and that follow the local level of prices and of value per row. */
function stepSizes(
  { poolStart, itemStart, items, values, worth, mass }: Flat,
  probability: Float64Array,
  rows: Rows,
  duals: Float64Array,
) {
  const spans = new Float64Array(rows.start.length - 1).map((_, item) => countNonzeros(rows, item));
  const scale = new Float64Array(spans.length);
  const value = new Float64Array(spans.length);
  const tau = new Float64Array(mass.length);
  for (let k = 0; k < probability.length; k++) {
    for (let j = poolStart[k]; j < poolStart[k + 1]; j++) {
      tau[j] = mass[j] + LEAST_MASS * probability[k];
      for (let i = itemStart[j]; i < itemStart[j + 1]; i++) {
        scale[items[i]] += tau[j];
        value[items[i]] += (tau[j] * values[i]) / Math.max(spans[items[i]], 1);
      }
    }
  }
  const { sigma, levels } = rowSteps(rows, duals, scale, value, ROW_SCALE);
  for (let j = 0; j < tau.length; j++) {
    let sum = LEAST_LEVEL * worth[j];
    for (let i = itemStart[j]; i < itemStart[j + 1]; i++) sum += levels[items[i]];
    tau[j] /= sum;
  }
  return { tau, sigma };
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

/** The columns as the variables of the method. */
function primalOf(flat: Flat, probability: Float64Array, tau: Float64Array): Primal {
  const { used, poolStart, itemStart, items, worth, mass } = flat;
  const load = new Float64Array(used.length);
  return {
    start: mass,
    step(current, prices, next) {
      for (let j = 0; j < next.length; j++) {
        let margin = worth[j];
        for (let i = itemStart[j]; i < itemStart[j + 1]; i++) margin -= prices[items[i]];
        next[j] = current[j] + tau[j] * margin;
      }
      for (let k = 0; k < probability.length; k++) project(next, tau, poolStart[k], poolStart[k + 1], probability[k]);
    },
    elementMasses(x) {
      load.fill(0);
      for (let j = 0; j < x.length; j++)
        if (x[j] !== 0) for (let i = itemStart[j]; i < itemStart[j + 1]; i++) load[items[i]] += x[j];
      return load;
    },
  };
}

export function gradientMaster({ probability, comes }: BundleDemand, startRows: Rows): Master {
  let rows = startRows;
  let pools: Column[][] = Array.from(probability, () => []);
  let duals: Float64Array = new Float64Array(rows.capacity.length);
  return {
    add(assignment) {
      const key = keyOf(assignment);
      const pool = pools[assignment.valuation];
      const isNew = !pool.some((column) => column.key === key);
      if (isNew) pool.push({ assignment, key, mass: 0 });
      return isNew;
    },
    addCuts(cuts) {
      rows = withCuts(rows, cuts);
      duals = padDuals(rows, duals);
    },
    async solve() {
      const flat = flatten(pools, comes.length);
      const usedRows = selectElements(rows, flat.used);
      const { tau, sigma } = stepSizes(flat, probability, usedRows, duals);
      const found = runRound(usedRows, primalOf(flat, probability, tau), duals, sigma, ITERATIONS);
      for (const [j, column] of flat.columns.entries()) column.mass = found.x[j];
      pools = pools.map((pool) => pool.filter(({ mass }) => mass > 0));
      duals = found.duals;
      const kept = flat.columns.filter(({ mass }) => mass > 0);
      return { assignments: kept.map(({ assignment }) => assignment), masses: kept.map(({ mass }) => mass), duals };
    },
    dispose() {},
  };
}
