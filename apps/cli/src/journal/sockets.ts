// On Linux, the holder of a lock listens on a Unix socket beside it. The kernel takes connections for as long as the
// holder lives, however busy it is, and refuses them afterwards. That can be seen from any container.
import { once } from 'node:events';
import { closeSync, openSync, readdirSync, statfsSync, statSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { codeOf } from '../files/faults';
import { bootId, digest } from './processes';

export type Liveness = 'running' | 'ended' | 'unknown';

/** File systems that one kernel has to itself, by the numbers that statfs(2) gives them. */
const LOCAL_FILE_SYSTEMS = Object.values({
  ext: 0xef53,
  xfs: 0x58465342,
  btrfs: 0x9123683e,
  zfs: 0x2fc12fc1,
  f2fs: 0xf2f52010,
  tmpfs: 0x01021994,
  overlay: 0x794c7630,
});

const prefixOf = (claim: string) => `.prophet-${digest(claim)}-`;

/** The name says which kernel and mounted file system the socket is bound in, since it can be reached through no other. */
export const socketName = (folder: string, claim: string): string =>
  `${prefixOf(claim)}${digest(bootId() + statSync(folder).dev)}.sock`;

/** A socket's path has at most 107 bytes, so it goes through an open descriptor of the folder. */
const shortPath = (openFolder: number, name: string) => `/proc/self/fd/${openFolder}/${name}`;

/** Listens until the process ends, where the system and the folder allow it. */
export async function listen(folder: string, name: string): Promise<void> {
  if (process.platform !== 'linux') return;
  const server = createServer((connection) => connection.destroy()).unref();
  server.on('error', () => {});
  try {
    server.listen({ path: shortPath(openSync(folder, 'r'), name), writableAll: true });
    await once(server, 'listening');
  } catch {
    // The lock holds without a socket. Only a process of the same scope can then tell that it is stale.
  }
}

export const findSocket = (folder: string, claim: string): string | undefined =>
  readdirSync(folder, { withFileTypes: true }).find(
    (entry) => entry.isSocket() && entry.name.startsWith(prefixOf(claim)),
  )?.name;

/** What the socket of a claim proves about its holder. */
export async function probe(folder: string, claim: string, name: string): Promise<Liveness> {
  const openFolder = openSync(folder, 'r');
  const connection = connect(shortPath(openFolder, name));
  try {
    await once(connection, 'connect');
    return 'running';
  } catch (error) {
    if (codeOf(error) !== 'ECONNREFUSED') return 'unknown';
    // On a shared disk, the socket of a holder that runs on another machine refuses too.
    const isReachable = name === socketName(folder, claim) || LOCAL_FILE_SYSTEMS.includes(statfsSync(folder).type);
    return isReachable ? 'ended' : 'unknown';
  } finally {
    connection.destroy();
    closeSync(openFolder);
  }
}
