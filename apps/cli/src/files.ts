import { readFileSync, statSync } from 'node:fs';
import { ProphetError } from '@prophet/core';
import { checkLimit, MAX_FILE_BYTES } from '@prophet/core/internal';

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
