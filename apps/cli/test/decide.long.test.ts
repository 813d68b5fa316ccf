import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, cpSync, readdirSync, readFileSync, symlinkSync, truncateSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { beforeAll, expect, test } from 'vitest';
import { rentals, seeded } from '../../../test/support/rentals';
import { entry, json, mocking, prophet, useScratch } from './support';

const { save, scratch } = useScratch();

const file = rentals({ agents: 150, capacity: 3, length: 12, lead: 4 });
const requests = file.agents.map(({ id, at, uses, values }, t) =>
  JSON.stringify(t % 3 ? { id: `w${t}`, at, uses, value: values[t % 2].value } : { agent: id, value: values[1].value }),
);
const policy = join(scratch, 'policy.json');
const decide = (lines, ...args) => prophet(['decide', policy, ...args], { input: lines.join('\n') });
const linesOf = ({ stdout }) => stdout.trimEnd().split('\n');
let unbroken = [];

beforeAll(() => {
  json('price', save('problem.json', file), '--out', policy);
  unbroken = linesOf(decide(requests));
});

function start(state) {
  const child = spawn(process.execPath, [entry, 'decide', policy, '--state', state]);
  child.stdin.on('error', () => {});
  return {
    child,
    closed: once(child, 'close'),
    answers: createInterface({ input: child.stdout })[Symbol.asyncIterator](),
  };
}

test('killed at random points, it gives the answers of an unbroken run', async () => {
  const random = seeded(3);
  const state = join(scratch, 'killed.jsonl');
  const heard = [];
  while (heard.length < requests.length) {
    const { child, closed, answers } = start(state);
    // Some requests are answered in turn. More are then sent, and it dies somewhere in the middle of them.
    for (let left = 1 + random() * 20; left > 0 && heard.length < requests.length; left--) {
      child.stdin.write(`${requests[heard.length]}\n`);
      heard.push((await answers.next()).value);
    }
    child.stdin.write(
      requests
        .slice(heard.length, heard.length + 9)
        .map((line) => `${line}\n`)
        .join(''),
    );
    await new Promise((resume) => setTimeout(resume, random() * 4));
    child.kill('SIGKILL');
    await closed;
    if (random() < 0.5) appendFileSync(state, '{"request":{"id":"to');
  }
  expect(heard).toEqual(unbroken);
  expect(unbroken.filter((line) => JSON.parse(line).accepted).length).toBeGreaterThan(20);
  expect(linesOf(decide(requests, '--state', state))).toEqual(unbroken);
  expect(readFileSync(state, 'utf8').trimEnd().split('\n')).toHaveLength(1 + requests.length);
  expect(readdirSync(scratch).filter((name) => name.includes('.lock'))).toEqual([]);
});

test('a journal cut at any byte resumes', () => {
  const state = join(scratch, 'cut.jsonl');
  decide(requests, '--state', state);
  const { length } = readFileSync(state);
  for (const size of [length - 1, length - 2, length >> 1, 20, 0]) {
    truncateSync(state, size);
    expect(linesOf(decide(requests, '--state', state))).toEqual(unbroken);
  }
});

test('a torn journal resumes where a handle that appends cannot truncate, as on Windows', () => {
  const state = join(scratch, 'windows.jsonl');
  decide(requests, '--state', state);
  const whole = readFileSync(state, 'utf8');
  truncateSync(state, whole.length - 9);
  const node = mocking(`const { openSync, ftruncateSync } = fs, flags = new Map();
    fs.openSync = (path, how, mode) => { const fd = openSync(path, how, mode); flags.set(fd, how); return fd; };
    fs.ftruncateSync = (fd, size) => /a/.test(flags.get(fd)) ? fail('EPERM') : ftruncateSync(fd, size)`);
  const resumed = prophet(['decide', policy, '--state', state], { node, input: requests.join('\n') });
  expect(linesOf(resumed)).toEqual(unbroken);
  expect(readFileSync(state, 'utf8')).toBe(whole);
});

