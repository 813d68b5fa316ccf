import { invalid, show } from '@prophet/core/internal/input';
import type { Column } from '../file/table';

/** A column's cells under each way of reading them. A cell that cannot be read that way is NaN. */
export type Readings<Form extends string> = Map<Form, number[]>;

/** So many texts are remembered: more take memory, and with fewer they are worked out again. */
const MOST_REMEMBERED = 100_000;

/** A log repeats its cells, so each text is worked out once. */
export function once<Value>(compute: (text: string) => Value): (text: string) => Value {
  const known = new Map<string, Value>();
  return (text) => {
    let value = known.get(text);
    if (value === undefined) {
      if (known.size >= MOST_REMEMBERED) known.clear();
      value = compute(text);
      known.set(text, value);
    }
    return value;
  };
}

export const cite = ({ texts, lines }: Column, row: number): string => `${show(texts[row])} on line ${lines[row]}`;

/**
 * The forms under which every readable cell of a column can be read, less those that give the same numbers as an
 * earlier one. Several are left when the column is ambiguous. Throws when its cells contradict each other.
 */
export function possibleForms<Form extends string>(column: Column, readings: Readings<Form>, cure: string): Form[] {
  const all = [...readings];
  const misfit = (values: number[]) =>
    values.findIndex((_, i) => Number.isNaN(values[i]) && all.some(([, other]) => !Number.isNaN(other[i])));
  const fitting = all.filter(([, values]) => misfit(values) < 0);
  if (fitting.length === 0) {
    const one = misfit(all[0][1]);
    const other = misfit((all.find(([, values]) => !Number.isNaN(values[one])) ?? all[0])[1]);
    const [a, b] = [Math.min(one, other), Math.max(one, other)].map((i) => cite(column, i));
    throw invalid(
      `column ${show(column.name)}`,
      `${a} and ${b} are not written the same way. Correct one, or ${cure}.`,
    );
  }
  const same = (a: number[], b: number[]) => a.every((value, i) => Object.is(value, b[i]));
  return fitting
    .filter(([, values], i) => !fitting.slice(0, i).some(([, earlier]) => same(earlier, values)))
    .map(([form]) => form);
}

/** The error for a column that can be read in two ways, at the first cell where they differ. */
export function ambiguous<Form extends string>(
  column: Column,
  readings: Readings<Form>,
  forms: readonly Form[],
  cure: string,
) {
  const [a, b] = forms.map((form) => readings.get(form) ?? []);
  const row = a.findIndex((value, i) => !Object.is(value, b[i]));
  return invalid(
    `line ${column.lines[row]}, column ${show(column.name)}`,
    `${show(column.texts[row])} can be read in two ways, and no other row settles which. Please ${cure}.`,
  );
}

/** The first cell that can be read the chosen way and not the rival way, as the end of a sentence. */
export function evidence(column: Column, chosen: readonly number[], rival: readonly number[]): string {
  const row = chosen.findIndex((value, i) => Number.isNaN(rival[i]) && !Number.isNaN(value));
  return row < 0 ? '' : `, as ${cite(column, row)} shows`;
}
