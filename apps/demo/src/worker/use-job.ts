import type { Progress } from '@prophet/core';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Jobs, Reply } from '.';

export interface Job<Result = unknown> {
  /** The latest result. It stays while the next is computed, so that the page does not jump. */
  readonly result?: Result;
  readonly notices?: readonly string[];
  readonly error?: string;
  readonly progress?: Progress;
  readonly state: 'idle' | 'running' | 'cancelled';
  cancel(): void;
  retry(): void;
}

/** Dragging a slider or typing starts one job, not one for each step. */
const SETTLE_MS = 120;

/** Runs a job in a worker whenever its input changes. A job that is no longer wanted is stopped with its worker. */
export function useJob<Name extends keyof Jobs>(
  name: Name,
  input: Parameters<Jobs[Name]>[0] | undefined,
): Job<Awaited<ReturnType<Jobs[Name]>>> {
  type Result = Awaited<ReturnType<Jobs[Name]>>;
  const [job, setJob] = useState<Omit<Job<Result>, 'cancel' | 'retry'>>({ state: 'idle' });
  const started = useRef<typeof input>(undefined);
  const [attempt, setAttempt] = useState(0);
  const slot = useRef<{ worker?: Worker; busy?: boolean; timer?: number }>({}).current;

  function stop(evenIfIdle = false): void {
    clearTimeout(slot.timer);
    if (!slot.busy && !evenIfIdle) return;
    slot.worker?.terminate();
    Object.assign(slot, { worker: undefined, busy: false });
  }

  function start(): void {
    slot.worker ??= new Worker(new URL('./index.ts', import.meta.url), { type: 'module' });
    slot.busy = true;
    slot.worker.onmessage = ({ data }: MessageEvent<Reply<Result>>) => {
      slot.busy = 'progress' in data;
      setJob((old) => ('progress' in data ? { ...old, ...data } : { state: 'idle', ...data }));
    };
    slot.worker.onerror = () => {
      stop(true);
      setJob({ state: 'idle', error: 'The computation stopped, perhaps for lack of memory. Try a smaller file.' });
    };
    slot.worker.postMessage({ name, input });
  }

  useEffect(() => {
    started.current = input;
    if (input === undefined) return setJob({ state: 'idle' });
    setJob(({ result, notices }) => ({ state: 'running', result, notices }));
    slot.timer = window.setTimeout(start, SETTLE_MS);
    return () => stop();
  }, [input, attempt]);
  useEffect(() => () => stop(true), []);

  function cancel(): void {
    stop();
    setJob({ state: 'cancelled' });
  }
  // The effect comes after a render, in which the last result must not pass for that of a new input.
  const state = input === undefined || input === started.current ? job.state : 'running';
  return { ...job, state, cancel, retry: () => setAttempt(attempt + 1) };
}
