import { statSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { ProphetError } from '@prophet/core';
import type { FitOptions, LogReading } from '@prophet/forecast';
import { mergeOptions } from '@prophet/forecast/internal/flags';
import type { Command, Option } from 'commander';
import { checkOutput, writeAtomically } from '../files/write';
import { capacityText, houseOf, type Read, reportHouse, splitLog } from '../house';
import { givenSettings, loadForecast, readerOf, settable, withForecast, withLog } from '../log-options';
import { answersTo, Questions } from '../questions';
import { paragraphs, quoted } from '../reports/format';
import { reportWarnings } from '../reports/log';
import { reportReading } from '../reports/reading';
import { flat, nested, overruledBy, readSettings, type Settings, type SettingsFile, settingsText } from '../settings';
import { oneLine, print } from '../terminal';

interface Draft {
  readonly settings: Settings;
  readonly log: LogReading;
}

const added = (settings: Settings, more: Settings) => flat(mergeOptions(nested(settings), nested(more)));

/** Asks about each refusal until the log can be read. */
async function opened(read: Read, settings: Settings, questions?: Questions): Promise<Draft> {
  try {
    return { settings, log: await read(settings) };
  } catch (error) {
    if (!(error instanceof ProphetError)) throw error;
    const answers = answersTo(error.message, settable());
    const answer = answers.length > 0 && (await questions?.choose(error.message, answers, 'stop'));
    if (!answer) throw error;
    return opened(read, added(settings, answer), questions);
  }
}

/** Asks about each warning once. An answer may change the reading, and so bring new ones. */
async function settled(read: Read, first: Draft, questions: Questions): Promise<Draft> {
  const asked = new Set<string>();
  for (let draft = first; ; ) {
    const warning = draft.log.warnings.find((one) => !asked.has(one) && answersTo(one, settable()).length > 0);
    if (warning === undefined) return draft;
    asked.add(warning);
    const answer = await questions.choose(warning, answersTo(warning, settable()), 'keep the reading');
    if (answer) draft = await opened(read, added(draft.settings, answer), questions);
  }
}

/** Adds the resources and their capacities, unless those are given. With no one to ask, each suggestion is taken. */
async function withHouse(read: Read, draft: Draft, questions?: Questions): Promise<Draft> {
  if (draft.settings.capacity !== undefined) return draft;
  const split = await splitLog(read, draft.log, draft.settings);
  const own = await houseOf(draft.log, draft.settings);
  const report = reportHouse((split ?? draft).log, split?.house ?? own);
  if (report) print(`\n${report}`);
  const agrees = async (question: string) => (await questions?.confirm(question)) ?? true;
  const isSplit = split && (await agrees('Price each by itself, and not as one pool?'));
  const { log, settings } = isSplit ? split : draft;
  let suggested = (isSplit ? split.house : own).settings;
  if (suggested.upgrades && !(await agrees(`May a guest be upgraded in this order: ${suggested.upgrades.join()}?`)))
    suggested = (await houseOf(log, { ...settings, upgrades: [] })).settings;
  const usual = capacityText(suggested.capacity);
  const option = settable().find(({ long }) => long === '--capacity') as Option;
  const ask = () => questions?.value(option, `\nHow many units do you have? Enter takes ${oneLine(usual)}: `, usual);
  let answer = await ask();
  // One number would be that of each type, and not of the house.
  while (typeof answer?.capacity === 'number' && typeof suggested.capacity === 'object') {
    print('Give a number for each, as NAME=N,NAME=N.');
    answer = await ask();
  }
  const all = overruledBy(settings, { ...suggested, ...answer });
  return { settings: all, log: suggested.merge ? await read(all) : log };
}

/** The settings with every choice named, if the log then reads the same. */
async function pinned(read: Read, { settings, log }: Draft): Promise<Settings> {
  const all = added(flat(log.settings), settings);
  const again = await read(all).catch(() => undefined);
  return isDeepStrictEqual([again?.requests, again?.blocks], [log.requests, log.blocks]) ? all : settings;
}

/** A file that is there already keeps its settings. Any other file is refused, since it would be lost. */
function earlierSettings(out: string): SettingsFile {
  try {
    return statSync(out, { throwIfNoEntry: false })?.size ? readSettings(out, settable()) : {};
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
    if (!yes && !questions && (draft.settings.capacity === undefined || draft.log.warnings.length > 0)) {
      const open =
        draft.settings.capacity === undefined
          ? `Give --capacity (the log suggests ${capacityText((await houseOf(draft.log, draft.settings)).settings.capacity)})`
          : 'Answer the warnings with their flags';
      throw new ProphetError(
        'invalid',
        `There is no terminal to ask in. ${open}, or keep the reading as it is with --yes.`,
      );
    }
    writeAtomically(out, settingsText({ $schema, ...(await pinned(read, whole)) }, settable()));
    const next = ['prophet', 'backtest', path, '--settings', out].map(quoted).join(' ');
    print(
      `\n${oneLine(`Wrote ${out}, with a capacity of ${capacityText(capacity)}. You can edit it.`)} Next:\n  ${oneLine(next)}`,
    );
  } finally {
    questions?.close();
  }
}

export function addInit(program: Command): void {
  const command = program.command('init').description('settle how a log is read, and write that to a settings file');
  withForecast(withLog(command), false)
    .option('--out <file>', 'the settings file to write', 'prophet.json')
    .option('--yes', 'ask nothing: keep the reading as it is shown, and the resources and capacities that it suggests')
    .addHelpText(
      'after',
      `
It shows the reading, and asks only what the log leaves open. Every command that reads a log takes the file as --settings.

Examples:
  prophet init examples/guesthouse.csv
  prophet init export.xlsx --capacity 12 --time-zone Europe/Lisbon --yes --out hotel.json`,
    )
    .action(run);
}
