// What every kind of file becomes: a header, and columns of text that are read when they are asked for.

/** One column. Its cells are trimmed, and '' where there is none. */
export interface Column {
  readonly name: string;
  readonly lines: ArrayLike<number>;
  readonly texts: readonly string[];
  /** Whether the file stores some of its fractions as numbers. Those have a point, whatever mark its texts have. */
  readonly typed?: boolean;
}

/** A list at its full length. One that grows to millions leaves twice its size behind as garbage. */
export const listOf = <Item>(length: number, item: Item): Item[] => new Array<Item>(length).fill(item);

export interface Rows {
  /** The line on which each row starts. */
  readonly lines: ArrayLike<number>;
  readonly columns: Column[];
  readonly skipped: { readonly line: number; readonly reason: string }[];
}

export interface Table {
  readonly header: readonly string[];
  /** The line of the header. */
  readonly line: number;
  /** When the file says that it was made, as ISO text. A calendar does. */
  readonly exported?: string;
  /** Up to 2,000 rows from all over the file, with every column. */
  readonly sample: readonly (readonly string[])[];
  /** Goes through the file once, and keeps only these columns. */
  read(positions: readonly number[]): Rows;
}

/** How many roles the cells of a line would name, if it were the header. */
export type ScoreHeader = (cells: readonly string[]) => number;
