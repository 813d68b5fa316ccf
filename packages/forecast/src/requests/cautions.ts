// What would make a log's requests mean something other than they seem to.

import { choices, formatCount, invalid, show } from '@prophet/core/internal/input';
import { option } from '../base/options';
import type { Roles } from '../columns/roles';
import type { Fields } from './fields';
import { type Account, BLOCK, STEP } from './requests';
import type { Log, LoggedRequest } from './types';

export function checkCurrency(fields: Fields, { currency }: Roles): void {
  for (const { name, texts } of currency.map((column) => fields.of(column))) {
    const found = [...new Set([...new Set(texts)].map((text) => text.toUpperCase()))].filter(Boolean);
    if (found.length > 1)
      throw invalid(
        `column ${show(name)}`,
        `the rows are in different currencies (${choices(found)}). Convert them to one and remove this column, or keep one with ${option('where', `${name}=${found[0]}`)}.`,
      );
  }
}

const CURES: [reason: RegExp, cure: string][] = [
  [/^no length/, `If a row that ends on the day that it starts holds that day, give ${option('dayUse')}.`],
  [/^ends before/, `Check ${option('columns.start')}, ${option('columns.end')} and ${option('dateOrder')}.`],
  [/value|rate/, `Name another column with ${option('columns.value')}, or give ${option('rate')}.`],
  [/start/, `Name another column with ${option('columns.start')}, or keep only the requests with ${option('where')}.`],
  [/end|length/, `Name another column with ${option('columns.end')} or ${option('lengthColumns')}.`],
  [
    /booking time|notice/,
    `Name another column with ${option('columns.at')}, or none with ${option('columns.at', '')}.`,
  ],
  [/units/, `Name another column with ${option('unitsColumn')}, or none with ${option('unitsColumn', '')}.`],
  [/resource/, `Name another column with ${option('columns.resource')}.`],
];

/** The commonest reason for which rows were skipped, with how many and what mends it. */
export function mainReason(skipped: Log['skipped']): { reason: string; rows: number; cure: string } {
  const counts = new Map<string, number>();
  for (const { reason } of skipped) {
    const [kind] = reason.split(':', 1);
    counts.set(kind, (counts.get(kind) ?? 0) + 1);
  }
  const [reason, rows] = [...counts].sort((a, b) => b[1] - a[1])[0];
  const cure = CURES.find(([kind]) => kind.test(reason))?.[1] ?? `Keep only the requests with ${option('where')}.`;
  return { reason, rows, cure };
}

/** So many skipped rows, if they are also this share of all, hide enough bookings to lower the prices. */
const MANY_SKIPPED = { rows: 10, share: 0.05 };

function warnOfUnheld(lost: Log['skipped'], rows: number, { blocks, warnings }: Account): void {
  const held = new Set(blocks.map(({ line }) => line));
  // A row with no start, such as a payout in a ledger, is no booking.
  const unheld = lost.filter(({ line, reason }) => !held.has(line) && reason !== 'no start');
  if (unheld.length < Math.max(MANY_SKIPPED.rows, MANY_SKIPPED.share * rows)) return;
  const { reason, cure } = mainReason(unheld);
  warnings.unshift(
    `${formatCount(unheld.length)} of ${formatCount(rows)} rows were skipped, mainly for "${reason}", so any units that they hold count as free. Correct them from line ${unheld[0].line} on. ${cure}`,
  );
}

export function addCautions(requests: readonly LoggedRequest[], rows: number, roles: Roles, account: Account): void {
  const { notes, warnings, skipped } = account;
  const count = (test: (request: LoggedRequest) => unknown) =>
    requests.reduce((sum, request) => (test(request) ? sum + 1 : sum), 0);
  const absurd: string[] = [];

  const lost = skipped.filter(({ reason }) => reason !== STEP && reason !== BLOCK);
  if (lost.length > 0) {
    const main = mainReason(lost);
    if (2 * lost.length > rows - (skipped.length - lost.length))
      absurd.push(
        `Most rows were skipped: ${formatCount(lost.length)} of ${formatCount(rows)}, mainly for "${main.reason}". ${main.cure}`,
      );
    else if (main.reason === 'no length' && roles.start && !roles.start.clock && !roles.start.date[0].hasClock)
      (10 * main.rows > rows ? absurd : notes).push(
        `Rows with no length were skipped: ${formatCount(main.rows)}. ${main.cure}`,
      );
    else warnOfUnheld(lost, rows, account);
  }
  const served = count(({ cancelled, refused }) => !cancelled && !refused);
  const free = count(({ cancelled, refused, value }) => !cancelled && !refused && value === 0);
  if (served === 0)
    absurd.push(`Every request was taken as cancelled or refused. ${option('cancelled', '')} turns that guess off.`);
  else if (2 * free > served)
    absurd.push(
      `${free === served ? 'All' : 'Most'} values in ${show(roles.worth?.column?.name)} are 0, and are never accepted. Name another column with ${option('columns.value')}, or give a price with ${option('rate')}.`,
    );
  warnings.unshift(...absurd);

  const cancelled = count((request) => request.cancelled);
  if (cancelled > 0) notes.push(`Requests that the log marks as cancelled: ${formatCount(cancelled)}.`);
  if (roles.dayUse) notes.push(`Rows that ${show(roles.dayUse.name)} marks as day use hold their day.`);
  if (roles.units && requests.some(({ units }) => units !== undefined))
    notes.push(`${show(roles.units.name)} was taken for how many units a row takes.`);
  const spellings = new Map<string, string>();
  for (const name of new Set(roles.resource ? requests.map(({ resource }) => resource) : [])) {
    const other = spellings.get(name.toLowerCase());
    if (other) notes.push(`${show(other)} and ${show(name)} are different resources, each with its own capacity.`);
    spellings.set(name.toLowerCase(), name);
  }
}
