import { isAscii } from 'node:buffer';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { ProphetError } from '@prophet/core';
import { checkLimit, encodingOf, formatCount, MAX_FILE_BYTES } from '@prophet/core/internal/input';
import { codeOf, inFile } from './faults';

export const STANDARD_INPUT = 0;

/** Larger blocks take fewer system calls, and waste more memory on a small input. */
export const BLOCK_BYTES = 1 << 20;
/** The pause when a non-blocking input is empty. A shorter one reads a pipe faster, and burns more time on an idle one. */
const RETRY_MS = 1;
const CURE = 'Split it into shorter horizons.';

const neverSignalled = new Int32Array(new SharedArrayBuffer(4));

/** Waits for some bytes and returns their count, which is 0 at the end of the input. */
function readSome(file: number, into: Buffer): number {
  for (;;) {
    try {
      return readSync(file, into);
    } catch (error) {
      if (codeOf(error) === 'EOF') return 0; // How a pipe ends on Windows.
      if (codeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(neverSignalled, 0, 0, RETRY_MS);
    }
  }
}

/** The next `size` bytes, or fewer when the input ends. */
function readBlock(file: number, size: number): Buffer {
  const block = Buffer.allocUnsafe(size);
  let filled = 0;
  while (filled < size) {
    const count = readSome(file, block.subarray(filled));
    if (count === 0) break;
    filled += count;
  }
  return block.subarray(0, filled);
}

/** Pipes and devices have no size, and a file may grow, so the bytes are also counted as they come. */
function readAll(file: number): Buffer {
  const { size } = fstatSync(file);
  checkLimit('bytes in the file', size, MAX_FILE_BYTES, CURE);
  const blocks: Buffer[] = [];
  let total = 0;
  while (total <= MAX_FILE_BYTES) {
    const wanted = Math.min(Math.max(size + 1 - total, BLOCK_BYTES), MAX_FILE_BYTES + 1 - total);
    const block = readBlock(file, wanted);
    blocks.push(block);
    total += block.length;
    if (block.length < wanted) return blocks.length === 1 ? block : Buffer.concat(blocks);
  }
  throw new ProphetError('too-large', `There are more bytes than the limit of ${formatCount(MAX_FILE_BYTES)}. ${CURE}`);
}

/** Opens a file for as long as `use` runs. */
export function withOpen<T>(path: string, flags: string, use: (file: number) => T, mode?: number): T {
  const file = openSync(path, flags, mode);
  try {
    return use(file);
  } finally {
    closeSync(file);
  }
}

/** The first `size` bytes of a file, as text. */
export const startOf = (path: string, size: number): string =>
  withOpen(path, 'r', (file) => readBlock(file, size).toString());

/** Reads a file, or standard input when the path is `-`, and parses its bytes. */
export function readFile<T>(path: string, parse: (bytes: Buffer) => T): T {
  return inFile(path, () => parse(path === '-' ? readAll(STANDARD_INPUT) : withOpen(path, 'r', readAll)));
}

/** Plain ASCII as text, which Node makes in a fraction of the time that decoding takes. Other bytes stay as they are. */
export const quickText = (bytes: Buffer): string | Uint8Array =>
  isAscii(bytes) && encodingOf(bytes) === 'utf-8' ? bytes.toString('latin1') : bytes;
