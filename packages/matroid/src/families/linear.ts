import type { IndependentSet, Matroid } from '../matroid';
import { checkSet, MatroidError } from '../validate';

type Row = readonly bigint[];

/**
 * The vectors, as the columns of a matrix in which each member has a row to itself. A vector is spanned when it is
 * zero in all other rows, and its nonzero rows are then its circuit. Adding is one pivot, in O(dimension · size).
 * Over the rationals, Bareiss's division by the previous pivot keeps the entries whole and small.
 */
class Tableau implements IndependentSet {
  constructor(
    /** The prime, or 0 for the rationals. */
    private readonly modulus: bigint,
    private rows: readonly Row[],
    private readonly owner: number[] = rows.map(() => -1),
    private lastPivot = 1n,
  ) {}

  private freeRow(element: number): number {
    return this.rows.findIndex((row, i) => this.owner[i] < 0 && row[element] !== 0n);
  }

  has(element: number): boolean {
    return this.owner.includes(element);
  }

  canAdd(element: number): boolean {
    return this.freeRow(element) >= 0;
  }

  add(element: number): boolean {
    const at = this.freeRow(element);
    if (at < 0) return false;
    const { modulus, lastPivot } = this;
    const pivotRow = this.rows[at];
    const pivot = pivotRow[element];
    this.rows = this.rows.map((row, i) => {
      const factor = row[element];
      if (i === at || (factor === 0n && (modulus > 0n || pivot === lastPivot))) return row;
      return modulus > 0n
        ? row.map((entry, e) => (pivot * entry - factor * pivotRow[e]) % modulus)
        : row.map((entry, e) => (pivot * entry - factor * pivotRow[e]) / lastPivot);
    });
    this.owner[at] = element;
    this.lastPivot = pivot;
    return true;
  }

  delete(element: number): void {
    if (this.has(element)) this.owner[this.owner.indexOf(element)] = -1;
  }

  circuit(element: number): number[] | undefined {
    if (this.has(element) || this.canAdd(element)) return undefined;
    return [...this.owner.filter((_, i) => this.rows[i][element] !== 0n), element];
  }

  elements(): number[] {
    return this.owner.filter((element) => element >= 0);
  }

  clone(): IndependentSet {
    return new Tableau(this.modulus, this.rows, this.owner.slice(), this.lastPivot);
  }
}

function isPrime(number: number): boolean {
  if (!Number.isSafeInteger(number) || number < 2) return false;
  for (let factor = 2; factor * factor <= number; factor += factor === 2 ? 1 : 2)
    if (number % factor === 0) return false;
  return true;
}

/**
 * A set is independent when its vectors are linearly independent, in exact arithmetic.
 * @param field A prime, or `'rational'` (the default).
 * @throws {@link MatroidError} naming the element whose vector is of another length, or is not whole.
 */
export function linear(
  vectors: readonly (readonly (number | bigint)[])[],
  field: number | 'rational' = 'rational',
): Matroid {
  if (field !== 'rational' && !isPrime(field))
    throw new RangeError(`the field must be a prime or 'rational', not ${field}`);
  const modulus = field === 'rational' ? 0n : BigInt(field);
  const dimension = vectors[0]?.length ?? 0;
  vectors.forEach((vector, e) => {
    if (vector.length !== dimension)
      throw new MatroidError(`vector ${e} has ${vector.length} entries, not ${dimension}`, [e]);
    if (vector.some((entry) => typeof entry !== 'bigint' && !Number.isSafeInteger(entry))) {
      throw new MatroidError(`vector ${e} must hold whole numbers: multiply it by a common denominator`, [e]);
    }
  });
  const reduce = (entry: bigint) => (modulus > 0n ? entry % modulus : entry);
  const rows = Array.from({ length: dimension }, (_, i) => vectors.map((vector) => reduce(BigInt(vector[i]))));
  return {
    size: vectors.length,
    independentSet: () => new Tableau(modulus, rows),
    rank(set) {
      const columns = checkSet(vectors.length, set);
      const tableau = new Tableau(
        modulus,
        rows.map((row) => columns.map((e) => row[e])),
      );
      return columns.filter((_, i) => tableau.add(i)).length;
    },
  };
}
