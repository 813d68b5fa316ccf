import { policyNames } from '@prophet/core';
import type { CalendarOptions } from '@prophet/forecast';
import { type Command, Option } from 'commander';
import { type LogFlags, loadForecast, openLog, withForecast, withLog } from '../log-options';
import { suitOptimiser } from '../optimiser';
import { jsonOption, wholeNumber } from '../options';
import { paragraphs, wrapped } from '../reports/format';
import { logAsJson, reportLog, reportSkipped, reportWarnings } from '../reports/log';
import { notice, print, printJson, withProgress, write } from '../terminal';

type Flags = LogFlags &
  Pick<CalendarOptions, 'lengths' | 'policy' | 'resource'> & { nightly?: boolean; csv?: boolean; json?: boolean };

async function run(path: string, flags: Flags, command: Command): Promise<void> {
  const log = await openLog(path, command);
  suitOptimiser(log);
  const { priceCalendar, nightlyFloors, calendarAsCsv } = await loadForecast();
  const options = { ...flags, ...withProgress() };
  const { forecast, now, ...calendar } = await (flags.nightly ? nightlyFloors : priceCalendar)(log, options);
  if (flags.json) return printJson({ now, ...calendar, ...logAsJson(log, forecast) });
  if (flags.csv) {
    const warnings = reportWarnings([...log.warnings, ...(forecast.warnings ?? [])]);
    for (const text of [warnings, ...reportSkipped(log)]) if (text) notice(text.trim());
    return write(calendarAsCsv(calendar));
  }
  const named = Boolean(log.columns.resource);
  const { reportCalendar, reportFloors } = await import('../reports/calendar');
  const lead = 'prices' in calendar ? reportCalendar(calendar, named) : reportFloors(calendar, named);
  const closing = [
    `These are the prices at ${now} (--now changes that), and they move with each booking.`,
    flags.nightly
      ? 'A stay should pay the sum of its floors. Where a floor is below your usual rate, charge your usual rate.'
      : 'A price of 0 means that there is room for everyone, so charge your usual rate. --nightly shows where to ask more in the whole plan.',
    flags.upgrades?.some(Boolean) && 'What is left or expected of a type includes the types above it.',
  ];
  print(paragraphs(reportLog(path, log, forecast, lead), wrapped(closing.filter(Boolean).join(' '))));
}

export function addCalendar(program: Command): void {
  withForecast(
    withLog(program.command('calendar').description('show the lowest prices to accept for the coming dates')),
  )
    .option(
      '--now <time>',
      'the moment to price at; later bookings are ignored (default: the end of the last day of bookings)',
    )
    .option('--from <time>', 'the first start to price (default: the next night or hour)')
    .option(
      '--to <time>',
      'show the starts before this time (default: after 28 nights or 48 hours, or with --nightly at the end of the plan)',
    )
    .addOption(
      new Option(
        '--nightly',
        'show a floor (a lowest rate) for each night, and where it is above your usual rate',
      ).conflicts('lengths'),
    )
    .option('--resource <name>', 'show only this resource')
    .option(
      '--lengths <a,b>',
      "the lengths of stay to price, in nights or hours (default: those of the log's requests)",
      (text) => [...new Set(text.split(',').map(wholeNumber(1)))],
    )
    .addOption(new Option('--policy <name>', 'the pricing policy (default: guarded)').choices(policyNames))
    .addOption(new Option('--csv', 'print CSV instead of a report').conflicts('json'))
    .addOption(jsonOption())
    .addHelpText(
      'after',
      `
Examples:
  prophet calendar examples/guesthouse.csv --capacity 8
  prophet calendar examples/hotel.csv --settings prophet.json --nightly
  prophet calendar log.csv --capacity 100 --to 2027-01-01 --lengths 1,2,7 --csv > prices.csv`,
    )
    .action(run);
}
