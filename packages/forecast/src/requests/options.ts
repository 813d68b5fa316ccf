// Refuses options that are of the wrong kind, or that contradict each other.

import { choices, invalid, show } from '@prophet/core/internal/input';
import type { LogOptions } from '../base/options';
import { ALTERNATIVES, CHOICES, entriesOf, isNaming, option } from '../base/options';
import { checkZone } from '../base/zones';
import { parseRate } from '../table/lengths';

const TEXTS = [
  'rateColumn',
  'rate',
  'noticeColumn',
  'zoneColumn',
  'codeColumn',
  'unitsColumn',
  'cancelledAtColumn',
] as const;
const LISTS = ['dateColumns', 'lengthColumns', 'cancelled', 'served', 'blocked', 'where', 'merge'] as const;

function checkKinds(options: LogOptions): void {
  for (const name of Object.keys(CHOICES) as (keyof typeof CHOICES)[]) {
    const known: readonly string[] = CHOICES[name];
    const value = options[name];
    if (value !== undefined && !known.includes(value))
      throw invalid(option(name), `expected one of ${choices(known)}, but found ${show(value)}.`);
  }
  for (const name of TEXTS) {
    if (typeof (options[name] ?? '') !== 'string')
      throw invalid(option(name), `expected text, but found ${show(options[name])}.`);
  }
  for (const name of LISTS) {
    const list: unknown = options[name] ?? [];
    if (!Array.isArray(list) || list.some((item) => typeof item !== 'string'))
      throw invalid(option(name), `expected a list of texts, but found ${show(list)}.`);
  }
}

/** The same options, with the zone in its usual spelling. */
export function checkLogOptions(options: LogOptions): LogOptions {
  checkKinds(options);
  const { dateColumns, rate, timeZone } = options;
  const split = dateColumns?.some(Boolean);
  if (split && (dateColumns?.length !== 3 || !dateColumns.every(Boolean)))
    throw invalid(option('dateColumns'), 'expected three columns: the year, the month and the day.');
  const entries = entriesOf(options);
  for (const group of ALTERNATIVES) {
    const given = group.filter((name) => isNaming(entries.get(name))).map((name) => option(name));
    if (given.length > 1) throw invalid('', `${given.join(' and ')} say the same thing in different ways. Give one.`);
  }
  if (rate) parseRate(rate);
  return { ...options, timeZone: timeZone ? checkZone(timeZone) : undefined };
}
