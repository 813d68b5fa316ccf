// The runs of nights in which the floor is above what the owner usually takes, each with a sentence that says why.
import type { Time } from '@prophet/core';
import { formatCount } from '@prophet/core/internal/input';
import { groupByResource } from '../requests';
import { type Dear, isDear } from './dear';
import type { PriceCalendar } from './grid';
import type { Night } from './nights';

/** A floor for each night, and where to act. */
export interface NightlyFloors {
  readonly unit: PriceCalendar['unit'];
  readonly nights: readonly Night[];
  /** The runs of nights in which the floor is above the usual rate, or which are sold out between such nights. Those with the most at stake come first. */
  readonly stretches: readonly {
    readonly resource: string;
    /** The starts of its first night and of its last. */
    readonly first: Time;
    readonly last: Time;
    /** What to do and why, in a line. */
    readonly advice: string;
  }[];
}

const MONTHS = 'January February March April May June July August September October November December'.split(' ');

function datesText(first: Time, last: Time, unit: PriceCalendar['unit']): string {
  if (unit !== 'nights' || typeof first === 'number')
    return first === last ? `${first}` : `${first} to ${last} inclusive`;
  const [a, b] = [first, `${last}`].map((time) => {
    const [year, month, day] = time.split(/[-T]/);
    return [`${Number(day)}`, MONTHS[Number(month) - 1], year];
  });
  const differing = a.findLastIndex((part, i) => part !== b[i]) + 1;
  return `${differing > 0 ? `${a.slice(0, differing).join(' ')} to ` : ''}${b.join(' ')}`;
}

const sumOf = (nights: readonly Dear[], of: (night: Dear) => number) => nights.reduce((sum, one) => sum + of(one), 0);

function rangeText(nights: readonly Dear[], of: (night: Dear) => number, write: (figure: number) => string): string {
  const sorted = nights.map(of).sort((a, b) => a - b);
  return [...new Set([sorted[0], sorted[sorted.length - 1]].map(write))].join(' to ');
}

function adviceOf(nights: readonly Dear[], dates: string, unit: PriceCalendar['unit']): string {
  const usual = sumOf(nights, (night) => night.usual) / nights.length;
  const amount = (round: (figure: number) => number) => (figure: number) =>
    usual >= 50
      ? formatCount(round(figure))
      : usual >= 1
        ? (round(100 * figure) / 100).toFixed(2)
        : figure.toPrecision(3);
  const left = rangeText(nights, (night) => night.left, formatCount);
  const mean = sumOf(nights, ({ expected }) => expected) / nights.length;
  const expected = mean < 2 ? `${Number(mean.toFixed(1))}` : formatCount(Math.round(mean));
  const floor = rangeText(nights, ({ price }) => price, amount(Math.ceil));
  const each = { nights: 'a night', hours: 'an hour', steps: 'a step' }[unit];
  const requests = `about ${expected} more request${expected === '1' ? '' : 's'}`;
  const per = nights.length > 1 ? `each ${unit.slice(0, -1)} has ` : '';
  return `${dates}: ${per}${left} left and ${requests} expected. Take no less than ${floor} ${each}; you usually take ${amount(Math.round)(usual)}.`;
}

/** The nights of each resource are in order, with none missing. */
export function floorsOf(unit: PriceCalendar['unit'], nights: readonly Night[]): NightlyFloors {
  const runs = [...groupByResource(nights).values()].flatMap((own) => {
    const found: Dear[][] = [[]];
    for (const night of own) {
      if (isDear(night)) found[found.length - 1].push(night);
      else if (night.left > 0 && found[found.length - 1].length > 0) found.push([]);
    }
    return found.filter((run) => run.length > 0);
  });
  const stretches = runs
    .map((run) => ({ run, stake: sumOf(run, ({ price, usual }) => price - usual) }))
    .sort((a, b) => b.stake - a.stake)
    .map(({ run }) => {
      const [{ resource, start: first }, { start: last }] = [run[0], run[run.length - 1]];
      return { resource, first, last, advice: adviceOf(run, datesText(first, last, unit), unit) };
    });
  return { unit, nights, stretches };
}
