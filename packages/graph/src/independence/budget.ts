/** The limit of a search that may be too long to finish. */
export interface BudgetOptions {
  /** How many elementary steps the search may take: 500 million, a second or two, by default. Infinity is allowed. */
  budget?: number;
}

/** The steps that are left. Counting steps and not time gives the same answer on every machine. */
export interface Steps {
  left: number;
}

/** What one visit to an edge costs, against one operation on a word of a bit set. */
export const EDGE_STEPS = 16;

export function stepsOf({ budget = 5e8 }: BudgetOptions): Steps {
  if (!(budget >= 0)) throw new RangeError(`budget must be a number ≥ 0, not ${budget}`);
  return { left: budget };
}
