import type { Highs } from 'highs';
import { ProphetError } from '../base/errors';

/** The options of {@link configureSolver}. */
export interface SolverOptions {
  /** The address of a `highs.wasm` to load in place of the built-in copy: in Vite, import `highs/runtime?url`. */
  wasmUrl?: string;
}

let settings: SolverOptions = {};
let loading: Promise<Highs> | undefined;

/** Says where to load the solver from, when it is first needed. Without this, the built-in copy is used. */
export function configureSolver(options: SolverOptions): void {
  settings = { ...options };
  loading = undefined;
}

async function load(): Promise<Highs> {
  const { wasmUrl } = settings;
  const silent = { print() {}, printErr() {} };
  try {
    // The package's build puts embed/loader.mjs in the place of this import.
    const { default: loadHighs } = await import('highs');
    return await loadHighs(wasmUrl ? { ...silent, locateFile: () => wasmUrl } : silent);
  } catch (cause) {
    loading = undefined;
    throw new ProphetError('solver', `The solver could not be loaded: ${cause}`, { cause });
  }
}

export function loadSolver(): Promise<Highs> {
  loading ??= load();
  return loading;
}

/** Makes the next load a fresh instance. One that has thrown, above all for lack of memory, cannot be trusted. */
export function discardSolver(): void {
  loading = undefined;
}
