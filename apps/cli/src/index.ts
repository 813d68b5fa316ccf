#!/usr/bin/env node
import { ProphetError } from '@prophet/core';
import { withFlags } from '@prophet/forecast/internal/flags';
import { Command, CommanderError } from 'commander';
import { description, version } from '../package.json';
import { addBacktest } from './commands/backtest';
import { addCalendar } from './commands/calendar';
import { addDecide } from './commands/decide';
import { addEvaluate } from './commands/evaluate';
import { addFit } from './commands/fit';
import { addImport } from './commands/import';
import { addInit } from './commands/init';
import { addInspect } from './commands/inspect';
import { addPrice } from './commands/price';
import { addServe } from './commands/serve';
import { checkValuesGiven } from './options';
import { notice, write } from './terminal';

const program = new Command('prophet')
  .description(`${description}: what is the lowest price to accept for something scarce, given what may come later?`)
  .version(version)
  .exitOverride()
  .configureOutput({ writeOut: write, writeErr: (text) => notice(text.replace(/\n$/, '')) })
  .showHelpAfterError('Add --help to see the options and some examples.')
  .addHelpText(
    'after',
    `
Examples, from a booking system's export to prices:
  prophet init examples/hotel.csv
  prophet backtest examples/hotel.csv --settings prophet.json
  prophet calendar examples/hotel.csv --settings prophet.json --nightly
  prophet serve examples/hotel.csv --settings prophet.json

From a problem file to a policy:
  prophet evaluate examples/van-hire.json --runs 10000
  prophet price examples/van-hire.json --out policy.json
  prophet decide policy.json --state journal.jsonl

It exits with 0 on success, 2 when the input or the options are wrong, and 1 otherwise.`,
  );
for (const add of [
  addInit,
  addInspect,
  addBacktest,
  addCalendar,
  addFit,
  addPrice,
  addEvaluate,
  addDecide,
  addServe,
  addImport,
])
  add(program);

try {
  checkValuesGiven(program, process.argv.slice(2));
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof ProphetError) {
    notice(`error: ${withFlags(error.message)}`);
    process.exitCode = error.code === 'solver' ? 1 : 2;
  } else {
    notice(`failed: ${error instanceof Error ? error.message : error}`);
    process.exitCode = 1;
  }
}
