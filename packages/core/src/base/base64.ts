// Base 64 with padding (RFC 4648). `btoa` and `atob` need a string of the bytes, which costs several times as much.

const DIGITS = new TextEncoder().encode('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/');
const PAD = '='.charCodeAt(0);
const VALUES = new Int8Array(256).map((_, code) => DIGITS.indexOf(code));

export function toBase64(bytes: Uint8Array): string {
  const codes = new Uint8Array(4 * Math.ceil(bytes.length / 3));
  const last = bytes.length - 1;
  for (let i = 0, at = 0; i <= last; i += 3, at += 4) {
    const group = (bytes[i] << 16) | (i < last ? bytes[i + 1] << 8 : 0) | (i + 1 < last ? bytes[i + 2] : 0);
    codes[at] = DIGITS[group >> 18];
    codes[at + 1] = DIGITS[(group >> 12) & 63];
    codes[at + 2] = DIGITS[(group >> 6) & 63];
    codes[at + 3] = DIGITS[group & 63];
  }
  return new TextDecoder().decode(codes.fill(PAD, Math.ceil((4 * bytes.length) / 3)));
}

/** Undefined when the text is not base 64. */
export function fromBase64(text: string): Uint8Array | undefined {
  const codes = new TextEncoder().encode(text);
  if (codes.length % 4 !== 0) return undefined;
  const padding = text.endsWith('==') ? 2 : Number(text.endsWith('='));
  codes.fill(DIGITS[0], codes.length - padding);
  // The bytes take the place of the digits that have been read.
  for (let at = 0, i = 0; at < codes.length; at += 4, i += 3) {
    const group =
      (VALUES[codes[at]] << 18) | (VALUES[codes[at + 1]] << 12) | (VALUES[codes[at + 2]] << 6) | VALUES[codes[at + 3]];
    if (group < 0) return undefined;
    codes[i] = group >> 16;
    codes[i + 1] = group >> 8;
    codes[i + 2] = group;
  }
  return codes.subarray(0, (3 * codes.length) / 4 - padding);
}
