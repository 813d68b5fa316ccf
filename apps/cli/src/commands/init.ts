import { statSync } from 'node:fs';
import { ProphetError } from '@prophet/core';
import type { FitOptions } from '@prophet/forecast';
import type { Draft, Read } from '@prophet/forecast/internal/house';
import {
  added,
  answersTo,
  overruledBy,
  parseSettings,
  type Settings,
  type SettingsFile,
  settingsText,
} from '@prophet/forecast/internal/settings';
import type { Command } from 'commander';
import { readFile } from '../files/read';
import { checkOutput, writeAtomically } from '../files/write';
import { givenSettings, loadForecast, readerOf, withForecast, withLog } from '../log-options';
import { Questions } from '../questions';
import { paragraphs, quoted } from '../reports/format';
import { capacityText, reportHouse } from '../reports/house';
import { reportWarnings } from '../reports/log';
import { reportReading } from '../reports/reading';
import { oneLine, print } from '../terminal';

/** Asks about each refusal until the log can be read. */
async function opened(read: Read, settings: Settings, questions?: Questions): Promise<Draft> {
  try {
    return { settings, log: await read(settings) };
  } catch (error) {
    if (!(error instanceof ProphetError)) throw error;
    const answers = answersTo(error.message);
    const answer = answers.length > 0 && (await questions?.choose(error.message, answers, 'stop'));
    if (!answer) throw error;
    return opened(read, added(settings, answer), questions);
  }
}

/** Asks about each warning once. An answer may change the reading, and so bring new ones. */
async function settled(read: Read, first: Draft, questions: Questions): Promise<Draft> {
  const asked = new Set<string>();
  for (let draft = first; ; ) {
    const warning = draft.log.warnings.find((one) => !asked.has(one) && answersTo(one).length > 0);
    if (warning === undefined) return draft;
    asked.add(warning);
    const answer = await questions.choose(warning, answersTo(warning), 'keep the reading');
    if (answer) draft = await opened(read, added(draft.settings, answer), questions);
  }
}

/** Adds the resources and their capacities, unless those are given. With no one to ask, each suggestion is taken. */
async function withHouse(read: Read, draft: Draft, questions?: Questions): Promise<Draft> {
  const { splitLog, suggestHouse } = await import('@prophet/forecast/internal/house');
  if (draft.settings.capacity !== undefined) {
    // Named capacities need the column that has those names.
    const { capacity } = draft.settings;
    const isNamed = typeof capacity === 'object' && Object.keys(capacity).some((name) => name !== 'default');
    const named = (isNamed && (await splitLog(read, draft))) || draft;
    const [chain] = suggestHouse(named.log, { merge: [], ...named.settings }).settings.upgrades ?? [];
    if (chain)
      print(`\nNo upgrades are set. If a guest may be given a better type, add --upgrades ${oneLine(quoted(chain))}.`);
    return named;
  }
  const split = await splitLog(read, draft);
  const own = suggestHouse(draft.log, draft.settings);
  const report = reportHouse((split ?? draft).log, split?.house ?? own);
  if (report) print(`\n${report}`);
  const agrees = async (question: string) => (await questions?.confirm(question)) ?? true;
  const isSplit = split && (await agrees('Price each by itself, and not as one pool?'));
  if (isSplit && !questions) print('Each is priced by itself. For one pool, give --resource-column "".');
  const { log, settings } = isSplit ? split : draft;
  let suggested = (isSplit ? split.house : own).settings;
  if (suggested.upgrades && !(await agrees(`May a guest be upgraded in this order: ${suggested.upgrades.join()}?`)))
    suggested = suggestHouse(log, { ...settings, upgrades: [] }).settings;
  const usual = capacityText(suggested.capacity);
  const ask = () =>
    questions?.value('--capacity', `\nHow many units do you have? Enter takes ${oneLine(usual)}: `, usual);
  let answer = await ask();
  // One number would be that of each type, and not of the house.
  while (typeof answer?.capacity === 'number' && typeof suggested.capacity === 'object') {
    print('Give a number for each, as NAME=N,NAME=N.');
    answer = await ask();
  }
  const all = overruledBy(settings, { ...suggested, ...answer });
  return { settings: all, log: suggested.merge ? await read(all) : log };
}

