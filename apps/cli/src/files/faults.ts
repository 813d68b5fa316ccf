import { ProphetError } from '@prophet/core';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path.',
  ENOTDIR: 'part of the path is not a folder. Check the path.',
  EISDIR: 'this is a folder. Name a file.',
  EACCES: 'permission is denied.',
  EPERM: 'permission is denied.',
  EROFS: 'the disk is read-only.',
  ENOSPC: 'the disk is full.',
  EDQUOT: 'the disk quota is used up.',
  EFBIG: 'the file has reached the largest size that the system allows.',
};

/** The system's name for an error, such as ENOENT. */
export const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

/** A system's error in plain words. */
export const causeOf = (error: unknown): string => CAUSES[codeOf(error)] ?? (error as Error).message;

/** An error that was met in a file, with the path in front. One that is no fault of the file is unchanged. */
export function withPath(path: string, error: unknown): unknown {
  if (error instanceof ProphetError) return new ProphetError(error.code, `${path}: ${error.message}`);
  const { code, syscall } = error as NodeJS.ErrnoException;
  return code && syscall ? new ProphetError('invalid', `${path}: ${causeOf(error)}`) : error;
}

/** Runs `action`, and puts the path in front of whatever it finds wrong with the file. */
export function inFile<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw withPath(path, error);
  }
}
