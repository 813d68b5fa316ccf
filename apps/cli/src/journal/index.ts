// A journal is a snapshot with a line for its head and a line for each decision. It only ever grows, but for a last
// line that a crash has torn, which was never answered and is cut off, and for the digit of its version.
import {
  closeSync,
  fdatasyncSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readSync,
  realpathSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { type LiveRun, ProphetError, type Snapshot } from '@prophet/core';
import { withPath } from '../files/faults';
import { withOpen } from '../files/read';
import { syncFolder } from '../files/write';
import { type Line, linesOf } from './lines';
import { lock } from './lock';

/** Ten times what a head takes, in case an editor has spaced it out. */
const HEAD_BYTES = 1024;

export type Recorded = Pick<LiveRun, 'snapshot' | 'decisionsAfter' | 'journal'>;
type Start<AnyRun> = (snapshot?: Snapshot) => AnyRun;

function headOf(newRun: Recorded): string {
  const { decisions: _, ...head } = newRun.snapshot();
  return `${JSON.stringify(head)}\n`;
}

/** Starts a run from the lines of a journal, each parsed as the run asks for it, and tells how the file ends. */
function replay<AnyRun extends Recorded>(lines: Iterable<Line>, start: Start<AnyRun>) {
  const ending: { hasHead: boolean; lacksLineFeed: boolean; tornAt?: number } = {
    hasHead: false,
    lacksLineFeed: false,
  };

  function checkTorn({ text, number, ended }: Line): void {
    if (!ended && (ending.hasHead || headOf(start()).startsWith(text))) return;
    const fault = ending.hasHead
      ? `line ${number} is damaged. Restore the journal from a copy.`
      : 'this is not a journal. Give --state a new file, or one that decide wrote.';
    throw new ProphetError('invalid', fault);
  }

  function* parse(): Generator<unknown> {
    for (const line of lines) {
      let value: unknown;
      try {
        if (line.text.trim() !== '') value = JSON.parse(line.text);
      } catch {
        checkTorn(line);
        ending.tornAt = line.start;
        return;
      }
      ending.lacksLineFeed = !line.ended;
      if (value !== undefined) yield value;
    }
  }

  const values = parse();
  const head = values.next();
  ending.hasHead = !head.done;
  const run = start(head.done ? undefined : ({ ...(head.value as object), decisions: values } as unknown as Snapshot));
  return { run, ...ending };
}

/** Rewrites the one byte of the head that gives its version, before any line that needs the new one is added. */
function raiseVersion(path: string, version: number): void {
  withOpen(path, 'r+', (file) => {
    const head = Buffer.alloc(HEAD_BYTES);
    const found = /"version"\s*:\s*(?=\d)/.exec(head.toString('latin1', 0, readSync(file, head, 0, HEAD_BYTES, 0)));
    if (found) writeSync(file, String(version), found.index + found[0].length);
    fdatasyncSync(file);
  });
}

async function open<AnyRun extends Recorded>(path: string, start: Start<AnyRun>) {
  const file = openSync(path, 'a+');
  if (!fstatSync(file).isFile()) throw new ProphetError('invalid', 'a journal must be an ordinary file.');
  await lock(realpathSync(path));
  let { size } = fstatSync(file);
  const { run, hasHead, lacksLineFeed, tornAt } = replay(linesOf(file, size), start);
  let written = run.journal.length;
  let version = 1;

  function checkUnchanged(): void {
    if (fstatSync(file).size !== size)
      throw new Error(`${path} was changed by another program. Nothing more is decided.`);
  }

  function append(text: string): void {
    checkUnchanged();
    writeFileSync(file, text);
    fdatasyncSync(file);
    size += Buffer.byteLength(text);
  }

  if (tornAt !== undefined) {
    checkUnchanged();
    // Windows does not truncate through a handle that appends.
    withOpen(path, 'r+', (writable) => ftruncateSync(writable, tornAt));
    size = tornAt;
  }
  append((lacksLineFeed ? '\n' : '') + (hasHead ? '' : headOf(run)));
  syncFolder(dirname(realpathSync(path)));
  return {
    run,
    resumed: written,
    torn: tornAt !== undefined,
    /** Puts the run's new decisions on disk. Only then may they be answered. */
    commit(): void {
      const decisions = run.decisionsAfter(written);
      if (run.journal.version > version) {
        raiseVersion(path, run.journal.version);
        ({ version } = run.journal);
      }
      if (decisions.length > 0) append(decisions.map((decision) => `${JSON.stringify(decision)}\n`).join(''));
      written += decisions.length;
    },
    close: () => closeSync(file),
  };
}

/** Opens or creates a journal, and resumes a run from it. A file that is refused is left as it was. */
export const openJournal = <AnyRun extends Recorded>(path: string, start: Start<AnyRun>) =>
  open(path, start).catch((error) => Promise.reject(withPath(path, error)));
