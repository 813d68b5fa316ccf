// Lists of numbers as short text, with no loss. Both layouts are part of the policy format (docs/formats.md).
// A count is written seven bits to a byte, lowest first, and each byte but its last has the top bit set.
import { fromBase64, toBase64 } from '../base/base64';
import { invalid } from '../base/faults';

export const damaged = (place: string) =>
  invalid(place, 'the policy file has been changed or damaged. Restore it, or price the problem again.');

const MOST_COUNT_BYTES = 5;

class Writer {
  readonly bytes: Uint8Array;
  at = 0;

  constructor(room: number) {
    this.bytes = new Uint8Array(room);
  }

  count(count: number): void {
    for (; count > 127; count >>>= 7) this.bytes[this.at++] = count | 128;
    this.bytes[this.at++] = count;
  }

  /** The steps 0, −1, 1, −2, … are the counts 0, 1, 2, 3, … */
  step(step: number): void {
    this.count(((step << 1) ^ (step >> 31)) >>> 0);
  }

  text(): string {
    return toBase64(this.bytes.subarray(0, this.at));
  }
}

class Reader {
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private at = 0;

  /** Every entry takes a byte at least, so a wrong `length` is refused before room is made for it. */
  constructor(
    text: string,
    length: number,
    private readonly place: string,
  ) {
    const bytes = typeof text === 'string' ? fromBase64(text) : undefined;
    if (!bytes || !(length >= 0 && length <= bytes.length)) throw damaged(place);
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  count(): number {
    let count = 0;
    for (let shift = 0; this.at < this.bytes.length; shift += 7) {
      const byte = this.bytes[this.at++];
      count |= (byte & 127) << shift;
      if (byte < 128) return count >>> 0;
    }
    throw damaged(this.place);
  }

  step(): number {
    const count = this.count();
    return (count >>> 1) ^ -(count & 1);
  }

  float(): number {
    this.at += 8;
    if (this.at > this.bytes.length) throw damaged(this.place);
    return this.view.getFloat64(this.at - 8, true);
  }

  finish(): void {
    if (this.at !== this.bytes.length) throw damaged(this.place);
  }
}

/** Each entry is its step from the one before. */
export function packIntegers(integers: Int32Array): string {
  const writer = new Writer(MOST_COUNT_BYTES * integers.length);
  for (let i = 0, before = 0; i < integers.length; before = integers[i++]) writer.step((integers[i] - before) | 0);
  return writer.text();
}

export function unpackIntegers(text: string, length: number, place: string): Int32Array {
  const reader = new Reader(text, length, place);
  const integers = new Int32Array(length);
  for (let i = 0, before = 0; i < length; before = integers[i++]) integers[i] = before + reader.step();
  reader.finish();
  return integers;
}

/** The writer looks for repeats in a table of 2^this cells. More finds those further apart, and is slower to reach. */
const TABLE_BITS = 15;

/** The counts that start a new number: one in full, or a step from the entry before. Those above repeat a new number. */
const IN_FULL = 0;
const BY_STEP = 1;

export function packFloats(floats: Float64Array): string {
  const writer = new Writer(9 * floats.length);
  const view = new DataView(writer.bytes.buffer);
  const remembered = new Float64Array(2 ** TABLE_BITS);
  const rank = new Int32Array(2 ** TABLE_BITS);
  for (let i = 0, written = 0; i < floats.length; i++) {
    const float = floats[i];
    // NaN has many forms, and the same policy must always give the same text.
    if (Number.isNaN(float)) view.setBigUint64(writer.at + 1, 0x7ff8000000000000n, true);
    else view.setFloat64(writer.at + 1, float, true);
    const mixed = Math.imul(view.getInt32(writer.at + 1, true), 0x85ebca6b) ^ view.getInt32(writer.at + 5, true);
    const cell = Math.imul(mixed ^ (mixed >>> 15), 0x9e3779b1) >>> (32 - TABLE_BITS);
    if (rank[cell] > 0 && Object.is(remembered[cell], float)) {
      writer.count(BY_STEP + written + 1 - rank[cell]);
      continue;
    }
    const before = i > 0 ? floats[i - 1] : 0;
    const step = (float - before) | 0;
    if (Number.isFinite(float) && Object.is(before + step, float)) {
      writer.count(BY_STEP);
      writer.step(step);
    } else {
      writer.count(IN_FULL);
      writer.at += 8;
    }
    remembered[cell] = float;
    rank[cell] = ++written;
  }
  return writer.text();
}

export function unpackFloats(text: string, length: number, place: string): Float64Array {
  const reader = new Reader(text, length, place);
  const floats = new Float64Array(length);
  const fresh = new Int32Array(length);
  for (let i = 0, written = 0; i < length; i++) {
    const count = reader.count();
    if (count - BY_STEP > written) throw damaged(place);
    if (count > BY_STEP) {
      floats[i] = floats[fresh[written - (count - BY_STEP)]];
    } else {
      floats[i] = count === IN_FULL ? reader.float() : (i > 0 ? floats[i - 1] : 0) + reader.step();
      fresh[written++] = i;
    }
  }
  reader.finish();
  return floats;
}
