import { writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import type { PolicyOptions, Progress } from '@prophet/core';
import { causeOf, codeOf } from './files/faults';

const STANDARD_OUTPUT = 1;

/** Milliseconds before progress is first shown, and between updates. Less reassures sooner, but flickers or fills a log. */
const PROGRESS_MS = { terminal: { first: 300, between: 100 }, log: { first: 2000, between: 5000 } };

const escapeChar = (char: string) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Text that cannot drive a terminal: control characters but the line feed, and those that reorder text, are spelt out. */
export const plain = (text: string): string => text.replace(/[^\P{Cc}\n]|[\u2028-\u202e\u2066-\u2069]/gu, escapeChar);

/** A user's text, kept to one line. */
export const oneLine = (text: string): string => plain(text).replaceAll('\n', escapeChar);

// Standard error only informs, so the work goes on when it is closed or full.
process.stderr.on('error', () => {});

function writeError(text: string): void {
  try {
    process.stderr.write(text);
  } catch {
    // Early releases of Node 20 throw when it is a file.
  }
}

let progressShown = false;

function clearProgress(): void {
  if (progressShown) writeError('\r\x1b[K');
  progressShown = false;
}

/** Ends the process, since nothing more can be answered. A reader such as `head` may leave early, which is no failure. */
function outputFailed(error: unknown): never {
  if (codeOf(error) === 'EPIPE') process.exit(0);
  notice(`error: standard output could not be written in full: ${causeOf(error)}`);
  process.exit(1);
}

process.stdout.on('error', outputFailed);

/** Writes all of the text to standard output, or ends the process. It resolves when the system has taken the text. */
export async function write(text: string): Promise<void> {
  clearProgress();
  const bytes = Buffer.from(plain(text));
  try {
    // Node's stream finishes a short write to a pipe or a terminal, but drops the rest of one to a file or a device.
    if (process.stdout instanceof Socket)
      await new Promise<void>((resolve, reject) => {
        process.stdout.write(bytes, (error) => (error ? reject(error) : resolve()));
      });
    else writeFileSync(STANDARD_OUTPUT, bytes);
  } catch (error) {
    outputFailed(error);
  }
}

export const print = (text: string): void => void write(`${text}\n`);

/** JSON escapes most control characters itself, and the escapes of the rest read back as the same text. */
export const printJson = (value: unknown): void => print(JSON.stringify(value));

export function notice(text: string): void {
  clearProgress();
  writeError(`${plain(text)}\n`);
}

/** A line of the service's log, on standard error: the time, the level and the message. */
export const logLine = (level: string, message: string): void =>
  notice(`${new Date().toISOString()} ${level.toUpperCase()} ${oneLine(message)}`);

/** Shows notices and progress on standard error: one line that changes in a terminal, and a line every few seconds in a log. */
export function withProgress(): PolicyOptions {
  const { isTTY } = process.stderr;
  const { first, between } = isTTY ? PROGRESS_MS.terminal : PROGRESS_MS.log;
  let next = performance.now() + first;
  const onProgress = ({ stage, fraction }: Progress) => {
    if (performance.now() < next) return;
    const done = fraction === undefined ? '' : ` ${Math.floor(100 * fraction)}%`;
    const line = `${oneLine(stage)}...${done} (${Math.round(performance.now() / 1000)} s)`;
    writeError(isTTY ? `\r\x1b[K${line}` : `${line}\n`);
    progressShown = Boolean(isTTY);
    next = performance.now() + between;
  };
  const told = new Set<string>();
  const onNotice = (message: string) => {
    if (!told.has(message)) notice(`note: ${message}`);
    told.add(message);
  };
  return { onProgress, onNotice };
}
