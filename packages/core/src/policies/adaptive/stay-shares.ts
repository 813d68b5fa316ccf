// A booking counts for the probability that it stays, given that it is still held when a slot asks.
import { cached } from '@prophet/lp/internal/work';
import { stayOf } from '../../problem/bookings';
import { cancelTurns, heldAt, staysOf, type TimedCancel } from '../../problem/cancellations';
import type { Model } from '../../problem/model';

/** Shares are multiples of this, so that sums are exact, and reading at another slot leaves no trace. */
const GRAIN = 2 ** -20;

const shareOf = (stay: number, held: number) => (held > stay ? Math.round(stay / held / GRAIN) * GRAIN : 1);

export const shareAt = (cancels: readonly TimedCancel[], slot: number): number =>
  cancels.length === 0 ? 1 : shareOf(stayOf(cancels), heldAt(cancels, slot));

/** The shares of the forecast's agents, and the slots at which they rise. */
export interface AgentShares {
  at(agent: number, slot: number): number;
  /** The rises at slot s are `riseStart[s]` to `riseStart[s + 1] − 1`. */
  readonly riseStart: Int32Array;
  readonly agentOf: Int32Array;
  readonly rises: Float64Array;
}

/** Undefined when no agent may cancel. */
export const agentSharesOf = cached((model: Model): AgentShares | undefined => {
  const stays = staysOf(model);
  if (!model.cancels || !stays) return undefined;
  const { start, probability } = model.cancels;
  const turns = cancelTurns(model);
  const riseStart = new Int32Array(model.slotStart.length + 1);
  for (let c = 0; c < turns.length; c++) riseStart[turns[c] + 1]++;
  for (let slot = 1; slot < riseStart.length; slot++) riseStart[slot] += riseStart[slot - 1];
  const next = riseStart.slice();
  const agentOf = new Int32Array(turns.length);
  const rises = new Float64Array(turns.length);
  for (let t = 0; t < stays.length; t++) {
    for (let c = start[t], held = 1; c < start[t + 1]; held -= probability[c++]) {
      const i = next[turns[c]]++;
      agentOf[i] = t;
      rises[i] = shareOf(stays[t], held - probability[c]) - shareOf(stays[t], held);
    }
  }
  const at = (agent: number, slot: number) => {
    let held = 1;
    for (let c = start[agent]; c < start[agent + 1] && turns[c] <= slot; c++) held -= probability[c];
    return shareOf(stays[agent], held);
  };
  return { at, riseStart, agentOf, rises };
});
