// Makes a request of each usable row, and one of the rows that share a booking's code.

import { formatCount, show } from '@prophet/core/internal/input';
import type { LogOptions } from '../base/options';
import { option } from '../base/options';
import type { Profile } from '../columns/profile';
import type { Roles } from '../columns/roles';
import { readNumbers } from '../table/numbers';
import { once } from '../table/settle';
import { checked, type Fields, lacking, unreadable } from './fields';
import type { Outcomes } from './outcomes';
import { mayRepeat } from './repeats';
import type { Spans } from './spans';
import type { Log, LoggedRequest } from './types';

export type Draft = { -readonly [Key in keyof LoggedRequest]: LoggedRequest[Key] };

export const STEP = 'a step of another job';
export const BLOCK = 'a block, and no sale';

export interface Account {
  readonly notes: string[];
  readonly warnings: string[];
  readonly skipped: Log['skipped'][number][];
  readonly blocks: Draft[];
}

/** A function from a row to its request, or to the reason that it has none. A value may still be negative. */
function drafter(
  fields: Fields,
  roles: Roles,
  spans: Spans,
  outcomes: Outcomes,
  options: LogOptions,
  { notes, blocks }: Account,
) {
  const { column: priced, per, amount = 0 } = roles.worth ?? {};
  const numbers = (what: 'value' | 'rate' | 'units', column: Profile | undefined) => {
    const cells = column && fields.of(column);
    return (
      cells &&
      checked(
        what,
        cells,
        readNumbers(cells, options.decimal, notes),
        'number',
        option(what === 'value' ? 'columns.value' : `${what}Column`),
      )
    );
  };
  const [prices, counts] = [numbers(per ? 'rate' : 'value', priced), numbers('units', roles.units)];
  const resources = roles.resource && fields.written(roles.resource).texts;
  const codes = roles.code && fields.of(roles.code).texts;
  const segments = roles.segment.map((column) => fields.of(column).texts);
  const shared = once((text) => text.normalize('NFC'));

  return (row: number): Draft | string => {
    const span = spans.of(row);
    if (typeof span === 'string') return span;
    const { at, start, end, offset, cancelledAt } = span;
    const outcome = outcomes.of(row, !Number.isNaN(cancelledAt));
    // A log often blanks the value and the units of a request that was not served.
    const noSale =
      outcome === 'blocked' ? BLOCK : outcome ? undefined : roles.worth ? prices && lacking(prices, row) : 'no value';
    const noCount = outcome ? undefined : unreadable(counts, row);
    if (noCount) return noCount;
    const count = counts && !Number.isNaN(counts.numbers[row]) ? counts.numbers[row] : 1;
    const whole = Number.isSafeInteger(count) && count >= (outcome ? 1 : 0);
    if (!whole && !outcome) return 'units that are not a count';
    if (resources?.[row] === '') return 'no resource';

    const units = whole ? count : 1;
    const price = prices ? prices.numbers[row] || 0 : amount;
    const value = per ? price * spans.count(span, per) * units : price;
    const resource = resources ? shared(resources[row]) : 'default';
    const draft: Draft = { line: fields.lines[row], at, start, end, value, resource, offset };
    if (units !== 1) draft.units = units;
    if (outcome && outcome !== 'blocked') draft[outcome] = true;
    if (outcome === 'cancelled' && !Number.isNaN(cancelledAt)) draft.cancelledAt = cancelledAt;
    if (codes?.[row]) draft.id = codes[row];
    if (segments.some((texts) => texts[row])) draft.segment = shared(segments.map((texts) => texts[row]).join(' / '));
    if (noSale) blocks.push(draft);
    return noSale ?? draft;
  };
}

/** Finds the earlier row that a row repeats: one with the same code, times, resource, outcome and things. */
function repeatFinder(fields: Fields, { code, things }: Roles): (row: number, draft: Draft) => number | undefined {
  const repeated = mayRepeat(code ? fields.written(code).texts : []);
  const cells = things.map((column) => fields.written(column).texts);
  const firsts = new Map<string, number>();
  return (row, { id, start, end, resource, cancelled, refused }) => {
    if (id === undefined || !repeated(id)) return undefined;
    const key = JSON.stringify([id, start, end, resource, cancelled, refused, cells.map((texts) => texts[row])]);
    const first = firsts.get(key);
    if (first === undefined) firsts.set(key, row);
    return first;
  };
}

