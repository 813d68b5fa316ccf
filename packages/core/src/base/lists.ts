// Lists that grow while a large problem is read. Their storage is typed, so the garbage collector never copies it.

export class NumberList {
  length = 0;
  private store: Float64Array;

  constructor(expected: number) {
    this.store = new Float64Array(expected + 1);
  }

  push(entry: number): void {
    if (this.length === this.store.length) {
      const full = this.store;
      this.store = new Float64Array(2 * full.length);
      this.store.set(full);
    }
    this.store[this.length++] = entry;
  }

  floats(): Float64Array {
    return this.store.subarray(0, this.length);
  }

  integers(): Int32Array {
    return new Int32Array(this.floats());
  }
}

/** Different names in order, with a hash table by open addressing. It fills several times quicker than a `Set`. */
export class NameList {
  readonly names: string[] = [];
  /** Each cell is a position plus 1, or 0 when empty. At most half are full. */
  private cells: Int32Array;
  /** No result depends on it. It keeps any one list of names from always being slow. */
  private readonly seed = (Math.random() * 2 ** 32) | 0;

  constructor(expected: number) {
    this.cells = new Int32Array(2 ** Math.ceil(Math.log2(2 * expected + 2)));
  }

  private cellOf(name: string): number {
    const { cells, names } = this;
    let hash = this.seed;
    for (let i = 0; i < name.length; i++) {
      hash = Math.imul(hash ^ name.charCodeAt(i), 0x85ebca6b);
      hash ^= hash >>> 15;
    }
    let cell = hash & (cells.length - 1);
    while (cells[cell] > 0 && names[cells[cell] - 1] !== name) cell = (cell + 1) & (cells.length - 1);
    return cell;
  }

  has(name: string): boolean {
    return this.cells[this.cellOf(name)] > 0;
  }

  /** Adds a name unless it is there, and says whether it was new. */
  add(name: string): boolean {
    const { names } = this;
    const cell = this.cellOf(name);
    if (this.cells[cell] > 0) return false;
    this.cells[cell] = names.push(name);
    if (2 * names.length > this.cells.length) {
      this.cells = new Int32Array(2 * this.cells.length);
      for (let i = 0; i < names.length; i++) this.cells[this.cellOf(names[i])] = i + 1;
    }
    return true;
  }
}
