import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, chownSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { spareMemory } from '../src/threads';
import { entry, json, mocking, prophet, root, shell, useScratch } from './support';

const { save, scratch } = useScratch();
const problem = join(root, 'examples/van-hire.json');
const policy = join(scratch, 'policy.json');
const request = '{"agent":"mon-day","value":90}\n';
const inScratch = (script) => shell(script, { cwd: scratch });
const onLinux = process.platform === 'linux';

beforeAll(() => {
  json('price', problem, '--out', policy);
  save('requests', request.repeat(100));
});

describe.runIf(onLinux)('standard output', () => {
  test.each([
    '--version',
    'fit --help',
    'price "$EXAMPLES/van-hire.json"',
    'evaluate "$EXAMPLES/example-1.json" --policies threshold --exact --json',
    'decide policy.json < requests',
  ])('%s says that the disk is full', (command) => {
    expect(inScratch(`prophet ${command} > /dev/full`)).toMatchObject({
      status: 1,
      stderr: 'error: standard output could not be written in full: the disk is full.\n',
    });
  });

  test.each(['fit --help', 'price "$EXAMPLES/van-hire.json" --json', 'decide policy.json < requests'])(
    '%s says that a write was cut short',
    (command) => {
      const { status, stderr } = inScratch(`ulimit -f 1; prophet ${command} > part`);
      expect([status, stderr]).toEqual([1, expect.stringMatching(/standard output.*largest size/)]);
    },
  );

  test('a reader may leave early', async () => {
    const child = spawn(process.execPath, [entry, 'price', problem]);
    child.stdout.destroy();
    expect(await Promise.all([text(child.stderr), once(child, 'close')])).toEqual(['', [0, null]]);
  });
});

test('decide goes on when standard error is closed or full', async () => {
  const args = ['decide', policy, '--state', join(scratch, 'quiet.jsonl')];
  const { stdout } = prophet(args, { input: request });
  expect(prophet(args).stderr).toContain('Resumed');
  const child = spawn(process.execPath, [entry, ...args]);
  child.stderr.destroy();
  child.stdin.end(request);
  expect(await Promise.all([text(child.stdout), once(child, 'close')])).toEqual([stdout, [0, null]]);
  if (onLinux)
    expect(inScratch('prophet decide policy.json --state quiet.jsonl < requests 2> /dev/full')).toMatchObject({
      status: 0,
      stdout: stdout.repeat(100),
    });
});

describe.runIf(onLinux)('input of unknown size', () => {
  test.each(['prophet price /dev/zero', 'cat /dev/zero | prophet backtest - --capacity 1'])(
    '%s is refused',
    (script) => {
      expect(inScratch(script)).toMatchObject({ status: 2, stderr: expect.stringContaining('limit of 500,000,000') });
    },
  );

  test('is read whole, though it is non-blocking and comes late', () => {
    save('padded.json', ' '.repeat(3e6) + readFileSync(problem, 'utf8'));
    // Node makes a pipe non-blocking when its stream is first asked for.
    save('non-blocking.cjs', 'process.stdin');
    const { stdout, stderr } = inScratch(
      '(sleep 1; cat padded.json) | "$NODE" -r ./non-blocking.cjs "$ENTRY" price - --json',
    );
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toEqual(json('price', problem));
  });
});

describe('--out', () => {
  const failingSync = (kind, code) =>
    mocking(
      `const { fsyncSync } = fs; fs.fsyncSync = (fd) => fs.fstatSync(fd).is${kind}() ? fail('${code}') : fsyncSync(fd)`,
    );

  test.runIf(onLinux).each([
    ['EINVAL', 0],
    ['ENOTSUP', 0],
    ['EIO', 2],
  ])("a folder's fsync that answers %s ends with %i", (code, status) => {
    const node = failingSync('Directory', code);
    expect(prophet(['price', problem, '--out', join(scratch, code)], { node }).status).toBe(status);
    expect(prophet(['decide', policy, '--state', join(scratch, `${code}.jsonl`)], { node }).status).toBe(status);
  });

  test('keeps the old file when the new one cannot be synced', () => {
    const out = save('kept.json', 'old');
    expect(prophet(['price', problem, '--out', out], { node: failingSync('File', 'EIO') }).status).toBe(2);
    expect(readFileSync(out, 'utf8')).toBe('old');
    expect(readdirSync(scratch).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  });

  test.runIf(onLinux)('keeps the mode and the owner', () => {
    const out = save('shared.json', 'old');
    chmodSync(out, 0o664);
    if (process.getuid() === 0) chownSync(out, 12, 34);
    const { mode, uid, gid } = statSync(out);
    inScratch('umask 077; prophet price "$EXAMPLES/van-hire.json" --out shared.json');
    expect(readFileSync(out)).toEqual(readFileSync(policy));
    expect(statSync(out)).toMatchObject({ mode, uid, gid });
  });

  test.runIf(onLinux).each(['price -', 'fit - --capacity 1'])('of %s is not its standard input', (command) => {
    const input = save('in.json', readFileSync(problem));
    expect(inScratch(`prophet ${command} --out in.json < in.json`).stderr).toContain('this is the input');
    expect(readFileSync(input)).toEqual(readFileSync(problem));
  });
});

test.each([
  ['price', problem, '--out', '--json'],
  ['price', problem, '--out', '--version'],
  ['price', problem, '--out', '-h'],
  ['decide', policy, '--state', '--json'],
  ['backtest', 'log.csv', '--from', '--capacity=3'],
])('a flag is not a value: %s %s %s %s', (...args) => {
  const { status, stderr } = prophet(args, { cwd: scratch });
  expect([status, stderr]).toEqual([2, expect.stringContaining(`${args[2]} needs a value`)]);
  expect(existsSync(join(scratch, args[3]))).toBe(false);
});

test('negative numbers, - and whatever follows = are values', () => {
  const log = save('negative.csv', 'start,end,-\n-9,-8,5\n-7,-6,5\n-3,-2,5\n');
  const flags = [
    '--capacity',
    '1',
    '--from',
    '-4',
    '--to',
    '-.5',
    '--cycle',
    '4',
    '--value-column',
    '-',
    '--out=--odd',
  ];
  expect(prophet(['fit', log, ...flags], { cwd: scratch })).toMatchObject({ status: 0 });
  expect(existsSync(join(scratch, '--odd'))).toBe(true);
});

test("threads are counted within a container's memory", () => {
  const limit = vi.spyOn(process, 'constrainedMemory');
  const used = vi.spyOn(process.memoryUsage, 'rss').mockReturnValue(3000);
  onTestFinished(() => {
    limit.mockRestore();
    used.mockRestore();
  });
  limit.mockReturnValue(5000);
  expect(spareMemory()).toBe(2000);
  for (const none of [0, undefined]) {
    limit.mockReturnValue(none);
    expect(spareMemory()).toBeGreaterThan(1e6);
  }
});