/** A file that is there already keeps its settings. Any other file is refused, since it would be lost. */
function earlierSettings(out: string): SettingsFile {
  try {
    return statSync(out, { throwIfNoEntry: false })?.size ? readFile(out, parseSettings) : {};
  } catch (error) {
    if (!(error instanceof ProphetError)) throw error;
    throw new ProphetError('invalid', `${error.message} Correct it, or name another file with --out.`);
  }
}

async function run(path: string, { out, yes }: { out: string; yes?: boolean }, command: Command): Promise<void> {
  checkOutput(out, path);
  const { $schema, ...earlier } = earlierSettings(out);
  if (Object.keys(earlier).length > 0)
    print(`Starting from the settings in ${oneLine(out)}. For another business, name another file with --out.\n`);
  const read = readerOf(path);
  const { summariseLog } = await loadForecast();
  const { checkHouse, pinned, suggestHouse, warnOfCapacity } = await import('@prophet/forecast/internal/house');
  const isInteractive = !yes && path !== '-' && process.stdin.isTTY && process.stdout.isTTY;
  const questions = isInteractive ? new Questions() : undefined;
  try {
    const first = await opened(read, overruledBy(earlier, givenSettings(command)), questions);
    let summary = summariseLog(first.log);
    print(
      paragraphs(questions ? undefined : reportWarnings(first.log.warnings), reportReading(path, first.log, summary)),
    );
    const draft = questions ? await settled(read, first, questions) : first;
    if (draft !== first) {
      summary = summariseLog(draft.log);
      print(`\n${reportReading(path, draft.log, summary)}`);
    }

    const whole = await withHouse(read, draft, questions);
    const capacity = whole.settings.capacity as FitOptions['capacity'];
    checkHouse(whole);
    const doubt = reportWarnings(warnOfCapacity(whole.log.requests, capacity));
    if (doubt) print(`\n${doubt}`);
    if (!yes && !questions && (draft.settings.capacity === undefined || draft.log.warnings.length > 0)) {
      const open =
        draft.settings.capacity === undefined
          ? `Give --capacity (the log suggests ${capacityText(suggestHouse(draft.log, draft.settings).settings.capacity)})`
          : 'Answer the warnings with their flags';
      throw new ProphetError(
        'invalid',
        `There is no terminal to ask in. ${open}, or keep the reading as it is with --yes.`,
      );
    }
    writeAtomically(out, settingsText({ $schema, ...(await pinned(read, whole)) }));
    const each = typeof capacity === 'number' && whole.log.columns.resource ? ' for each resource' : '';
    const next = (command: string) => oneLine(['prophet', command, path, '--settings', out].map(quoted).join(' '));
    print(
      `\n${oneLine(`Wrote ${out}, with a capacity of ${capacityText(capacity)}${each}. You can edit it.`)}\nNext, see what pricing would have earned, and get a floor for each coming night:\n  ${next('backtest')}\n  ${next('calendar')} --nightly`,
    );
  } finally {
    questions?.close();
  }
}

export function addInit(program: Command): void {
  const command = program
    .command('init')
    .description('check how a log is read, ask for your capacity, and save the answers');
  withForecast(withLog(command), false)
    .option('--out <file>', 'the settings file to write', 'prophet.json')
    .option('--yes', 'ask nothing, and accept every suggestion')
    .addHelpText(
      'after',
      `
It shows the reading, and asks only what the log leaves open. Every command that reads a log takes the file as --settings.

Examples:
  prophet init examples/hotel.csv
  prophet init export.xlsx --capacity 12 --time-zone Europe/Lisbon --yes --out hotel.json`,
    )
    .action(run);
}
