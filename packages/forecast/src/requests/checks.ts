// Checks a reading against itself: whether the values suit the lengths, and whether a few rows are unlike all the others.

import { formatCount, show } from '@prophet/core/internal/input';
import { cached } from '@prophet/lp/internal/work';
import { option } from '../base/options';
import { DAY } from '../base/zones';
import { growthOf, isFlat, LEAST_ROWS, quantile } from '../columns/evidence';
import type { Roles } from '../columns/roles';
import { groupByResource } from './summary';
import type { Log, LoggedRequest } from './types';

/** So many requests, evenly spread, show what is usual. More would only take longer. */
const SAMPLE = 4000;
/** A row is absurd when its size or its value for each unit is this many times that of nineteen rows in twenty. */
const ABSURD = 25;
/** Or when it starts further from those rows than they span, and by over this many days. */
const STRAY_DAYS = 1100;
/** More absurd rows than this share are a kind of business, and no mistake. */
const FEW = 0.05;
const LINES_NAMED = 5;

const lengthOf = ({ start, end }: LoggedRequest) => end - start;
const eachOf = ({ value, units = 1 }: LoggedRequest) => value / Math.max(units, 1);

function checkGrowth(sample: readonly LoggedRequest[], { worth, isNightly }: Roles): string[] {
  const name = worth?.column?.name;
  const lengths = sample.map((request) => (isNightly ? Math.ceil(lengthOf(request) / DAY - 0.4) : lengthOf(request)));
  const growth = name === undefined ? undefined : growthOf(sample.map(eachOf), lengths);
  if (!growth) return [];
  if (worth?.per)
    return growth.slope - 3 * growth.error > 1.5
      ? [
          `${show(name)} was taken as a rate, but it grows with the length. If it is a total, give ${option('columns.value', name)}.`,
        ]
      : [];
  // A total that leaves out the units is not flat, so both ways are tried.
  const whole = growthOf(
    sample.map(({ value }) => value),
    lengths,
  );
  if (!isFlat(growth) || !isFlat(whole)) return [];
  const cure = isNightly
    ? `If it is a price for each night, give ${option('rateColumn', name)}`
    : `If it is not what a request is worth, give ${option('columns.value')} or ${option('rate')}`;
  return [`${show(name)} was taken as a total, but it does not grow with the length. ${cure}.`];
}

function checkAbsurd(
  { requests, times }: Pick<Log, 'requests' | 'times'>,
  sample: readonly LoggedRequest[],
  { code }: Roles,
): string[] {
  const usual = (of: (request: LoggedRequest) => number, level = 0.95) => quantile(sample.map(of), level);
  const rateOf = (request: LoggedRequest) => eachOf(request) / lengthOf(request);
  const unitsOf = ({ units = 1 }: LoggedRequest) => units;
  const most = {
    value: ABSURD * usual(eachOf),
    rate: ABSURD * usual(rateOf),
    length: ABSURD * usual(lengthOf),
    units: 4 * ABSURD * usual(unitsOf),
  };
  const first = usual(({ start }) => start, 0.05);
  const last = usual(({ start }) => start);
  const far = times === 'date' ? Math.max(last - first, STRAY_DAYS * DAY) : Infinity;
  // The one villa beside a dormitory is no mistake. Its own rows say so, once there are three.
  const ownRate = cached((own: readonly LoggedRequest[]) => (own.length < 3 ? 0 : quantile(own.map(rateOf), 0.5)));
  const isCostly = (request: LoggedRequest) =>
    most.value > 0 && eachOf(request) > most.value && rateOf(request) > most.rate;
  const byResource = requests.some(isCostly) ? groupByResource(requests) : undefined;
  const kinds: [what: string, test: (request: LoggedRequest) => boolean][] = [
    [
      'a value',
      (request) => isCostly(request) && rateOf(request) > ABSURD * ownRate(byResource?.get(request.resource) ?? []),
    ],
    ['a length', (request) => lengthOf(request) > most.length && (times === 'number' || lengthOf(request) > 366 * DAY)],
    ['a number of units', (request) => unitsOf(request) > Math.max(most.units, 100)],
    ['a date', ({ start }) => start < first - far || start > last + far],
  ];
  return kinds.flatMap(([what, test]) => {
    const rows = requests.filter(test);
    if (rows.length === 0 || rows.length > Math.max(1, FEW * requests.length)) return [];
    const named = rows.slice(0, LINES_NAMED);
    const lines = `${named.map(({ line }) => line).join(', ')}${rows.length > named.length ? ` and ${formatCount(rows.length - named.length)} more` : ''}`;
    const filters = named.flatMap(({ id }) => (code && id ? option('where', `${code.name}!=${id}`) : []));
    const cure =
      filters.length > 0
        ? `, or leave them out with ${filters.join(' ')}`
        : `, or leave them out with ${option('where')}`;
    return `Some rows have ${what} far from all the others: line ${lines}. Correct them${cure}.`;
  });
}

export function checkReading(log: Pick<Log, 'requests' | 'times'>, roles: Roles): string[] {
  const step = Math.ceil(log.requests.length / SAMPLE);
  const sample = log.requests.filter((_, i) => i % step === 0);
  if (sample.length < LEAST_ROWS) return [];
  return [
    ...checkGrowth(
      sample.filter(({ cancelled }) => !cancelled),
      roles,
    ),
    ...checkAbsurd(log, sample, roles),
  ];
}
