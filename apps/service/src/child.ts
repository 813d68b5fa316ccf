// Plans are made, and exports read, in a process of their own, so that requests do not wait for them.
import { fork } from 'node:child_process';
import { getPriority, setPriority } from 'node:os';
import { ProphetError } from '@prophet/core';
import type { Jobs } from './jobs';

/** Requests come first, so a child is `more` nice than the service. At the `most`, a plan took 30 times as long on a busy machine. */
const NICENESS = { more: 5, most: 19 };

function lowerPriority(pid: number): void {
  try {
    setPriority(pid, Math.min(getPriority() + NICENESS.more, NICENESS.most));
  } catch {
    // The child may have ended, or the system may forbid this. It can do its job at any priority.
  }
}

export type Order = {
  [Name in keyof Jobs]: { readonly job: Name; readonly input: Parameters<Jobs[Name]>[0] };
}[keyof Jobs];

/** `isInput` says that the options or the file are at fault, and not the machine. */
export type Delivery = { readonly result: unknown } | { readonly error: string; readonly isInput: boolean };

/** Work that takes longer has failed. */
const LONGEST_MS = 30 * 60_000;
/** How much of what a process wrote before it died is kept for the log. */
const LAST_WORDS = 600;

export class Children {
  private readonly stopping = new AbortController();

  /** `program` is a script that calls `awaitOrder`. */
  constructor(private readonly program: URL) {}

  get isStopped(): boolean {
    return this.stopping.signal.aborted;
  }

  run<Name extends keyof Jobs>(job: Name, input: Parameters<Jobs[Name]>[0]): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    return new Promise((resolve, reject) => {
      const child = fork(this.program, {
        serialization: 'advanced',
        stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
        timeout: LONGEST_MS,
        signal: this.stopping.signal,
      });
      let said = '';
      child.stderr?.on('data', (text) => {
        said = `${said}${text}`.slice(0, LAST_WORDS);
      });
      child.on('error', reject);
      child.on('close', (code, signal) =>
        reject(new Error(`its process ended with ${signal ?? code}: ${said.trim() || 'perhaps memory ran out.'}`)),
      );
      child.on('message', (delivery: Delivery) => {
        if ('result' in delivery) resolve(delivery.result as never);
        else reject(delivery.isInput ? new ProphetError('invalid', delivery.error) : new Error(delivery.error));
        child.kill();
      });
      child.send({ job, input });
      if (child.pid) lowerPriority(child.pid);
    });
  }

  stop(): void {
    this.stopping.abort();
  }
}
