// Node has no flock. A process claims a file by creating an empty one beside it, whose name says who it is, and then
// looks for other claims. Of two that start together at least one sees the other, so there is no race to take over
// from a process that was killed.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { ProphetError } from '@prophet/core';

const HOST = createHash('sha256').update(hostname()).digest('hex').slice(0, 8);

/** When a process started, where Linux tells: it exposes a reused process id. A zombie has ended. */
function birthOf(pid: number): string {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
    return fields[0] === 'Z' ? 'ended' : fields[19];
  } catch {
    return '0';
  }
}

function isAlive(pid: number, birth: string): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ESRCH') return false;
  }
  return pid !== process.pid && ['0', birth].includes(birthOf(pid));
}

/** Holds the file at a real path for this process, and returns the function that lets it go. */
export function lock(path: string): () => void {
  const [folder, prefix] = [dirname(path), `${basename(path)}.lock-`];
  const own = `${prefix}${process.pid}-${birthOf(process.pid)}-${HOST}`;
  const release = () => rmSync(join(folder, own), { force: true });
  writeFileSync(join(folder, own), '');
  for (const name of readdirSync(folder)) {
    const claim =
      name !== own && name.startsWith(prefix) && /^(\d+)-(\d+)-([\da-f]{8})$/.exec(name.slice(prefix.length));
    if (!claim) continue;
    const [, pid, birth, host] = claim;
    if (host === HOST && !isAlive(Number(pid), birth)) {
      rmSync(join(folder, name), { force: true });
      continue;
    }
    release();
    const cure = host === HOST ? '. Stop it first.' : ` on another machine. If that has ended, delete ${name}.`;
    throw new ProphetError('invalid', `this journal is in use by process ${pid}${cure}`);
  }
  return release;
}
