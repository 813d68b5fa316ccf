// The usual rate of a night is its resource's mean, times a factor for the season and one for the day of the week.
import type { Part } from '../demand/demand';
import { stepAt } from '../demand/model';
import { modulo, rounded } from '../demand/numbers';
import type { Outlook } from '../demand/outlook';
import { groupByResource } from '../requests';
import { type Cell, nightsIn, type Pattern } from './grid';

/** It is plain data, which the service stores with a plan. */
export interface UsualRates {
  /** Where the steps of the `factors` begin, and how long each is. */
  readonly origin: number;
  readonly length: number;
  /** Where a night of the first of the `weekdays` begins, and how long one is. */
  readonly firstNight: number;
  readonly night: number;
  readonly seasons: readonly {
    readonly factors: readonly number[];
    readonly weekdays: readonly number[];
    readonly means: readonly (readonly [resource: string, rate: number])[];
  }[];
}

/** A weekday's factor is drawn towards 1 by this many nights. The fit settles within so many turns. */
const WEEKDAYS = { prior: 10, turns: 20 };

/** A stay's value is spread over its nights by their weekdays' factors, and those and the means are fitted in turn. */
function fitRates({ season, follows }: Part, pattern: Pattern, offset: number) {
  const { sources, stepOf } = season.shape;
  const days = pattern.unit === 'nights' ? 7 : 1;
  const stays = sources.flatMap((source, r) => {
    const { from, to } = nightsIn(pattern, source.start + offset, source.end + offset);
    if (!follows(source) || source.cancelled || source.refused || from === to) return [];
    const each = (source.units ?? 1) * season.pastRates[stepOf[r]];
    const countOf = (day: number) => (days > 1 ? Math.ceil((to - from - modulo(day - from, days)) / days) : to - from);
    return { ...source, nights: Array.from({ length: days }, (_, day) => each * countOf(day)) };
  });
  const groups = [...groupByResource(stays)];
  let weekdays: number[] = Array(days).fill(1);
  const sizeOf = ({ nights }: (typeof stays)[number]) =>
    nights.reduce((sum, count, day) => sum + count * weekdays[day], 0);
  const meanOf = (own: typeof stays) =>
    own.reduce((sum, { value }) => sum + value, 0) / own.reduce((sum, stay) => sum + sizeOf(stay), 0);
  for (let turn = 0; turn < WEEKDAYS.turns && days > 1; turn++) {
    const [paid, sold] = [0, 1].map(() => new Float64Array(days).fill(WEEKDAYS.prior));
    for (const [, own] of groups) {
      const mean = meanOf(own);
      for (const stay of own) {
        const share = stay.value / (mean * sizeOf(stay));
        for (let day = 0; day < days; day++) {
          paid[day] += share * weekdays[day] * stay.nights[day];
          sold[day] += stay.nights[day];
        }
      }
    }
    weekdays = weekdays.map((_, day) => paid[day] / sold[day]);
  }
  return { weekdays: weekdays.map(rounded), means: groups.map(([name, own]) => [name, rounded(meanOf(own))] as const) };
}

export function usualRatesOf({ demand, window }: Outlook, pattern: Pattern): UsualRates | undefined {
  const steps = demand.parts[0]?.season.steps;
  if (!steps) return undefined;
  const first = stepAt(steps, demand.clock.steadyTime(window.from));
  const seasons = demand.parts.map((part) => ({
    factors: Array.from({ length: steps.count - first }, (_, i) => rounded(part.season.rateAt(first + i))),
    ...fitRates(part, pattern, window.offset),
  }));
  const { origin, length } = steps;
  return {
    origin: origin + first * length,
    length,
    firstNight: pattern.checkIn - window.offset,
    night: pattern.step,
    seasons,
  };
}

export function usualRateOf(rates: UsualRates | undefined): (use: Cell['use']) => number | null {
  const known = new Map(
    rates?.seasons.flatMap((season) => season.means.map(([resource, mean]) => [resource, { ...season, mean }])),
  );
  return ({ resource, from }) => {
    const own = known.get(resource);
    if (!rates || !own) return null;
    const factor = own.factors[Math.max(Math.floor((from - rates.origin) / rates.length), 0)];
    const weekday = own.weekdays[modulo(Math.round((from - rates.firstNight) / rates.night), own.weekdays.length)];
    return Number((own.mean * factor * weekday).toPrecision(5)) || null;
  };
}
