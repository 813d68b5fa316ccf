import { invalid, show } from '@prophet/core/internal/input';
import type { Column } from './table';

export interface Cell {
  readonly line: number;
  readonly text: string;
}

/** A column's cells under each way of reading them. A cell that cannot be read that way is NaN. */
export type Readings<Form extends string> = Map<Form, number[]>;

/**
 * The forms under which every readable cell of a column can be read, less those that give the same numbers as an
 * earlier one. Several are left when the column is ambiguous. Throws when its cells contradict each other.
 */
export function possibleForms<Form extends string>(
  name: string,
  cells: readonly Cell[],
  readings: Readings<Form>,
  cure: string,
): Form[] {
  const all = [...readings];
  const misfit = (values: number[]) =>
    cells.findIndex((_, i) => Number.isNaN(values[i]) && all.some(([, other]) => !Number.isNaN(other[i])));
  const fitting = all.filter(([, values]) => misfit(values) < 0);
  if (fitting.length === 0) {
    const one = misfit(all[0][1]);
    const other = misfit((all.find(([, values]) => !Number.isNaN(values[one])) ?? all[0])[1]);
    const [a, b] = [Math.min(one, other), Math.max(one, other)].map(
      (i) => `${show(cells[i].text)} on line ${cells[i].line}`,
    );
    throw invalid(`column ${show(name)}`, `${a} and ${b} are not written the same way. Correct one, or ${cure}.`);
  }
  const same = (a: number[], b: number[]) => a.every((value, i) => Object.is(value, b[i]));
  return fitting
    .filter(([, values], i) => !fitting.slice(0, i).some(([, earlier]) => same(earlier, values)))
    .map(([form]) => form);
}

/** The error for a column that can be read in two ways, at the first cell where they differ. */
export function ambiguous<Form extends string>(
  name: string,
  cells: readonly Cell[],
  readings: Readings<Form>,
  forms: readonly Form[],
  cure: string,
) {
  const [a, b] = forms.map((form) => readings.get(form) ?? []);
  const { line, text } = cells[cells.findIndex((_, i) => !Object.is(a[i], b[i]))];
  return invalid(
    `line ${line}, column ${show(name)}`,
    `${show(text)} can be read in two ways, and no other row settles which. Please ${cure}.`,
  );
}

/** The first cell that can be read the chosen way and not the rival way, as the end of a sentence. */
export function evidence(cells: readonly Cell[], chosen: readonly number[], rival: readonly number[]): string {
  const cell = cells.find((_, i) => Number.isNaN(rival[i]) && !Number.isNaN(chosen[i]));
  return cell ? `, as ${show(cell.text)} on line ${cell.line} shows` : '';
}

export const cellsOf = ({ lines, texts }: Column): Cell[] => texts.map((text, i) => ({ line: lines[i], text }));
