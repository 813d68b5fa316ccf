// Rows that hold units and are no sale, and rows with no booking time.
import { formatCount } from '@prophet/core/internal/input';
import type { Roles } from '../columns/roles';
import type { Draft } from './requests';

const stayOf = ({ id, start, end, resource }: Draft) => JSON.stringify([id, start, end, resource]);

/** A row with no value is often a further line of a booking that has one, such as a refund. That holds nothing more. */
export function withoutRepeats(blocks: readonly Draft[], requests: readonly Draft[], roles: Roles): Draft[] {
  const codes = new Set(blocks.map(({ id }) => id));
  const seen = new Set(
    requests.flatMap((request) => (request.id !== undefined && codes.has(request.id) ? stayOf(request) : [])),
  );
  const isNew = (block: Draft) =>
    block.id === undefined || roles.repeats === 'units' || seen.size < seen.add(stayOf(block)).size;
  return blocks.filter(isNew).sort((a, b) => a.line - b.line);
}

/**
 * A row with no booking time is taken as made when it starts. One that is still to come cannot have been made then, and
 * would move the present past every other booking. So it is taken as made when the file was, if that is known.
 */
export function dateUndated(
  lists: readonly Draft[][],
  roles: Roles,
  exported: number | undefined,
  notes: string[],
): void {
  let latest = -Infinity;
  let undated = 0;
  let rows = 0;
  for (const list of lists) {
    rows += list.length;
    for (const { at, end } of list) {
      if (at < end) latest = Math.max(latest, at);
      else undated++;
    }
  }
  // Where most rows have none, the column says little of when the file was made.
  const made = exported ?? (2 * undated < rows ? latest : Infinity);
  for (const list of lists)
    for (const draft of list) if (!(draft.at < draft.end)) draft.at = Math.min(draft.start, made);
  if (undated > 0 && (roles.at || roles.notice))
    notes.push(
      `Rows with no booking time, or one after their end, were taken as made when they start, or with the latest booking if that is earlier: ${formatCount(undated)}.`,
    );
}
