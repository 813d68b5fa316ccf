// The resources that a log suggests, for `inspect` and `init`.
import { formatCount, show } from '@prophet/core/internal/input';
import type { FitOptions, LogReading } from '@prophet/forecast';
import type { House } from '@prophet/forecast/internal/house';
import { parseMerges } from '@prophet/forecast/internal/settings';
import { amounts, count, table, wrapped } from './format';

/** As `--capacity` takes it. */
export const capacityText = (capacity: FitOptions['capacity']): string =>
  typeof capacity === 'number'
    ? String(capacity)
    : Object.entries(capacity)
        .map((entry) => entry.join('='))
        .join();

export const flagsOf = ({ capacity, upgrades = [], merge = [] }: House['settings']): string[] => [
  ...['--capacity', capacityText(capacity)],
  ...upgrades.flatMap((chain) => ['--upgrades', chain]),
  ...merge.flatMap((list) => ['--merge', list]),
];

/** Nothing for one pool, or for pools that have no order. */
export function reportHouse({ columns, times }: LogReading, house: House): string | undefined {
  const { resources, kind, settings, untyped } = house;
  const leftOut = untyped
    ? ` ${count(untyped, 'row')} with nothing in that column would be left out, so fill those in if you can.`
    : '';
  const { capacity, upgrades, merge } = settings;
  const rates = resources.map(({ rate }) => rate).filter(Number.isFinite);
  const amount = amounts(rates.at(-1) ?? 0);
  const per = times === 'date' ? ' a day' : '';
  if (kind === 'units')
    return `${show(columns.resource)} names ${count(resources.length, 'single unit')}, with mean rates from ${amount(rates[0])} to ${amount(rates[rates.length - 1])}${per}.${leftOut}`;
  if (kind !== 'types' || typeof capacity === 'number') return undefined;
  const mergedInto = parseMerges(merge);
  const rows = resources.map(({ name, requests, rate, peak }) => [
    name,
    formatCount(requests),
    Number.isFinite(rate) ? amount(rate) : '',
    formatCount(peak),
    Object.hasOwn(capacity, name) ? formatCount(capacity[name]) : `with ${mergedInto.get(name)}`,
  ]);
  const total = Object.values(capacity).reduce((sum, units) => sum + units, 0);
  const advice = upgrades
    ? `These ${formatCount(total)} units hold these rows if each type may be served by those below it in this table. Give your real numbers if they differ, and --upgrades "" if one type cannot stand in for another.`
    : `These ${formatCount(total)} units hold these rows. Give your real numbers if they differ.`;
  const header = ['type', 'rows', `mean rate${per}`, 'most at once', 'units'];
  return `The types of ${show(columns.resource)}\n${table('lrrrr', [header, ...rows])}\n${wrapped(advice + leftOut)}`;
}
