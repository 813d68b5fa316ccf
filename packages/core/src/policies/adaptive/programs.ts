// Each row of the relaxation is solved as a problem of its own, backward by slot k and units left c:
//
//     V(k, c) = V(k + 1, c) + Σ over the outcomes of slot k in the row of p·max(share − Δ(k + 1, c), 0)
//     Δ(k, c) = V(k, c) − V(k, c − 1)
//
// Each of a request's rows charges it the current Δ. Its share in one row depends on what the other rows bid for it.
// A bid starts as the row's dual price. After each round it moves halfway to the mean of Δ at that request's slot,
// under the row's own distribution of c ≥ 1. Only requests that will stay are counted, and one for several units
// gives up that many Δ.
import type { Pacer } from '@prophet/lp/internal/work';
import type { Pricing } from '../../pricing/price';
import { stayingDemand } from '../../problem/cancellations';
import type { Layout } from './layout';
import { type Tables, TableWriter } from './tables';

/**
 * How a value is shared among its rows:
 * - `displace`: a row gets the value less the other rows' bids;
 * - `split`: a row gets its own bid and an even part of what is over, or a part in proportion to its bid if short.
 */
export type Sharing = 'displace' | 'split';

export async function solveRows(
  pricing: Pricing,
  layout: Layout,
  sharing: Sharing,
  rounds: number,
  pacer: Pacer,
): Promise<Tables> {
  const { supply, ids } = pricing.problem.model;
  const demand = stayingDemand(pricing.problem.model);
  const { rows, kept, levels, entryStart, agentOf, unitsOf } = layout;
  const bid = new Float64Array(agentOf.length);
  for (let r = 0; r < kept.length; r++) bid.fill(pricing.detail.duals[kept[r]], entryStart[r], entryStart[r + 1]);
  unitsOf?.forEach((units, entry) => {
    bid[entry] *= units;
  });
  /** For each agent, the sum of her rows' bids, and their number. */
  const [bids, rowCount] = [new Float64Array(ids.length), new Int32Array(ids.length)];
  for (let entry = 0; entry < agentOf.length; entry++) {
    bids[agentOf[entry]] += bid[entry];
    rowCount[agentOf[entry]]++;
  }

  /** For each outcome of the row: its share, its chance, and how many levels it takes. */
  let [shares, chances, jumps] = [new Float64Array(), new Float64Array(), new Float64Array()];
  let deltas = new Float64Array();
  /** Whether some request of the row takes several levels, so that Δ need not fall as c grows. */
  let lumpy = false;
  /** The row's slots: where each one's entries and outcomes start. */
  const [firstEntry, firstOutcome]: number[][] = [[], []];

  function listOutcomes(row: number): void {
    // Where a level is several units, a request takes a whole level that much less often.
    const thinning = levels[row] / rows.capacity[row];
    let count = 0;
    lumpy = false;
    firstEntry.length = firstOutcome.length = 0;
    for (let entry = entryStart[row]; entry < entryStart[row + 1]; entry++) {
      const t = agentOf[entry];
      if (entry === entryStart[row] || supply.slotOf[t] !== supply.slotOf[agentOf[entry - 1]]) {
        firstEntry.push(entry);
        firstOutcome.push(count);
      }
      const needed = count + demand.start[t + 1] - demand.start[t];
      if (needed > shares.length)
        [shares, chances, jumps] = [shares, chances, jumps].map((array) => grown(array, 2 * needed));
      const units = unitsOf ? unitsOf[entry] : 1;
      const jump = Math.max(1, Math.round(units * thinning));
      lumpy ||= jump > 1;
      for (let k = demand.start[t]; k < demand.start[t + 1]; k++) {
        const over = demand.value[k] - bids[t];
        if (sharing === 'displace') shares[count] = bid[entry] + over;
        else shares[count] = bid[entry] + (over >= 0 ? over / rowCount[t] : (over * bid[entry]) / bids[t]);
        shares[count] *= jump / units;
        jumps[count] = jump;
        chances[count++] = ((thinning * units) / jump) * demand.probability[k];
      }
    }
    firstEntry.push(entryStart[row + 1]);
    firstOutcome.push(count);
  }

  /** Adds to `into`, at each level where an outcome of a lumpy row sells, its chance times its gain or else times its levels. */
  function sellLumps(o: number, after: number, capacity: number, into: Float64Array, withGain: boolean): void {
    const [share, chance, jump] = [shares[o], chances[o], jumps[o]];
    for (let c = 0, cost = 0; c < capacity; c++) {
      cost += deltas[after + c] - (c >= jump ? deltas[after + c - jump] : 0);
      if (c + 1 >= jump && share > cost) into[c] += withGain ? chance * (share - cost) : chance * jump;
    }
  }

  /** Fills `deltas`: Δ before the row's slot g, for c units left, is at `g·capacity + c − 1`. */
  function backward(capacity: number, gain: Float64Array): void {
    const slots = firstEntry.length - 1;
    if (deltas.length < (slots + 1) * capacity) deltas = new Float64Array(2 * (slots + 1) * capacity);
    const delta = deltas;
    delta.fill(0, slots * capacity, (slots + 1) * capacity);
    for (let g = slots - 1; g >= 0; g--) {
      const after = (g + 1) * capacity;
      for (let c = 0; c < capacity; c++) gain[c] = 0;
      for (let o = firstOutcome[g]; o < firstOutcome[g + 1]; o++) {
        const share = shares[o];
        const chance = chances[o];
        if (lumpy) sellLumps(o, after, capacity, gain, true);
        // Δ falls as c grows.
        else
          for (let c = capacity - 1; c >= 0 && share > delta[after + c]; c--)
            gain[c] += chance * (share - delta[after + c]);
      }
      for (let c = 0; c < capacity; c++)
        delta[after - capacity + c] = delta[after + c] + gain[c] - (c > 0 ? gain[c - 1] : 0);
    }
  }

  /** Follows the distribution of c through the row's slots, and moves the bids. */
  function forward(capacity: number, free: number, chance: Float64Array, sells: Float64Array): void {
    const delta = deltas;
    chance.fill(0, 0, capacity);
    chance[Math.max(Math.round(free), 1) - 1] = 1;
    for (let g = 0; g + 1 < firstEntry.length; g++) {
      const after = (g + 1) * capacity;
      let open = 0;
      let sum = 0;
      for (let c = 0; c < capacity; c++) {
        open += chance[c];
        sum += chance[c] * delta[after + c];
        sells[c] = 0;
      }
      const mean = open > 1e-12 ? sum / open : delta[after];
      for (let entry = firstEntry[g]; entry < firstEntry[g + 1]; entry++) {
        const change = (mean * (unitsOf ? unitsOf[entry] : 1) - bid[entry]) / 2;
        bid[entry] += change;
        bids[agentOf[entry]] += change;
      }
      for (let o = firstOutcome[g]; o < firstOutcome[g + 1]; o++) {
        const share = shares[o];
        const p = chances[o];
        if (lumpy) sellLumps(o, after, capacity, sells, false);
        else for (let c = capacity - 1; c >= 0 && share > delta[after + c]; c--) sells[c] += p;
      }
      for (let c = 0; c < capacity; c++) {
        const sold = chance[c] * Math.min(sells[c], 1);
        // Chances that small would only slow the arithmetic.
        chance[c] = chance[c] - sold > 1e-30 ? chance[c] - sold : 0;
        if (c > 0) chance[c - 1] += sold;
      }
    }
  }

  const widest = levels.reduce((a, b) => Math.max(a, b), 0);
  const [first, second] = [new Float64Array(widest), new Float64Array(widest)];
  const writer = new TableWriter(layout, pricing.certificate.upperBound);
  for (let round = 1; round <= rounds; round++) {
    for (let row = 0; row < kept.length; row++) {
      listOutcomes(row);
      backward(levels[row], first);
      if (round < rounds) forward(levels[row], (layout.free[row] * levels[row]) / rows.capacity[row], first, second);
      else
        writer.add(
          firstEntry.slice(0, -1).map((entry) => supply.slotOf[agentOf[entry]]),
          levels[row],
          deltas,
        );
      if (row % 16 === 0 && pacer.due)
        await pacer.pause(`Solving the rows (${sharing})`, (round - 1 + row / kept.length) / rounds);
    }
  }
  return writer.finish();
}

function grown(array: Float64Array, length: number) {
  const larger = new Float64Array(length);
  larger.set(array);
  return larger;
}
