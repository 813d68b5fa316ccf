import type { Highs } from 'highs';
import { ProphetError } from './errors';

/** The options of {@link configureSolver}. */
export interface SolverOptions {
  /** The address of `highs.wasm`. A bundled page needs it: in Vite, import `highs/runtime?url`. */
  wasmUrl?: string;
}

let settings: SolverOptions = {};
let loading: Promise<Highs> | undefined;

/** Says where the solver is. Node finds it without this. The solver is loaded when it is first needed. */
export function configureSolver(options: SolverOptions): void {
  settings = { ...options };
  loading = undefined;
}

async function load(): Promise<Highs> {
  const { wasmUrl } = settings;
  const silent = { print() {}, printErr() {} };
  try {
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
