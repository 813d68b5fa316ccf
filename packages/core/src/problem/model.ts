import type { Demand } from '@prophet/lp/internal/model';
import { cached } from '@prophet/lp/internal/work';
import type { Continuous } from './distributions';
import type { Market } from './market';

/** What the agents are willing to pay. */
export interface Values {
  /** Each agent's listed values, or the bins of her continuous distribution. */
  readonly outcomes: Demand;
  /** Present when some agent's values are continuous. */
  readonly distributions?: readonly (Continuous | null)[];
}

/** The agents' ironed virtual values, and for each the price that it and the higher ones take. */
export interface VirtualValues {
  readonly outcomes: Demand;
  readonly asks: Float64Array;
}

export interface Model extends Market {
  readonly values: Values;
  /** Present when the objective is revenue. */
  readonly virtual?: VirtualValues;
  /** The agents of slot s are `slotStart[s]` to `slotStart[s + 1] − 1`. */
  readonly slotStart: Int32Array;
  /** When each agent asks, or NaN where the file does not say. */
  readonly at: Float64Array;
  /** Present when some agent may cancel. The chances of agent t are `start[t]` to `start[t + 1] − 1`, in order of time. */
  readonly cancels?: { readonly start: Int32Array; readonly at: Float64Array; readonly probability: Float64Array };
}

/** The outcomes that the objective counts, on which plans and policies work. `curveOf` knows what lies behind them. */
export const demandOf = ({ values, virtual }: Pick<Model, 'values' | 'virtual'>): Demand =>
  (virtual ?? values).outcomes;

/** When each agent asks. One with no `at` asks as late as she can: before she, or anyone after her, starts. */
export function askingTimes({ at, supply }: Model): Float64Array {
  const times = new Float64Array(at.length);
  for (let t = at.length - 1, latest = Infinity; t >= 0; t--) {
    for (let use = supply.useStart[t]; use < supply.useStart[t + 1]; use++) {
      if (supply.useFrom[use] > -Infinity) latest = Math.min(latest, supply.useFrom[use]);
    }
    if (!Number.isNaN(at[t])) latest = at[t];
    times[t] = latest;
  }
  for (let t = 1; t < times.length; t++) times[t] = Math.max(times[t], times[t - 1]);
  return times;
}

/** When the last agent of each slot asks. */
export const slotTimes = cached((model: Model) => {
  const times = askingTimes(model);
  return new Float64Array(model.slotStart.length - 1).map((_, slot) => times[model.slotStart[slot + 1] - 1]);
});
