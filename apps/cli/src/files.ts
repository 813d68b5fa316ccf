import {
  accessSync,
  closeSync,
  constants,
  fsyncSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { ProphetError } from '@prophet/core';
import { checkLimit, MAX_FILE_BYTES } from '@prophet/core/internal/input';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path.',
  ENOTDIR: 'part of the path is not a folder. Check the path.',
  EISDIR: 'this is a folder. Name a file.',
  EACCES: 'permission is denied.',
  EPERM: 'permission is denied.',
  EROFS: 'the disk is read-only.',
  ENOSPC: 'the disk is full.',
};

/** Runs `action`, and puts the path in front of whatever it finds wrong with the file. */
export function inFile<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof ProphetError) throw new ProphetError(error.code, `${path}: ${error.message}`);
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    if (code && syscall) throw new ProphetError('invalid', `${path}: ${CAUSES[code] ?? message}`);
    throw error;
  }
}

/** Reads a file, or standard input when the path is `-`, and parses its bytes. */
export function readFile<T>(path: string, parse: (bytes: Uint8Array) => T): T {
  return inFile(path, () => {
    if (path === '-') return parse(readFileSync(0));
    checkLimit('bytes in the file', statSync(path).size, MAX_FILE_BYTES, 'Split it into shorter horizons.');
    return parse(readFileSync(path));
  });
}

function startOf(path: string): string {
  const [file, bytes] = [openSync(path, 'r'), Buffer.alloc(40)];
  readSync(file, bytes);
  closeSync(file);
  return bytes.toString();
}

/** Refuses, before any long work, an output that cannot be written or that would replace the input or a journal. */
export function checkOutput(path: string, input: string): void {
  inFile(path, () => {
    if (path === '-') throw new ProphetError('invalid', '--out writes a file, atomically. Name one.');
    const [target, source] = [path, input].map((file) => statSync(file, { throwIfNoEntry: false }));
    if (target && !target.isFile())
      throw new ProphetError('invalid', 'this is not an ordinary file. Name a file to write.');
    if (target && target.ino === source?.ino && target.dev === source.dev)
      throw new ProphetError('invalid', 'this is the input, which would be lost. Name another file.');
    if (target && target.size > 0 && startOf(path).includes('"prophet-journal"'))
      throw new ProphetError('invalid', 'this is a journal, whose sales would be lost. Name another file.');
    accessSync(dirname(path), constants.W_OK);
  });
}

/** Makes a new or renamed file in the folder survive a power cut, where the system allows it. */
export function syncFolder(path: string): void {
  if (process.platform === 'win32') return;
  const folder = openSync(path, 'r');
  fsyncSync(folder);
  closeSync(folder);
}

/** A reader sees the old file or the new one, whole, whenever this stops. */
export function writeAtomically(path: string, text: string): void {
  inFile(path, () => {
    const old = statSync(path, { throwIfNoEntry: false });
    const target = old ? realpathSync(path) : path;
    const draft = `${target}.${process.pid}.tmp`;
    try {
      writeFileSync(draft, text, { flush: true, mode: old?.mode });
      renameSync(draft, target);
    } finally {
      rmSync(draft, { force: true });
    }
    syncFolder(dirname(target));
  });
}
