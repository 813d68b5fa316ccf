// A PostgreSQL cluster of the test's own, on a free port of the loopback address.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';

const DEBIAN = '/usr/lib/postgresql';

export function usePostgres() {
  const folder = mkdtempSync(join(tmpdir(), 'prophet-postgres-'));
  const bin = existsSync(DEBIAN) ? join(DEBIAN, readdirSync(DEBIAN).sort().at(-1), 'bin') : '';
  // PostgreSQL refuses to run as root.
  const as = process.getuid() === 0 ? ['runuser', '-u', 'postgres', '--'] : [];
  function run(name, ...args) {
    const [command, ...rest] = [...as, join(bin, name), '-D', join(folder, 'data'), ...args];
    execFileSync(command, rest, { cwd: folder, stdio: 'ignore' });
  }
  let databases = 0;
  const cluster = {
    password: 'sesame',
    url: (name = 'postgres') => `postgres://prophet:${cluster.password}@127.0.0.1:${cluster.port}/${name}`,
    psql: (url, input) => execFileSync(join(bin, 'psql'), ['-qX', '-v', 'ON_ERROR_STOP=1', url], { input }),
    /** SQL that puts a database back as it is now. */
    dump: (url) => execFileSync(join(bin, 'pg_dump'), ['--clean', '--if-exists', url]),
    newDatabase() {
      cluster.psql(cluster.url(), `CREATE DATABASE trial_${++databases}`);
      return cluster.url(`trial_${databases}`);
    },
    start: () => run('pg_ctl', 'start', '-w', '-l', 'log', '-o', `-p ${cluster.port} -h 127.0.0.1 -k ${folder}`),
    crash: () => run('pg_ctl', 'stop', '-m', 'immediate'),
  };
  beforeAll(async () => {
    const probe = createServer().listen(0, '127.0.0.1');
    await once(probe, 'listening');
    cluster.port = probe.address().port;
    probe.close();
    chmodSync(folder, 0o777);
    writeFileSync(join(folder, 'password'), cluster.password);
    run('initdb', '-U', 'prophet', '-A', 'scram-sha-256', '--pwfile', 'password', '--no-sync');
    cluster.start();
  });
  afterAll(() => {
    cluster.crash();
    rmSync(folder, { recursive: true, force: true });
  });
  return cluster;
}
