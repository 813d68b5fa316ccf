import { readSync } from 'node:fs';
import { ProphetError } from '@prophet/core';
import { MAX_FILE_BYTES } from '@prophet/core/internal/input';
import { BLOCK_BYTES } from '../files/read';

const LINE_FEED = 10;

export interface Line {
  /** Without its line feed, or a byte-order mark. */
  readonly text: string;
  /** Counted from 1. */
  readonly number: number;
  /** The offset of its first byte. */
  readonly start: number;
  /** Whether a line feed ends it. Only the last line can lack one. */
  readonly ended: boolean;
}

/** The lines in the first `size` bytes of a file. Only a block, or one longer line, is in memory at a time. */
export function* linesOf(file: number, size: number): Generator<Line> {
  let block = Buffer.allocUnsafe(BLOCK_BYTES);
  let number = 1;
  for (let offset = 0; offset < size; ) {
    const wanted = Math.min(block.length, size - offset);
    const bytes = block.subarray(0, readSync(file, block, 0, wanted, offset));
    if (bytes.length === 0) throw new ProphetError('invalid', 'another program shortened it while it was read.');
    const isLast = offset + bytes.length === size;
    let from = 0;
    while (from < bytes.length) {
      const feed = bytes.indexOf(LINE_FEED, from);
      const ended = feed >= 0;
      if (!ended && !isLast) break;
      const end = ended ? feed : bytes.length;
      yield { text: bytes.toString('utf8', from, end).replace(/^\ufeff/, ''), number, start: offset + from, ended };
      number += 1;
      from = end + 1;
    }
    // The next block starts at the unfinished line, and must be larger if that line filled this one.
    offset += from;
    if (from > 0) continue;
    if (block.length >= MAX_FILE_BYTES)
      throw new ProphetError('invalid', `line ${number} is too long to be part of a journal.`);
    block = Buffer.allocUnsafe(Math.min(2 * block.length, MAX_FILE_BYTES));
  }
}
