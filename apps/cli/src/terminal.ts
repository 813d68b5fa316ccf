import type { PolicyOptions, Progress } from '@prophet/core';

const escapeChar = (char: string) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Text that cannot drive a terminal: control characters but the line feed, and those that reorder text, are spelt out. */
export const plain = (text: string): string => text.replace(/[^\P{Cc}\n]|[\u2028-\u202e\u2066-\u2069]/gu, escapeChar);

/** A user's text, kept to one line. */
export const oneLine = (text: string): string => plain(text).replaceAll('\n', escapeChar);

let progressShown = false;

function clearProgress(): void {
  if (progressShown) process.stderr.write('\r\x1b[K');
  progressShown = false;
}

export function print(text: string): void {
  clearProgress();
  process.stdout.write(`${plain(text)}\n`);
}

/** JSON escapes most control characters itself, and the escapes of the rest read back as the same text. */
export const printJson = (value: unknown): void => print(JSON.stringify(value));

export function notice(text: string): void {
  clearProgress();
  process.stderr.write(`${plain(text)}\n`);
}

/** Shows notices and progress on standard error: one line that changes in a terminal, and a line every few seconds in a log. */
export function withProgress(): PolicyOptions {
  const { isTTY } = process.stderr;
  let next = performance.now() + (isTTY ? 300 : 2000);
  const onProgress = ({ stage, fraction }: Progress) => {
    if (performance.now() < next) return;
    const done = fraction === undefined ? '' : ` ${Math.floor(100 * fraction)}%`;
    const line = `${oneLine(stage)}...${done} (${Math.round(performance.now() / 1000)} s)`;
    process.stderr.write(isTTY ? `\r\x1b[K${line}` : `${line}\n`);
    progressShown = Boolean(isTTY);
    next = performance.now() + (isTTY ? 100 : 5000);
  };
  const told = new Set<string>();
  const onNotice = (message: string) => {
    if (!told.has(message)) notice(`note: ${message}`);
    told.add(message);
  };
  return { onProgress, onNotice };
}
