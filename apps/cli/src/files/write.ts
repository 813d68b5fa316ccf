import { randomBytes } from 'node:crypto';
import {
  accessSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { ProphetError } from '@prophet/core';
import { codeOf, inFile } from './faults';
import { STANDARD_INPUT, startOf, withOpen } from './read';

/** How systems say that they do not offer an operation, or not to this user. A failing disk says something else. */
const UNSUPPORTED = ['EINVAL', 'ENOTSUP', 'EOPNOTSUPP', 'ENOSYS', 'EBADF', 'EISDIR', 'EROFS', 'EPERM', 'EACCES'];

function whereSupported(action: () => void): void {
  try {
    action();
  } catch (error) {
    if (!UNSUPPORTED.includes(codeOf(error))) throw error;
  }
}

/** Refuses, before any long work, an output that cannot be written or that would replace the input or a journal. */
export function checkOutput(path: string, input: string): void {
  const exactly = { bigint: true, throwIfNoEntry: false } as const;
  const source = inFile(input, () =>
    input === '-' ? fstatSync(STANDARD_INPUT, { bigint: true }) : statSync(input, exactly),
  );
  inFile(path, () => {
    if (path === '-') throw new ProphetError('invalid', '--out writes a file, atomically. Name one.');
    const target = statSync(path, exactly);
    if (target && !target.isFile())
      throw new ProphetError('invalid', 'this is not an ordinary file. Name a file to write.');
    if (target && target.ino === source?.ino && target.dev === source.dev)
      throw new ProphetError('invalid', 'this is the input, which would be lost. Name another file.');
    if (target && target.size > 0 && startOf(path, 40).includes('"prophet-journal"'))
      throw new ProphetError('invalid', 'this is a journal, whose sales would be lost. Name another file.');
    accessSync(dirname(path), constants.W_OK);
  });
}

/** Makes a new or renamed file in the folder survive a power cut, where the system allows it. */
export function syncFolder(path: string): void {
  if (process.platform !== 'win32') whereSupported(() => withOpen(path, 'r', fsyncSync));
}

/** A user may be allowed to set the group but not the owner. The mode is last, since those two clear some of its bits. */
function copyAccess({ uid, gid, mode }: Stats, file: number): void {
  whereSupported(() => fchownSync(file, -1, gid));
  whereSupported(() => fchownSync(file, uid, -1));
  whereSupported(() => fchmodSync(file, mode & 0o7777));
}

/** A reader sees the old file or the new one, whole, whenever this stops. The new one has the old one's mode and owner. */
export function writeAtomically(path: string, text: string): void {
  inFile(path, () => {
    const old = statSync(path, { throwIfNoEntry: false });
    const target = old ? realpathSync(path) : path;
    const draft = `${target}.${randomBytes(4).toString('hex')}.tmp`;
    const fill = (file: number) => {
      writeFileSync(file, text);
      if (old) copyAccess(old, file);
      fsyncSync(file);
    };
    try {
      withOpen(draft, 'wx', fill, old?.mode);
      renameSync(draft, target);
    } finally {
      rmSync(draft, { force: true });
    }
    syncFolder(dirname(target));
  });
}
