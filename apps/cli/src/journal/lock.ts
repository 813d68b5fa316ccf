// Node has no flock. A process claims a file by creating an empty one beside it, FILE.lock-PID-BIRTH-SCOPE, and then
// looks for other claims. Of two that start together at least one sees the other, so there is no race to take over
// from a process that was killed. A claim is cleared only when its holder is known to have ended.
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ProphetError } from '@prophet/core';
import { birthOf, hostScope, isRunning, ownScope } from './processes';
import { findSocket, type Liveness, listen, probe, socketName } from './sockets';

interface Claim {
  readonly name: string;
  readonly pid: number;
  readonly birth: string;
  readonly scope: string;
  readonly socket: string | undefined;
}

function claimsIn(folder: string, prefix: string): Claim[] {
  return readdirSync(folder).flatMap((name) => {
    const parts = name.startsWith(prefix) && /^(\d+)-(\d+)-([\da-f]{8})$/.exec(name.slice(prefix.length));
    if (!parts) return [];
    return { name, pid: Number(parts[1]), birth: parts[2], scope: parts[3], socket: findSocket(folder, name) };
  });
}

async function livenessOf(folder: string, { name, pid, birth, scope, socket }: Claim): Promise<Liveness> {
  const proven = socket === undefined ? 'unknown' : await probe(folder, name, socket);
  if (proven !== 'unknown') return proven;
  // The first release gave the host as the scope on Linux too. Process 1, or this very id, points to another container.
  const isFromThisHost = scope === hostScope() && pid !== 1 && pid !== process.pid;
  if (scope !== ownScope() && !isFromThisHost) return 'unknown';
  return isRunning(pid, birth) ? 'running' : 'ended';
}

/** The socket comes before its claim and goes after it, so that no claim is left without the means to check it. */
function clear(folder: string, { name, socket }: Pick<Claim, 'name' | 'socket'>): void {
  rmSync(join(folder, name), { force: true });
  if (socket !== undefined) rmSync(join(folder, socket), { force: true });
}

function refusal(folder: string, { name, pid, scope }: Claim, liveness: Liveness): ProphetError {
  const where = [ownScope(), hostScope()].includes(scope) ? '' : ' in another container';
  const rest =
    liveness === 'running'
      ? `${where}. Stop it first.`
      : ` on another machine or in another container. If that has ended, delete ${join(folder, name)}.`;
  return new ProphetError('invalid', `this journal is in use by process ${pid}${rest}`);
}

/** Holds the file at a real path until this process exits, or throws when another may hold it. */
export async function lock(path: string): Promise<void> {
  const folder = dirname(path);
  const prefix = `${basename(path)}.lock-`;
  const name = `${prefix}${process.pid}-${birthOf(process.pid)}-${ownScope()}`;
  const socket = socketName(folder, name);
  process.on('exit', () => {
    try {
      clear(folder, { name, socket });
    } catch {
      // The next start clears what is left.
    }
  });
  await listen(folder, socket);
  writeFileSync(join(folder, name), '');
  for (const claim of claimsIn(folder, prefix)) {
    if (claim.name === name) continue;
    const liveness = await livenessOf(folder, claim);
    if (liveness !== 'ended') throw refusal(folder, claim, liveness);
    clear(folder, claim);
  }
}
