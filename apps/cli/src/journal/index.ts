// A journal is a snapshot with a line for its head and a line for each decision. It only ever grows, but for a last
// line that a crash has torn, which was never answered and is cut off.
import {
  closeSync,
  fdatasyncSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readFileSync,
  realpathSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { ProphetError, type Run, type Snapshot } from '@prophet/core';
import { inFile, syncFolder } from '../files';
import { lock } from './lock';

const LINE_FEED = 10;

export type Recorded = Pick<Run, 'snapshot' | 'decisionsAfter'>;

/** The journal's whole lines, and how many bytes they take. */
function readLines(bytes: Buffer, head: string): { lines: unknown[]; length: number } {
  const lines: unknown[] = [];
  for (let from = 0; from < bytes.length; ) {
    const end = bytes.indexOf(LINE_FEED, from) + 1 || bytes.length;
    const text = bytes.toString('utf8', from, end).replace(/^\ufeff/, '');
    try {
      if (text.trim() !== '') lines.push(JSON.parse(text));
    } catch {
      if (!text.endsWith('\n') && (lines.length > 0 || head.startsWith(text))) return { lines, length: from };
      const fault =
        lines.length > 0
          ? `line ${lines.length + 1} is damaged. Restore the journal from a copy.`
          : 'this is not a journal. Give --state a new file, or one that decide wrote.';
      throw new ProphetError('invalid', fault);
    }
    from = end;
  }
  return { lines, length: bytes.length };
}

/** Opens or creates a journal, and resumes a run from it. A file that is refused is left as it was. */
export function openJournal<AnyRun extends Recorded>(path: string, start: (snapshot?: Snapshot) => AnyRun) {
  return inFile(path, () => {
    const file = openSync(path, 'a+');
    if (!fstatSync(file).isFile()) throw new ProphetError('invalid', 'a journal must be an ordinary file.');
    process.on('exit', lock(realpathSync(path)));
    const { decisions: _, ...own } = start().snapshot();
    const head = `${JSON.stringify(own)}\n`;
    const bytes = readFileSync(file);
    const { lines, length } = readLines(bytes, head);
    const run = start(
      lines.length > 0 ? ({ ...(lines[0] as object), decisions: lines.slice(1) } as unknown as Snapshot) : undefined,
    );
    let written = run.snapshot().decisions.length;
    let size = length;

    function append(text: string): void {
      if (fstatSync(file).size !== size)
        throw new Error(`${path} was changed by another program. Nothing more is decided.`);
      writeFileSync(file, text);
      fdatasyncSync(file);
      size += Buffer.byteLength(text);
    }

    if (length < bytes.length) ftruncateSync(file, length);
    append((length > 0 && bytes[length - 1] !== LINE_FEED ? '\n' : '') + (lines.length === 0 ? head : ''));
    syncFolder(dirname(path));
    return {
      run,
      resumed: written,
      torn: length < bytes.length,
      /** Puts the run's new decisions on disk. Only then may they be answered. */
      commit(): void {
        const decisions = run.decisionsAfter(written);
        if (decisions.length > 0) append(decisions.map((decision) => `${JSON.stringify(decision)}\n`).join(''));
        written += decisions.length;
      },
      close: () => closeSync(file),
    };
  });
}
