// A process id means something only in its scope: on Linux one PID namespace during one boot, and elsewhere one host.
import { createHash, randomUUID } from 'node:crypto';
import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { codeOf } from '../files/faults';

/** Eight hexadecimal digits that stand for some text in a file's name. */
export const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 8);

/** What cannot be read must match nobody else's. */
function orUnique(read: () => string): string {
  try {
    return read();
  } catch {
    return randomUUID();
  }
}

/** Tells one boot of a Linux kernel from every other. Its containers share it. */
export const bootId = (): string => orUnique(() => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8'));

export const hostScope = (): string => digest(hostname());

export const ownScope = (): string =>
  process.platform === 'linux' ? digest(bootId() + orUnique(() => readlinkSync('/proc/self/ns/pid'))) : hostScope();

/** When a process started, where Linux tells: it exposes a reused process id. A zombie has ended. */
export function birthOf(pid: number): string {
  try {
    // A /proc that was mounted for another namespace describes other processes.
    if (readlinkSync('/proc/self') !== String(process.pid)) return '0';
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
    return fields[0] === 'Z' ? 'ended' : fields[19];
  } catch {
    return '0';
  }
}

/** Whether another process of this scope still runs. A birth of 0 is unknown. */
export function isRunning(pid: number, birth: string): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (codeOf(error) === 'ESRCH') return false;
  }
  const found = birthOf(pid);
  return pid !== process.pid && found !== 'ended' && (found === birth || found === '0' || birth === '0');
}
