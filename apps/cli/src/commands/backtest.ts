import { type PolicyName, policyNames } from '@prophet/core';
import { formatCount } from '@prophet/core/internal/input';
import type { Backtest, Replay } from '@prophet/forecast';
import type { Command } from 'commander';
import { type LogFlags, loadForecast, openLog, withForecast, withLog } from '../log-options';
import { jsonOption, namesFrom } from '../options';
import { amounts, count, paragraphs, percent, table } from '../reports/format';
import { logAsJson, reportLog } from '../reports/log';
import { print, printJson, withProgress } from '../terminal';

const CAVEAT = `This is one replay, not a guarantee. Requests that were turned away are not in a log, so it understates demand.
The forecast knows all that started before the window, which is more than was known at its first bookings.`;

function reportReplays({ results, hindsight, requests }: Backtest): string {
  const amount = amounts(hindsight.value);
  const row = ([name, { value, share, gain, accepted, occupancy }]: [string, Replay]) => [
    name,
    amount(value),
    percent(share, 1),
    `${gain < 0 ? '' : '+'}${percent(gain, 1)}`,
    formatCount(accepted),
    percent(occupancy, 1),
  ];
  const header = ['policy', 'earned', 'of hindsight', 'over first-come', 'accepted', 'occupancy'];
  const rows = [...Object.entries(results).map(row), row(['best in hindsight', hindsight])];
  return `Replay of ${count(requests.length, 'request')}, starting with every unit free\n${table('lrrrrr', [header, ...rows])}`;
}

async function run(
  path: string,
  flags: LogFlags & { policies?: PolicyName[]; json?: boolean },
  command: Command,
): Promise<void> {
  const log = await openLog(path, command);
  const { backtest } = await loadForecast();
  const found = await backtest(log, { ...flags, ...withProgress() });
  const forecast = { ...found.forecast, warnings: found.warnings };
  if (!flags.json) return print(paragraphs(reportLog(path, log, forecast), reportReplays(found), CAVEAT));
  const results = Object.fromEntries(
    Object.entries(found.results).map(([name, { taken: _, ...figures }]) => [name, figures]),
  );
  printJson({
    requests: found.requests.length,
    hindsight: found.hindsight.value,
    results,
    ...logAsJson(log, forecast),
  });
}

export function addBacktest(program: Command): void {
  withForecast(
    withLog(program.command('backtest').description('see what pricing would have earned on a log')),
    'the last part of the log',
  )
    .option(
      '--policies <names>',
      `comma-separated, from ${policyNames.join(', ')} (default: the first five)`,
      namesFrom(policyNames),
    )
    .addOption(jsonOption())
    .addHelpText(
      'after',
      `
Examples:
  prophet backtest examples/bookings.csv --capacity 8
  prophet backtest log.csv --capacity 100 --from 2025-01-01 --to 2026-01-01 --cycle year`,
    )
    .action(run);
}
