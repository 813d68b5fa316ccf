// Conditions on rows, written COLUMN=VALUE or COLUMN!=VALUE.
import { invalid, show } from '@prophet/core/internal/input';
import { type OptionName, option } from '../base/options';
import { noSuchColumn, positionsOf } from './choice';

export interface Condition {
  readonly text: string;
  readonly position: number;
  readonly equal: boolean;
  /** Whether a cell meets it, in any case. */
  readonly test: (cell: string) => boolean;
}

const plain = (text: string) => text.normalize('NFC').trim().toLowerCase();

function parseCondition(text: string, header: readonly string[], by: OptionName): Condition {
  // A header may itself hold an equals sign.
  const readings = [...text.matchAll(/!?=/g)].map(({ 0: sign, index }) => ({
    name: text.slice(0, index).trim(),
    equal: sign === '=',
    value: plain(text.slice(index + sign.length)),
  }));
  if (!readings[0]?.name) throw invalid(option(by), `expected COLUMN=VALUE or COLUMN!=VALUE, but found ${show(text)}.`);
  const found = readings.find(({ name }) => positionsOf(header, name).length > 0);
  if (!found) throw invalid(option(by), noSuchColumn(header, readings[0].name, by));
  const { name, equal, value } = found;
  return { text, position: positionsOf(header, name)[0], equal, test: (cell) => (plain(cell) === value) === equal };
}

export const parseConditions = (texts: readonly string[] = [], header: readonly string[], by: OptionName) =>
  texts.filter(Boolean).map((text) => parseCondition(text, header, by));

/** A test that a row meets all the conditions, except that of several `=` on one column it needs only one. */
export function meetsAll(conditions: readonly Condition[]): (cellAt: (position: number) => string) => boolean {
  const groups = conditions.map((one) =>
    one.equal ? conditions.filter(({ equal, position }) => equal && position === one.position) : [one],
  );
  return (cellAt) => groups.every((group) => group.some(({ position, test }) => test(cellAt(position))));
}
