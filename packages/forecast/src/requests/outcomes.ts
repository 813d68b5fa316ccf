// Which rows were cancelled, refused, or only block their units.

import { choices, show } from '@prophet/core/internal/input';
import { option } from '../base/options';
import type { Condition } from '../columns/conditions';
import type { Roles } from '../columns/roles';
import { once } from '../table/settle';
import { isBlock, isFailure, isYes, type Outcome, outcomeOf } from '../table/status';
import type { Fields } from './fields';
import type { LogReading } from './types';

/** More values than these are not statuses, and would fill a report. */
const MOST_VALUES = 50;

/** The conditions that options put on rows, by what they say of those that meet them. */
export type Marks = Record<'cancelled' | 'blocked' | 'served', readonly Condition[]>;

export interface Outcomes {
  /** `timed` is whether the row has a time of cancelling. */
  of(row: number, timed: boolean): Outcome;
  readonly status?: LogReading['status'];
}

function tally(texts: readonly string[], cancelled: (row: number) => boolean) {
  const values = new Map<string, { value: string; rows: number; cancelled: boolean }>();
  texts.forEach((value, row) => {
    const entry = values.get(value) ?? { value, rows: 0, cancelled: true };
    entry.rows++;
    entry.cancelled &&= cancelled(row);
    values.set(value, entry);
  });
  return [...values.values()].sort((a, b) => b.rows - a.rows).slice(0, MOST_VALUES);
}

export function readOutcomes(
  fields: Fields,
  { statuses, flags, blocks, timeMarks, cancelledAt, failureCancels }: Roles,
  marks: Marks,
  guessing: boolean,
  warnings: string[],
): Outcomes {
  const outcomes = new Array<Outcome>(fields.lines.length).fill(undefined);
  const mark = (column: { position: number }, outcome: (text: string) => Outcome) => {
    const known = once(outcome);
    fields.written(column).texts.forEach((text, row) => {
      const found = known(text);
      if (found && outcomes[row] !== 'cancelled') outcomes[row] = found;
    });
  };
  for (const column of guessing ? statuses : []) {
    // A payment that was declined is not a request that was.
    const ofPayment = column.words.said.has('paid');
    mark(column, (text) => {
      if (failureCancels && isFailure(text)) return 'cancelled';
      return ofPayment && outcomeOf(text) === 'refused' ? undefined : outcomeOf(text);
    });
  }
  for (const column of flags) mark(column, (text) => (isYes(text) || outcomeOf(text) ? 'cancelled' : undefined));
  // A booking that was cancelled and taken up again keeps the date, so a status that marks any row has the last word.
  const byTime = timeMarks && !outcomes.includes('cancelled');
  for (const column of blocks) mark(column, (text) => (isBlock(text) ? 'blocked' : undefined));
  const given = (['blocked', 'cancelled'] as const).flatMap((outcome) =>
    marks[outcome].map((condition) => ({ outcome, condition })),
  );
  for (const { outcome, condition } of given) mark(condition, (text) => (condition.test(text) ? outcome : undefined));
  for (const condition of marks.served) {
    fields.written(condition).texts.forEach((text, row) => {
      if (outcomes[row] && condition.test(text)) outcomes[row] = undefined;
    });
  }
  for (const { outcome, condition } of given) {
    const { name, texts } = fields.written(condition);
    const meets = once(condition.test);
    if (texts.some((text, row) => outcomes[row] && meets(text))) continue;
    const named = option(outcome, condition.text);
    warnings.push(
      texts.some(meets)
        ? `Every row that meets ${named} also meets ${option('served')}, and was taken as served. Remove one of the two conditions.`
        : `No row meets ${named}. ${show(name)} holds ${choices([...new Set(texts)])}.`,
    );
  }

  const shown = marks.cancelled[0] ?? statuses[0] ?? flags[0];
  const column = shown && fields.written(shown);
  const dates = byTime && cancelledAt ? fields.of(cancelledAt.column).texts : [];
  const cancelled = (row: number) => outcomes[row] === 'cancelled' || /[1-9]/.test(dates[row] ?? '');
  return {
    of: (row, timed) => outcomes[row] ?? (byTime && timed ? 'cancelled' : undefined),
    status: column && { column: column.name, values: tally(column.texts, cancelled) },
  };
}
