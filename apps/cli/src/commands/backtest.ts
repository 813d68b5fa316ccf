import { type PolicyName, policyNames } from '@prophet/core';
import type { Command } from 'commander';
import { withDrawThreads } from '../draws';
import {
  type LogFlags,
  loadForecast,
  openLog,
  refreshLength,
  replanLength,
  withForecast,
  withLog,
  withWindow,
} from '../log-options';
import { suitOptimiser } from '../optimiser';
import { jsonOption, namesFrom } from '../options';
import { reportAccuracy, reportByResource, reportCaveat, reportEstimate, reportReplay } from '../reports/backtest';
import { paragraphs, wrapped } from '../reports/format';
import { logAsJson, reportLog } from '../reports/log';
import { print, printJson, withProgress } from '../terminal';

type Flags = LogFlags & { policies?: PolicyName[]; replan?: number | 'never'; refresh?: number; json?: boolean };

async function run(path: string, flags: Flags, command: Command): Promise<void> {
  const log = await openLog(path, command);
  suitOptimiser(log);
  const { backtest } = await loadForecast();
  const found = await withDrawThreads((elsewhere) => backtest(log, { ...flags, ...withProgress(), elsewhere }));
  const forecast = { ...found.forecast, warnings: found.warnings };
  if (!flags.json) {
    const lead = paragraphs(
      wrapped(found.headline),
      reportEstimate(found),
      reportReplay(found),
      reportByResource(found),
    );
    return print(
      paragraphs(
        reportLog(path, log, forecast, lead),
        reportAccuracy(found),
        reportCaveat(found, log.times === 'date'),
      ),
    );
  }
  const { headline, requests, hindsight, estimated, replan, refresh, accuracy } = found;
  printJson({
    headline,
    requests: requests.length,
    hindsight: hindsight.value,
    results: Object.fromEntries(
      Object.entries(found.results).map(([name, { taken: _, ...figures }]) => [name, figures]),
    ),
    estimated: estimated && { ...estimated, lost: undefined, full: undefined },
    replan,
    refresh,
    accuracy,
    ...logAsJson(log, forecast),
  });
}

export function addBacktest(program: Command): void {
  withWindow(
    withForecast(withLog(program.command('backtest').description('see what pricing would have earned on a log'))),
    'the last part of the log',
  )
    .option(
      '--policies <names>',
      `comma-separated, from ${policyNames.join(', ')} (default: the first five)`,
      namesFrom(policyNames),
    )
    .option(
      '--replan <length>',
      'the days between plans, or never (default: 28 in a yearly cycle, or else one cycle)',
      replanLength,
    )
    .option(
      '--refresh <length>',
      'replay nightly floors that are set every so many days (default: each request is priced as it comes)',
      refreshLength,
    )
    .addOption(jsonOption())
    .addHelpText(
      'after',
      `
Examples:
  prophet backtest examples/bookings.csv --capacity 8
  prophet backtest examples/guesthouse.csv --capacity 8 --refresh 1
  prophet backtest log.csv --capacity 100 --from 2025-01-01 --to 2026-01-01 --cycle year`,
    )
    .action(run);
}
