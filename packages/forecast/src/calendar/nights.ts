// A night's floor, with what explains it: the bookings, the demand that is still expected, and the year before.
import type { Problem, Time } from '@prophet/core';
import { bisect } from '@prophet/core/internal/input';
import { stayingDemand } from '@prophet/core/internal/market';
import { arrivalMass } from '@prophet/lp/internal/model';
import { WEEKS_A_YEAR } from '../demand/window';
import { groupByResource, type LoggedRequest } from '../requests';
import { type CalendarPrice, type Cell, nightsIn, type Pattern } from './grid';
import { type UsualRates, usualRateOf } from './usual';

/** One night of one resource, or one hour where hires are short. */
export interface Night {
  readonly resource: string;
  readonly start: Time;
  /** The units that can still be sold, upgrades included. */
  readonly left: number;
  /** The units of this resource that are booked. */
  readonly booked: number;
  /** The units that are still expected to be asked for and not cancelled, of this resource and of those above it. */
  readonly expected: number;
  /** The floor: the lowest price to accept for one unit. Null when it cannot be sold. */
  readonly price: number | null;
  /** The rate that the log suggests for that time of year, or null when it has none. */
  readonly usual: number | null;
  /** The units that were sold 364 days earlier, and their mean rate. Null when the log does not reach that night. */
  readonly lastYear: { readonly sold: number; readonly rate: number | null } | null;
  /** The service gives this when its plan does not reach the night, so that the floor says nothing about demand. */
  readonly outsideForecast?: true;
}

type Stay = Pick<LoggedRequest, 'resource' | 'start' | 'end' | 'units'>;

/** A function from a resource and a moment to the sum of an amount, over the stays that hold it then. */
function tally<Some extends Stay>(stays: readonly Some[], amountOf: (stay: Some) => number) {
  const sumsBy = (own: Some[], key: 'start' | 'end') => {
    const sorted = own.toSorted((a, b) => (a[key] < b[key] ? -1 : 1));
    const sums = new Float64Array(own.length + 1);
    for (let i = 0; i < own.length; i++) sums[i + 1] = sums[i] + amountOf(sorted[i]);
    return (time: number) => sums[bisect(0, own.length, (i) => sorted[i][key] <= time)];
  };
  const sums = new Map(
    Array.from(groupByResource(stays), ([name, own]) => [name, [sumsBy(own, 'start'), sumsBy(own, 'end')]]),
  );
  return (resource: string, time: number): number => {
    const [begun, ended] = sums.get(resource) ?? [];
    return begun ? Math.max(begun(time) - ended(time), 0) : 0;
  };
}

/** The uses of those who ask from `since` on, each with the units that it is expected to take. */
function comingIn({ model }: Problem, since: number): Stay[] {
  const { supply, at, written } = model;
  const mass = arrivalMass(stayingDemand(model));
  const stays: Stay[] = [];
  for (let t = 0; t < mass.length; t++) {
    if (at[t] < since) continue;
    for (let use = supply.useStart[t]; use < supply.useStart[t + 1]; use++) {
      const resource = written.names[supply.useResource[use]];
      const units = mass[t] * (supply.useUnits?.[use] ?? 1);
      if (resource !== undefined) stays.push({ resource, start: supply.useFrom[use], end: supply.useTo[use], units });
    }
  }
  return stays;
}

export interface Books {
  /** The plan's problem, if there is one. */
  readonly problem?: Problem;
  readonly usual?: UsualRates;
  /** The bookings that stand, past and coming. */
  readonly stays: readonly (Stay & Pick<LoggedRequest, 'value' | 'offset'>)[];
  readonly pattern: Pattern;
  /** The length of a day, and the present. */
  readonly day: number;
  readonly now?: number;
  /** The plan's requests that ask before this have come or gone. */
  readonly since?: number;
}

export const yearOf = (day: number): number => 7 * WEEKS_A_YEAR * day;

const inHundredths = (number: number) => Math.round(100 * number) / 100;

/** A function that adds to a night's price what explains it. A stay counts if it holds the middle of the night. */
export function explainNights({ problem, stays, pattern, day, now = Infinity, since = -Infinity, ...books }: Books) {
  const unitsOf = ({ units = 1 }: Stay) => units;
  const expected = tally(problem ? comingIn(problem, since) : [], unitsOf);
  const usual = usualRateOf(books.usual);
  const booked = tally(stays, unitsOf);
  const sales = stays.filter(({ value }) => value > 0);
  const sold = tally(sales, unitsOf);
  const earned = tally(sales, ({ value, start, end, offset }) => {
    const { from, to } = nightsIn(pattern, start + offset, end + offset);
    return value / (to - from || 1);
  });
  const earliest = stays.reduce((first, { start }) => Math.min(first, start), Infinity);
  function yearBefore(resource: string, time: number): Night['lastYear'] {
    const then = time - yearOf(day);
    if (then < earliest || then > now) return null;
    const units = sold(resource, then);
    return { sold: units, rate: units > 0 ? Number((earned(resource, then) / units).toPrecision(5)) : null };
  }
  return (
    { use, label }: Cell,
    { price, left, outsideForecast }: Pick<CalendarPrice, 'price' | 'left' | 'outsideForecast'>,
  ): Night => {
    const { resource } = use;
    const middle = (use.from + use.to) / 2;
    return {
      resource,
      start: label.start,
      left,
      booked: booked(resource, middle),
      expected: inHundredths(expected(resource, middle)),
      price,
      usual: usual(use),
      lastYear: yearBefore(resource, middle),
      ...(outsideForecast && { outsideForecast }),
    };
  };
}
