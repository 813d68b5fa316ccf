import { constants } from 'node:os';
import { loadPolicy, ProphetError, type Snapshot, startRun } from '@prophet/core';
import { formatCount, parseJson } from '@prophet/core/internal/input';
import { loadAuctionPolicy, startAuction } from '@prophet/xos';
import type { Command } from 'commander';
import { quickText, readFile } from '../files/read';
import { openJournal, type Recorded } from '../journal';
import { MAX_LINE, readLines } from '../lines';
import { count } from '../reports/format';
import { notice, write } from '../terminal';

/** A run of either kind. It checks its own requests. */
interface AnyRun extends Recorded {
  quote(request: never): object;
  readonly accepted: readonly string[];
  readonly welfare: number;
  readonly payments?: number;
}

/** A line with none of these keys only asks for a price. */
const COMMITTING = ['value', 'clauses', 'cancel', 'record', 'change', 'capacity'];

function readPolicy(path: string): (snapshot?: Snapshot) => AnyRun {
  if (path === '-')
    throw new ProphetError('invalid', 'decide reads requests from standard input, so the policy must be a file.');
  return readFile(path, (bytes) => {
    const file = Object(parseJson(quickText(bytes))) as { problem?: { kind?: string } };
    if (file.problem?.kind === 'auction') return startAuction.bind(undefined, loadAuctionPolicy(file));
    return startRun.bind(undefined, loadPolicy(file));
  });
}

function answer(run: AnyRun, line: string | null): object {
  if (line === null) return { error: `The line is longer than ${formatCount(MAX_LINE)} characters.` };
  if (line.includes('\ufffd')) return { error: 'The line is not valid UTF-8.' };
  try {
    const request = parseJson(line);
    if (COMMITTING.some((key) => key in Object(request))) return run.journal.take(request);
    const { id, ...quote } = run.quote(request as never) as { id: string };
    return { id, accepted: false, ...quote };
  } catch (error) {
    if (error instanceof ProphetError) return { error: error.message.replace(/^line 1, /, '') };
    throw error;
  }
}

async function serve(path: string, { state, totals }: { state?: string; totals?: boolean }): Promise<void> {
  const start = readPolicy(path);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  const journal = state === undefined ? undefined : await openJournal(state, start);
  const run = journal?.run ?? start();
  if (journal?.torn) notice("note: the journal's last line was cut short and never answered, so it was dropped.");
  if (journal?.resumed) notice(`Resumed after ${count(journal.resumed, 'decision')}.`);
  if (process.stdin.isTTY) notice('Send a JSON object on each line. Ctrl-D ends.');

  let warned = false;
  for await (const lines of readLines(process.stdin)) {
    const answers = lines.filter((line) => line?.trim() !== '').map((line) => `${JSON.stringify(answer(run, line))}\n`);
    if (!warned && answers.some((text) => text.includes('"outsideForecast":true'))) {
      notice('note: a request lies outside the forecast, where nothing is worth saving. Fit and price a later window.');
      warned = true;
    }
    if (answers.some((text) => text.includes('"overbooked":')))
      notice('note: more units are booked than there are. Nothing more is sold at those times.');
    journal?.commit();
    if (answers.length > 0) await write(answers.join(''));
  }
  journal?.close();
  const { accepted, welfare, payments } = run;
  if (totals) await write(`${JSON.stringify({ totals: { accepted: accepted.length, welfare, payments } })}\n`);
}

export function addDecide(program: Command): void {
  program
    .command('decide')
    .description('answer live requests: a JSON object a line, from standard input to standard output')
    .argument('<policy>', 'a policy file, from price --out')
    .option(
      '--state <file>',
      'a journal: each decision is on disk before it is answered, and a restart resumes from it',
    )
    .option('--totals', 'end with a line that counts the bookings that stand, and sums their values and their prices')
    .option('--json', 'changes nothing: the answers are always JSON')
    .addHelpText(
      'after',
      `
Requests:
  {"agent": "mon-day", "value": 90}                      an agent of the forecast
  {"id": "b17", "at": "2026-06-02T10:00", "value": 150,
   "uses": [{"resource": "van", "from": "2026-06-03", "to": "2026-06-05"}]}    any other (on one line)
  {"agent": "paver", "clauses": [{"paver/mixer": 120}]}  a bidder
  {"cancel": "b17", "at": "2026-06-02T16:00"}            frees an accepted or held booking
  {"record": "b18", "uses": [...]}                       a booking made elsewhere, whatever its price
  {"change": "b17", "uses": [...], "value": 180}         other dates, all or nothing
  {"resource": "van", "from": ..., "to": ..., "capacity": 1}    the capacity for a stretch
Leave out the value to get a quote, which commits to nothing. An id that is sent again gets its first answer.

Examples:
  prophet price examples/van-hire.json --out policy.json
  echo '{"agent": "mon-day", "value": 90}' | prophet decide policy.json --state journal.jsonl`,
    )
    .action(serve);
}
