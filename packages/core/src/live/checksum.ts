// Both functions are part of the policy format.

const FACTORS = [0x01000193, 0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f];

function mix(hash: number, code: number, factor: number): number {
  const product = Math.imul(hash ^ code, factor);
  return product ^ (product >>> 15);
}

/** 128 bits, from four multiplicative hashes of the UTF-16 code units. One pass lets the processor overlap them. */
export function checksum(text: string): string {
  const [p, q, r, s] = FACTORS.map((factor) => factor | 0);
  let a = p | 0;
  let b = q | 0;
  let c = r | 0;
  let d = s | 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    a = mix(a, code, p);
    b = mix(b, code, q);
    c = mix(c, code, r);
    d = mix(d, code, s);
  }
  return [a, b, c, d].map((hash) => (hash >>> 0).toString(16).padStart(8, '0')).join('');
}

const LONG_TEXT = 1000;

/** For `JSON.stringify`. From version 2 on, a long text counts by its own checksum, so no column is copied to check it. */
export const hashLongTexts = (_key: string, value: unknown): unknown =>
  typeof value === 'string' && value.length > LONG_TEXT ? checksum(value) : value;
