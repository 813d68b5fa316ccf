/** The input does not describe a matroid, or is not a point of its polytope. */
export class MatroidError extends Error {
  override readonly name = 'MatroidError';
  /** The elements that show the fault. */
  readonly elements: readonly number[];
  /** The positions, in the caller's list, of the sets that show the fault. */
  readonly sets: readonly number[];

  constructor(message: string, elements: readonly number[] = [], sets: readonly number[] = []) {
    super(message);
    this.elements = elements;
    this.sets = sets;
  }

  // A program may load both the ESM and the CJS build. `instanceof` looks for a mark that their classes share.
  static {
    const mark = Symbol.for('@prophet/matroid/MatroidError');
    Object.defineProperty(MatroidError.prototype, mark, { value: true });
    Object.defineProperty(MatroidError, Symbol.hasInstance, {
      value(this: unknown, value: unknown): boolean {
        const isSubclass = this !== MatroidError;
        return isSubclass ? Function.prototype[Symbol.hasInstance].call(this, value) : mark in Object(value);
      },
    });
  }
}

/** How far outside the polytope a point may lie and still count as inside. */
export const TOLERANCE = 1e-9;

export function checkCount(what: string, count: number): void {
  if (!Number.isInteger(count) || count < 0) throw new RangeError(`${what} must be a whole number ≥ 0, not ${count}`);
}

export function checkElement(size: number, element: number): void {
  if (!Number.isInteger(element) || element < 0 || element >= size) {
    throw new RangeError(`${element} is not an element: expected a whole number from 0 to ${size - 1}`);
  }
}

/** Checks the elements of `set`, and drops repeats. */
export function checkSet(size: number, set: Iterable<number>): number[] {
  const distinct = [...new Set(set)];
  for (const element of distinct) checkElement(size, element);
  return distinct;
}

export function checkVector(what: string, size: number, vector: ArrayLike<number>): void {
  checkCount("the matroid's size", size);
  if (vector.length !== size) throw new RangeError(`${what} has ${vector.length} entries for ${size} elements`);
  for (let e = 0; e < size; e++) {
    if (!Number.isFinite(vector[e])) throw new RangeError(`${what}[${e}] must be a finite number, not ${vector[e]}`);
  }
}

/** A copy of `x` in which rounding noise below zero is zero. */
export function checkPoint(size: number, x: ArrayLike<number>): Float64Array {
  checkVector('x', size, x);
  return Float64Array.from(x, (value, e) => {
    if (value < -TOLERANCE) throw new RangeError(`x[${e}] is ${value}, but a point of the polytope is non-negative`);
    return Math.max(value, 0);
  });
}

export const range = (size: number): number[] => Array.from({ length: size }, (_, e) => e);

export const notAMatroid = (elements: readonly number[]): MatroidError =>
  new MatroidError(
    `the ranks around elements {${elements}} are not those of a matroid: checkAxioms can show why`,
    elements,
  );

export function checkSameSize(first: { size: number }, second: { size: number }): void {
  if (first.size !== second.size) throw new RangeError(`the matroids have ${first.size} and ${second.size} elements`);
}