/** A scheduler lists the steps of job 12 beside it, as 12.0 and 12.batch. */
function stepFinder(fields: Fields, { code }: Roles): (row: number) => boolean {
  const ids = code?.words.said.has('job') ? fields.written(code).texts : [];
  const jobs = new Set(ids.some((id) => id.includes('.')) ? ids.filter((id) => !id.includes('.')) : []);
  return (row) => jobs.size > 0 && ids[row].includes('.') && jobs.has(ids[row].split('.', 1)[0]);
}

export function readRequests(
  fields: Fields,
  roles: Roles,
  spans: Spans,
  outcomes: Outcomes,
  options: LogOptions,
  account: Account,
): Draft[] {
  const { notes, warnings, skipped, blocks } = account;
  const draftOf = drafter(fields, roles, spans, outcomes, options, account);
  const drafts = new Array<Draft | undefined>(fields.lines.length).fill(undefined);
  const repeatOf = repeatFinder(fields, roles);
  const isStep = stepFinder(fields, roles);
  fields.release();
  // With a rate, the same rows are as likely the guests of one room.
  const areUnits = roles.repeats === 'units' && (!roles.worth?.per || options.repeats !== undefined);
  const isMean = roles.worth?.per !== undefined && !areUnits;
  /** For each row that others were added to: how many rows it stands for. */
  const sums = new Map<number, number>();
  let isOpen = false;
  for (let row = 0; row < drafts.length; row++) {
    const draft = isStep(row) ? STEP : draftOf(row);
    if (typeof draft === 'string') {
      skipped.push({ line: fields.lines[row], reason: draft });
      continue;
    }
    const earlier = repeatOf(row, draft);
    const whole = earlier === undefined ? undefined : drafts[earlier];
    if (earlier === undefined || !whole) {
      drafts[row] = draft;
      continue;
    }
    const rows = sums.get(earlier) ?? 1;
    sums.set(earlier, rows + 1);
    // A refund explains itself.
    if (draft.value > 0 && whole.value > 0) isOpen = roles.repeats !== 'parts' && !options.repeats;
    // Payments add up. A value that comes from a rate is already that of the whole stay.
    whole.value = isMean ? (whole.value * rows + draft.value) / (rows + 1) : whole.value + draft.value;
    if (areUnits) whole.units = (whole.units ?? 1) + (draft.units ?? 1);
    else if ((draft.units ?? 1) > (whole.units ?? 1)) whole.units = draft.units;
    if (Number.isNaN(whole.at) || draft.at < whole.at) whole.at = draft.at;
  }
  if (sums.size > 0) {
    const name = show(roles.code?.name);
    const rows = [...sums.values()].reduce((sum, one) => sum + one, 0);
    const how = isMean ? 'their mean value' : `the sum of their values${areUnits ? ' and units' : ''}`;
    notes.push(
      `${formatCount(rows)} rows with the same ${name} and the same times were joined into ${formatCount(sums.size)}, each with ${how}.`,
    );
    if (isOpen)
      warnings.push(
        `Rows with the same ${name} and times were joined into one request, with ${how}. Give ${option('repeats', 'units')} if each is a unit of its own, or ${option('repeats', 'parts')} if they are the nights, guests or payments of one. If they are copies, remove them.`,
      );
  }

  let kept = 0;
  for (const draft of drafts) {
    if (!draft) continue;
    if (draft.value < 0 && !draft.cancelled && !draft.refused) {
      skipped.push({ line: draft.line, reason: 'negative value' });
      blocks.push({ ...draft, value: 0 });
      continue;
    }
    if (draft.value < 0) draft.value = 0;
    drafts[kept++] = draft;
  }
  drafts.length = kept;
  return drafts as Draft[];
}
