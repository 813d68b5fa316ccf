// The coming prices: by start and length, or night by night.
import { formatCount } from '@prophet/core/internal/input';
import type { NightlyFloors, PriceCalendar } from '@prophet/forecast';
import { groupByResource, highestOf, isDear } from '@prophet/forecast/internal/floors';
import { oneLine } from '../terminal';
import { amounts, count, paragraphs, table } from './format';

/** More `resources` than these get a row each, in place of a table each. So many `rows`, `starts` and `stretches` fit a screen. */
const SHOWN = { resources: 8, rows: 10, starts: 7, stretches: 8 };

function pricesText(rows: readonly { price: number | null }[]): (price: number | null) => string {
  const amount = amounts(highestOf(rows));
  return (price) => (price === null ? 'sold out' : amount(price));
}

const restOf = (resources: number) =>
  `${resources > SHOWN.rows ? `  and ${count(resources - SHOWN.rows, 'other')}\n` : ''}--resource NAME shows one in full, and --csv all.`;

export function reportCalendar({ unit, prices }: PriceCalendar, named: boolean): string {
  const text = pricesText(prices);
  const lengths = [...new Set(prices.map(({ length }) => length))];
  const lengthText = (length: number) => count(length, unit.slice(0, -1));
  const groups = [...groupByResource(prices)];
  if (groups.length > SHOWN.resources) {
    const firsts = groups
      .map(([, own]) => own.filter(({ length }) => length === lengths[0]).slice(0, SHOWN.starts))
      .sort((a, b) => highestOf(b) - highestOf(a));
    const rows = firsts.slice(0, SHOWN.rows).map((own) => [own[0].resource, ...own.map(({ price }) => text(price))]);
    const header = ['', ...firsts[0].map(({ start }) => `${start}`)];
    return `Lowest price to accept for ${lengthText(lengths[0])}, the highest first\n${table(`l${'r'.repeat(header.length - 1)}`, [header, ...rows])}\n${restOf(groups.length)}`;
  }
  const tables = groups.map(([resource, own]) => {
    const rows = [['start', 'left', ...lengths.map(lengthText)]];
    for (let i = 0; i < own.length; i += lengths.length)
      rows.push([
        `${own[i].start}`,
        `${own[i].left}`,
        ...own.slice(i, i + lengths.length).map(({ price }) => text(price)),
      ]);
    return `Lowest total price to accept for one ${named ? oneLine(resource) : 'unit'}\n${table(`l${'r'.repeat(lengths.length + 1)}`, rows)}`;
  });
  return paragraphs(...tables);
}

function reportStretches({ unit, nights, stretches }: NightlyFloors, named: boolean): string {
  const one = unit.slice(0, -1);
  const span = `from ${nights[0].start} to ${nights[nights.length - 1].start}`;
  if (stretches.length === 0)
    return `No ${one} ${span} has a floor above your usual rate. If the log has all your coming bookings, there is nothing to change.`;
  const lines = stretches
    .slice(0, SHOWN.stretches)
    .sort((a, b) => Number(a.first > b.first) - Number(a.first < b.first))
    .map(({ resource, advice }) => `  ${named ? `${oneLine(resource)}, ` : ''}${advice}`);
  const more = stretches.length - lines.length;
  const rest = more > 0 ? [`  and ${formatCount(more)} more with less at stake`] : [];
  return ['Where to ask more than you usually do', ...lines, ...rest].join('\n');
}

export function reportFloors(floors: NightlyFloors, named: boolean): string {
  const { unit, nights } = floors;
  const text = pricesText(nights.map(({ price, usual }) => ({ price: Math.max(price ?? 0, usual ?? 0) })));
  const groups = [...groupByResource(nights)];
  if (groups.length > SHOWN.resources) {
    const rows = groups
      .map(([resource, own]) => ({
        resource,
        own,
        dear: own.filter(isDear).length,
        highest: highestOf(own),
      }))
      .sort((a, b) => b.dear - a.dear || b.highest - a.highest)
      .slice(0, SHOWN.rows)
      .map(({ resource, own, dear, highest }) => [
        resource,
        formatCount(own.filter(({ left }) => left > 0).length),
        formatCount(dear),
        text(highest),
      ]);
    const header = ['', `free ${unit}`, 'above the usual rate', 'highest floor'];
    return paragraphs(reportStretches(floors, named), `${table('lrrr', [header, ...rows])}\n${restOf(groups.length)}`);
  }
  const tables = groups.map(([resource, own]) => {
    const rows = own.map((night) => [
      `${night.start}`,
      formatCount(night.left),
      night.expected.toFixed(1),
      night.usual === null ? '' : text(night.usual),
      text(night.price),
      isDear(night) ? 'above usual' : '',
    ]);
    const header = [unit.slice(0, -1), 'left', 'expected', 'usual', 'floor', ''];
    return `Lowest rate to accept for one ${named ? oneLine(resource) : 'unit'}\n${table('lrrrrl', [header, ...rows])}`;
  });
  return paragraphs(reportStretches(floors, named), ...tables);
}
