import { ProphetError } from '@prophet/core';
import type { Command } from 'commander';
import { readFile } from '../files/read';
import { logOptionsOf, readLogFile, withLog } from '../log-options';
import { jsonOption } from '../options';
import { logLine, notice, oneLine, print, printJson } from '../terminal';

async function run(
  path: string,
  flags: { db?: string; force?: boolean; json?: boolean },
  command: Command,
): Promise<void> {
  const { db = process.env.PROPHET_DB, force } = flags;
  if (db === undefined) throw new ProphetError('invalid', "Name the service's database with --db, or in PROPHET_DB.");
  const bytes = readFile(path, (content) => content);
  const { describeImport, importExport } = await import('@prophet/service');
  const reading = logOptionsOf(command);
  const report = await importExport((options) => readLogFile(path, bytes, options), {
    db,
    reading,
    force,
    log: logLine,
  });
  if (flags.json) return printJson(report);
  const { summary, warnings } = describeImport(report);
  for (const warning of warnings) notice(`Warning: ${oneLine(warning)}`);
  print(summary);
}

export function addImport(program: Command): void {
  const command = program.command('import').description("merge a newer export into the service's database");
  withLog(command, 'an export of your bookings, or - for standard input')
    .option('--db <where>', 'the SQLite file, or postgres://..., that prophet serve made (default: PROPHET_DB)')
    .option('--force', 'merge it even if it seems to be the export of another business')
    .addOption(jsonOption())
    .addHelpText(
      'after',
      `
The service may be running or not. Rows are matched by booking code, and one is applied only when it differs from the
last one imported, so this can run every night. The file is read as the first one was, but for the flags that you give.

Example:
  prophet import tonight.csv --db guesthouse.prophet.db`,
    )
    .action(run);
}
