// Invented files in the shapes of real exports, each with its right reading.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readLog } from '../src';

const fixture = (name) => readFileSync(new URL(`fixtures/logs/${name}`, import.meta.url));
const cases = String(fixture('expected.jsonl'))
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

function optionsOf(args) {
  const options = { columns: {} };
  for (let i = 0; i < args.length; i++) {
    const key = args[i].slice(2).replace(/-./g, ([, letter]) => letter.toUpperCase());
    const value = key === 'dayUse' || args[++i];
    const [, role] = /^(start|end|value|resource)Column$/.exec(key) ?? [];
    if (role) options.columns[role] = value;
    else options[key] = ['where', 'cancelled'].includes(key) ? [value] : value;
  }
  return options;
}
const instant = (time) =>
  typeof time === 'number' ? time : Date.parse(/[+-]\d\d:\d\d$/.test(time) ? time : `${time}Z`);

test.each(cases.filter(({ expected }) => expected))('$file is read with $args', ({ file, args, expected }) => {
  const { requests } = readLog(fixture(file), optionsOf(args));
  const kept = requests.filter(({ cancelled }) => !cancelled);
  expect(kept).toHaveLength(expected.requests);
  expect(requests.length - kept.length).toBe(expected.cancelled ?? 0);
  expect(kept.reduce((sum, { value }) => sum + value, 0)).toBeCloseTo(expected.value, 2);
  expect(kept.reduce((sum, { units = 1 }) => sum + units, 0)).toBe(expected.units ?? expected.requests);
  if (expected.first)
    expect(requests[0]).toMatchObject({ start: instant(expected.first.start), end: instant(expected.first.end) });
});

test.each(cases.filter(({ refusalNames }) => refusalNames))('$file is refused', ({ file, args, refusalNames }) => {
  for (const flag of refusalNames)
    expect(() => readLog(fixture(file), optionsOf(args))).toThrow(`\`${flag.slice(2)}\``);
});
