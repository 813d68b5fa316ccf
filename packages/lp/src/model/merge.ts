// Elements in exactly the same rows are one element to the relaxation, with all their outcomes together.
import { type Demand, DemandBuilder, type Outcome, outcomesOf } from './demand';
import { type Rows, selectElements } from './rows';

export interface Merged {
  readonly rows: Rows;
  readonly demand: Demand;
  /** Shares each group's mass among its members: best values first, and a tie in proportion to probability. */
  split(x: Float64Array): Float64Array;
  /** The mass of each group. */
  join(x: Float64Array): Float64Array;
}

/** Each element's group, and each group's first member, by open addressing on a hash of the runs. */
export function groupByRuns({ start, first, end, units }: Rows): { groupOf: Int32Array; leaders: number[] } {
  const groupOf = new Int32Array(start.length - 1);
  const leaders: number[] = [];
  const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * start.length))).fill(-1);
  const same = (a: number, b: number) => {
    if (start[a + 1] - start[a] !== start[b + 1] - start[b]) return false;
    for (let i = start[a], j = start[b]; i < start[a + 1]; i++, j++)
      if (first[i] !== first[j] || end[i] !== end[j] || units?.[i] !== units?.[j]) return false;
    return true;
  };
  for (let e = 0; e < groupOf.length; e++) {
    let hash = 0;
    for (let i = start[e]; i < start[e + 1]; i++)
      hash = Math.imul(Math.imul(hash ^ first[i], 0x85ebca6b) + end[i], 0x9e3779b1);
    let at = (hash ^ (hash >>> 15)) & (table.length - 1);
    while (table[at] >= 0 && !same(leaders[table[at]], e)) at = (at + 1) & (table.length - 1);
    if (table[at] < 0) table[at] = leaders.push(e) - 1;
    groupOf[e] = table[at];
  }
  return { groupOf, leaders };
}

export const unmerged = (rows: Rows, demand: Demand): Merged => ({ rows, demand, split: (x) => x, join: (x) => x });

export function merge(rows: Rows, demand: Demand): Merged {
  const { groupOf, leaders } = groupByRuns(rows);
  if (leaders.length === groupOf.length) return unmerged(rows, demand);

  const nextMember = new Int32Array(groupOf.length);
  const head = new Int32Array(leaders.length).fill(-1);
  for (let e = groupOf.length - 1; e >= 0; e--) {
    nextMember[e] = head[groupOf[e]];
    head[groupOf[e]] = e;
  }
  const builder = new DemandBuilder(demand.value.length);
  for (const leader of leaders) {
    if (nextMember[leader] < 0) {
      builder.copy(demand, leader);
      continue;
    }
    const outcomes: Outcome[] = [];
    for (let e = leader; e >= 0; e = nextMember[e]) for (const outcome of outcomesOf(demand, e)) outcomes.push(outcome);
    builder.add(outcomes);
  }
  const merged = builder.build();

  function split(mass: Float64Array): Float64Array {
    const x = new Float64Array(groupOf.length);
    leaders.forEach((leader, group) => {
      const last = merged.start[group + 1] - 1;
      let left = mass[group];
      let tie = merged.start[group];
      if (left <= 0 || tie > last) return;
      while (tie < last && left > merged.probability[tie]) left -= merged.probability[tie++];
      const share = Math.min(1, left / merged.probability[tie]);
      for (let e = leader; e >= 0; e = nextMember[e]) {
        for (let k = demand.start[e]; k < demand.start[e + 1] && demand.value[k] >= merged.value[tie]; k++) {
          x[e] += demand.probability[k] * (demand.value[k] > merged.value[tie] ? 1 : share);
        }
      }
    });
    return x;
  }

  function join(x: Float64Array): Float64Array {
    const mass = new Float64Array(leaders.length);
    for (let e = 0; e < x.length; e++) mass[groupOf[e]] += x[e];
    return mass;
  }

  return { rows: selectElements(rows, leaders), demand: merged, split, join };
}
