// A night's floor, and the demand that the plan still expects for it.
import type { Problem, Time } from '@prophet/core';
import { bisect } from '@prophet/core/internal/input';
import { indexOf, stayingDemand } from '@prophet/core/internal/market';
import { arrivalMass } from '@prophet/lp/internal/model';
import type { Cell } from './grid';

/** One night of one resource, or one hour where hires are short. */
export interface Night {
  readonly resource: string;
  readonly start: Time;
  /** The units that can still be sold, upgrades included. */
  readonly left: number;
  /** The units that are still expected to be asked for and not cancelled, of this resource and of those above it. */
  readonly expected: number;
  /** The floor: the least to accept for one unit. Null when it cannot be sold. */
  readonly price: number | null;
  /** The rate that the log suggests for that time of year, or null when it has none. */
  readonly usual: number | null;
}

/** A function from a use to the units that a plan expects to be asked for during it, by those who ask from `since` on. */
export function expectedIn({ model }: Problem, since = -Infinity): (use: Cell['use']) => number {
  const { supply, at, written } = model;
  const mass = arrivalMass(stayingDemand(model));
  const uses = written.names.map((): { from: number; to: number; units: number }[] => []);
  for (let t = 0; t < mass.length; t++) {
    if (at[t] < since) continue;
    for (let use = supply.useStart[t]; use < supply.useStart[t + 1]; use++) {
      const units = mass[t] * (supply.useUnits?.[use] ?? 1);
      uses[supply.useResource[use]]?.push({ from: supply.useFrom[use], to: supply.useTo[use], units });
    }
  }
  const [begun, ended] = (['from', 'to'] as const).map((key) =>
    uses.map((own) => {
      const sums = new Float64Array(own.length + 1);
      const times = own.sort((a, b) => (a[key] < b[key] ? -1 : 1)).map((use) => use[key]);
      for (let i = 0; i < own.length; i++) sums[i + 1] = sums[i] + own[i].units;
      return (isBefore: (time: number) => boolean) => sums[bisect(0, times.length, (i) => isBefore(times[i]))];
    }),
  );
  return ({ resource, from, to }) => {
    const r = indexOf(written.names).get(resource);
    if (r === undefined) return 0;
    return Math.max(Math.round(100 * (begun[r]((time) => time < to) - ended[r]((time) => time <= from))) / 100, 0);
  };
}
