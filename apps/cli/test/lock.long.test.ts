import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { entry, json, mocking, useScratch } from './support';

const { scratch } = useScratch();
const policy = join(scratch, 'policy.json');
// Its path is longer than a socket's may be.
const folder = join(scratch, 'deep'.repeat(30));
const state = join(folder, 'journal');

beforeAll(() => void json('price', 'examples/van-hire.json', '--out', policy));
beforeEach(() => {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
});

const node = (mock = '') => [process.execPath, ...mocking(mock)];
const container = ['unshare', '--map-root-user', '--pid', '--fork', '--mount-proc', '--kill-child', process.execPath];
const decide = [entry, 'decide', policy, '--state', state];
const attempt = ([program, ...args]) => spawnSync(program, [...args, ...decide], { encoding: 'utf8' });
const refusal = (text) => ({ status: 2, stderr: expect.stringContaining(text) });

/** Starts a holder of the journal, and returns the function that kills it. */
async function hold([program, ...args]) {
  const child = spawn(program, [...args, ...decide]);
  const closed = once(child, 'close');
  async function kill() {
    child.kill('SIGKILL');
    await closed;
  }
  onTestFinished(kill);
  child.stdin.write('{"agent":"mon-day","value":90}\n');
  await once(child.stdout, 'data');
  return kill;
}

const canUnshare = spawnSync(container[0], [...container.slice(1), '--version']).status === 0;

test.runIf(canUnshare)('process 1 of one container respects that of another, until it is killed', async () => {
  const kill = await hold(container);
  const files = readdirSync(folder);
  for (const other of [container, node()])
    expect(attempt(other)).toMatchObject(refusal('in use by process 1 in another container. Stop it first.'));
  expect(readdirSync(folder)).toEqual(files);
  await kill();
  // The container's process dies a moment after the one that started it.
  await expect.poll(() => attempt(container).stderr, { timeout: 100_000 }).toContain('Resumed after 1 decision');
  expect(readdirSync(folder)).toEqual(['journal']);
});

describe.runIf(process.platform === 'linux')('a killed holder', () => {
  const otherBoot = `const read = fs.readFileSync; fs.readFileSync = (p, o) => /boot_id/.test(p) ? 'other' : read(p, o)`;
  const otherNamespace = `const link = fs.readlinkSync; fs.readlinkSync = (p) => /ns.pid/.test(p) ? 'other' : link(p)`;
  const [nfs, ext4] = [0x6969, 0xef53].map((type) => `fs.statfsSync = () => ({ type: ${type} })`);

  test.each([
    ['of an earlier boot, on a local disk', otherBoot, ext4],
    ['in another container of this machine, on a shared disk', otherNamespace, nfs],
  ])('%s is taken over', async (_, holder, disk) => {
    await (await hold(node(holder)))();
    expect(attempt(node(disk)).status).toBe(0);
    expect(readdirSync(folder)).toEqual(['journal']);
  });

  test('of another kernel, on a shared disk, may be alive, and the message names its file', async () => {
    await (await hold(node(otherBoot)))();
    const { stderr } = attempt(node(nfs));
    rmSync(/delete (.*)\.\n/.exec(stderr)[1]);
    expect(attempt(node(nfs)).status).toBe(0);
  });

  test.each([
    ['in this namespace', '', 0],
    ['in another namespace', otherNamespace, 2],
  ])('without a socket, %s', async (_, holder, status) => {
    const kill = await hold(node(holder));
    rmSync(
      join(
        folder,
        readdirSync(folder).find((name) => name.endsWith('.sock')),
      ),
    );
    expect(attempt(node())).toMatchObject(refusal('in use'));
    await kill();
    expect(attempt(node()).status).toBe(status);
  });
});

test.runIf(process.platform === 'linux')('the locks of the first release are understood', () => {
  const host = createHash('sha256').update(hostname()).digest('hex').slice(0, 8);
  const birth = readFileSync('/proc/self/stat', 'utf8').split(') ').at(-1).split(' ')[19];
  for (const [claim, message] of [
    [`${process.pid}-${birth}-${host}`, 'Stop it first'],
    [`${process.pid}-1-${host}`, undefined],
    [`${spawnSync('true').pid}-${birth}-${host}`, undefined],
    [`1-${birth}-${host}`, 'If that has ended, delete'],
    [`${process.pid}-1-00000000`, 'If that has ended, delete'],
  ]) {
    const path = `${state}.lock-${claim}`;
    writeFileSync(path, '');
    expect(attempt(node()), claim).toMatchObject(message ? refusal(message) : { status: 0 });
    expect(existsSync(path)).toBe(message !== undefined);
    rmSync(path, { force: true });
  }
});
