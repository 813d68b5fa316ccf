import { policyNames } from '@prophet/core';
import type { CalendarOptions, PriceCalendar } from '@prophet/forecast';
import { type Command, Option } from 'commander';
import { type LogFlags, loadForecast, openLog, withForecast, withLog } from '../log-options';
import { suitOptimiser } from '../optimiser';
import { jsonOption, wholeNumber } from '../options';
import { amounts, paragraphs, table } from '../reports/format';
import { logAsJson, reportLog, reportWarnings } from '../reports/log';
import { notice, oneLine, print, printJson, withProgress, write } from '../terminal';

type Flags = LogFlags & Pick<CalendarOptions, 'lengths' | 'policy'> & { csv?: boolean; json?: boolean };

/** A table for each resource, with a row for each start and a column for each length. */
function reportCalendar({ unit, prices }: PriceCalendar, named: boolean): string[] {
  const amount = amounts(prices.reduce((most, { price }) => Math.max(most, price ?? 0), 0));
  const lengths = [...new Set(prices.map(({ length }) => length))];
  const header = ['start', 'left', ...lengths.map((length) => `${length} ${length === 1 ? unit.slice(0, -1) : unit}`)];
  const tables = new Map<string, string[][]>();
  for (let i = 0; i < prices.length; i += lengths.length) {
    const [cells, { resource, start, left }] = [prices.slice(i, i + lengths.length), prices[i]];
    const rows = tables.get(resource) ?? [header];
    rows.push([`${start}`, `${left}`, ...cells.map(({ price }) => (price === null ? 'sold out' : amount(price)))]);
    tables.set(resource, rows);
  }
  return Array.from(
    tables,
    ([resource, rows]) =>
      `The least to accept for one ${named ? oneLine(resource) : 'unit'}, in all\n${table(`l${'r'.repeat(lengths.length + 1)}`, rows)}`,
  );
}

async function run(path: string, flags: Flags, command: Command): Promise<void> {
  const log = await openLog(path, command);
  suitOptimiser(log);
  const { priceCalendar, calendarAsCsv } = await loadForecast();
  const { forecast, now, ...calendar } = await priceCalendar(log, { ...flags, ...withProgress() });
  if (flags.json) return printJson({ now, ...calendar, ...logAsJson(log, forecast) });
  if (flags.csv) {
    const warnings = reportWarnings([...log.warnings, ...(forecast.warnings ?? [])]);
    if (warnings) notice(warnings);
    return write(calendarAsCsv(calendar));
  }
  const closing = `These are the prices at ${now} (--now changes that), and they move with each booking. At 0, nothing better is expected: charge your usual rate.`;
  print(
    paragraphs(
      reportLog(path, log, forecast, paragraphs(...reportCalendar(calendar, Boolean(log.columns.resource)))),
      closing,
    ),
  );
}

export function addCalendar(program: Command): void {
  withForecast(withLog(program.command('calendar').description('go from a log to the coming prices')))
    .option('--now <time>', 'what was booked by then is held (default: the end of the last day of bookings)')
    .option('--from <time>', 'the first start to price (default: the next night or hour)')
    .option('--to <time>', 'and where the starts end (default: after 28 nights, or 48 hours)')
    .option('--lengths <a,b>', "in nights or hours (default: those of the log's requests)", (text) => [
      ...new Set(text.split(',').map(wholeNumber(1))),
    ])
    .addOption(new Option('--policy <name>', 'the pricing policy (default: guarded)').choices(policyNames))
    .addOption(new Option('--csv', 'print CSV instead of a report').conflicts('json'))
    .addOption(jsonOption())
    .addHelpText(
      'after',
      `
Examples:
  prophet calendar examples/guesthouse.csv --capacity 8
  prophet calendar log.csv --capacity 100 --to 2027-01-01 --lengths 1,2,7 --csv > prices.csv`,
    )
    .action(run);
}