test('a journal resumes, whatever the length of its lines', () => {
  const state = join(scratch, 'wide.jsonl');
  decide(requests, '--state', state);
  const lines = readFileSync(state, 'utf8').trimEnd().split('\n');
  const padded = lines.map((line, i) => `${' '.repeat(i % 50 ? 300_001 : 2_500_000)}${line}\r\n`);
  const args = ['decide', policy, '--state', save('wide.jsonl', `\ufeff${padded.join('')}`)];
  const resumed = prophet(args, { input: requests.join('\n') });
  expect(resumed.stderr).toContain('Resumed after 150 decisions');
  expect(linesOf(resumed)).toEqual(unbroken);
});

test('decisions that were made within a heap resume within it', () => {
  const args = ['decide', policy, '--state', join(scratch, 'long.jsonl')];
  const node = ['--max-old-space-size=64'];
  const uses = (t) => [{ ...file.agents[0].uses[0], from: t, to: t + 1 }];
  const many = Array.from({ length: 50_000 }, (_, t) =>
    JSON.stringify({ id: `é${t}`, at: t, uses: uses(t), value: 5 }),
  );
  const made = linesOf(prophet(args, { node, input: many.join('\n') }));
  const resumed = prophet(args, { node, input: many.at(-1) });
  expect(resumed.stderr).toContain('Resumed after 50,000 decisions');
  expect(linesOf(resumed)).toEqual([made.at(-1)]);
});

test('a journal that is held, foreign or damaged is refused, and left alone', async () => {
  const state = join(scratch, 'held.jsonl');
  const { child, closed, answers } = start(state);
  child.stdin.write(`${requests[0]}\n`);
  await answers.next();
  symlinkSync(state, join(scratch, 'link.jsonl'));
  expect(decide([], '--state', join(scratch, 'link.jsonl'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`in use by process ${child.pid}`),
  });
  child.stdin.end();
  await closed;

  expect(prophet(['price', 'examples/van-hire.json', '--out', state]).stderr).toContain('this is a journal');
  const text = readFileSync(state, 'utf8');
  for (const [content, message] of [
    [text.replace(/"policy":"./, '"policy":"x'), 'another policy'],
    [`${text}oops\n${text.split('\n')[1]}\n`, 'line 3 is damaged'],
    ['my only notes', 'not a journal'],
    [readFileSync(policy, 'utf8'), 'expected a journal'],
  ]) {
    const path = save('other.jsonl', content);
    expect(decide(requests, '--state', path)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
    expect(readFileSync(path, 'utf8')).toBe(content);
  }
});

test('a bad line gets an error, a quote changes nothing, and the stream goes on', () => {
  const lines = [
    '{"agent":"a90"}',
    'nonsense',
    '[]',
    '{"agent":"a0","vaule":9}',
    requests[0],
    '',
    requests[1],
    '{"id":"late","at":0,"uses":[],"value":1}',
    requests[2],
  ];
  const [quote, ...rest] = linesOf(decide(lines)).map((line) => JSON.parse(line));
  const error = (text) => ({ error: expect.stringContaining(text) });
  expect(quote).toMatchObject({ id: 'a90', accepted: false, reason: 'quoted' });
  const [first, second, third] = unbroken.map((line) => JSON.parse(line));
  expect(rest).toEqual([
    error('not valid JSON'),
    error('expected a request'),
    error('"vaule"'),
    first,
    second,
    error('order of arrival'),
    third,
  ]);
});

test('it decides where no solver is installed', () => {
  cpSync(dirname(entry), join(scratch, 'bare'), { recursive: true });
  save('bare/package.json', { type: 'module' });
  const bare = { entry: join(scratch, 'bare/index.js'), input: requests.join('\n') };
  expect(linesOf(prophet(['decide', policy], bare))).toEqual(unbroken);
  expect(prophet(['price', join(scratch, 'problem.json')], bare)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('solver could not be loaded'),
  });
});

test('it serves bidders', () => {
  const auction = join(scratch, 'auction.json');
  json('price', 'examples/tool-hire.json', '--out', auction);
  const { stdout } = prophet(['decide', auction], { input: '{"agent":"paver","clauses":[{"paver/mixer":900}]}' });
  expect(JSON.parse(stdout)).toMatchObject({ id: 'paver', accepted: true, bundle: ['paver/mixer'] });
});
