import type { ProblemFile } from '@prophet/core';
import type { Command } from 'commander';
import { checkOutput, writeAtomically } from '../files/write';
import { type LogFlags, loadForecast, openLog, withForecast, withLog, withWindow } from '../log-options';
import { jsonOption } from '../options';
import { count, paragraphs } from '../reports/format';
import { logAsJson, reportLog } from '../reports/log';
import { oneLine, print, printJson } from '../terminal';

/** JSON with a booking or an agent on each line, so that people can read and edit it. */
function layOut({ agents, held, ...head }: ProblemFile): string {
  const lines = (key: string, list: readonly object[]) =>
    `,"${key}":[\n${list.map((entry) => JSON.stringify(entry)).join(',\n')}\n]`;
  return `${JSON.stringify(head).slice(0, -1)}${held ? lines('held', held) : ''}${lines('agents', agents)}}\n`;
}

async function run(path: string, flags: LogFlags & { out: string; json?: boolean }, command: Command): Promise<void> {
  checkOutput(flags.out, path);
  const log = await openLog(path, command);
  const { fit } = await loadForecast();
  const forecast = fit(log, flags);
  const agents = forecast.problem.agents.length;
  writeAtomically(flags.out, layOut(forecast.problem));
  if (flags.json) printJson({ agents, ...logAsJson(log, forecast) });
  else print(paragraphs(reportLog(path, log, forecast), `Wrote ${count(agents, 'agent')} to ${oneLine(flags.out)}.`));
}

export function addFit(program: Command): void {
  withWindow(
    withForecast(withLog(program.command('fit').description('turn a log of past requests into a problem file'))),
    'the end of the log',
  )
    .option('--now <time>', 'hold what was booked by then and is still to end, and forecast only later bookings')
    .requiredOption('--out <problem>', 'the problem file to write')
    .addOption(jsonOption())
    .addHelpText(
      'after',
      `
Examples:
  prophet fit examples/bookings.csv --capacity 8 --out next-year.json
  prophet fit log.csv --capacity van=3,truck=1 --resource-column vehicle --cycle week --out next.json`,
    )
    .action(run);
}
