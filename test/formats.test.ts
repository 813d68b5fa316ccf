// The files under fixtures/v1 are frozen: what version 1 stored must open whole in every release. Never edit them.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { parseProblem, price } from '@prophet/core';
import { parseAuction, priceAuction } from '@prophet/xos';
import { describe, expect, test } from 'vitest';
import { prophet, useScratch } from '../apps/cli/test/support';

const { save } = useScratch();

const folder = new URL('fixtures/v1/', import.meta.url);
const read = (name) => readFileSync(new URL(name, folder), 'utf8');
const linesOf = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

test('the fixtures are as they were released', () => {
  const hash = createHash('sha256').update(readdirSync(folder).sort().map(read).join('')).digest('hex');
  expect(hash).toBe('3e7e4d9519928f3f10779d696b1eb6385348aded5aed3f9a8308c8d4f383ae3a');
});

describe.each([
  ['selection', (text) => price(parseProblem(text))],
  ['auction', (text) => priceAuction(parseAuction(text))],
])('version 1 of a %s', (kind, solve) => {
  const answers = linesOf(read(`${kind}-answers.jsonl`)).map(({ id, accepted, price: posted, reason, bundle }) => ({
    ...{ id, accepted, reason, price: posted && expect.closeTo(posted, 9) },
    ...(bundle && { bundle }),
  }));
  const decide = (input, ...flags) =>
    linesOf(prophet(['decide', `test/fixtures/v1/${kind}-policy.json`, ...flags], { input }).stdout);

  test('problem has the bound that it had', async () => {
    const { upperBound, d1 } = JSON.parse(read(`${kind}-policy.json`)).certificate;
    expect((await solve(read(`${kind}-problem.json`))).certificate).toMatchObject({
      upperBound: expect.closeTo(upperBound, 4),
      d1,
    });
  });

  test('policy gives the answers that it gave', () => {
    expect(decide(read(`${kind}-requests.jsonl`))).toMatchObject(answers);
  });

  test('journal resumes, and is only added to', () => {
    const journal = save(`${kind}.jsonl`, read(`${kind}-journal.jsonl`));
    const later = read(`${kind}-requests.jsonl`).split('\n').slice(2).join('\n');
    expect(decide(later, '--state', journal)).toMatchObject(answers.slice(2));
    expect(readFileSync(journal, 'utf8').startsWith(read(`${kind}-journal.jsonl`))).toBe(true);
  });

  test.each(['id', 'price', 'reason', ...(kind === 'auction' ? ['bundle', 'value'] : [])])(
    'journal is refused when an answer has lost its %s',
    (key) => {
      const lines = linesOf(read(`${kind}-journal.jsonl`));
      delete lines[1].answer[key];
      const journal = save(`${kind}-${key}.jsonl`, lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
      expect(
        prophet(['decide', `test/fixtures/v1/${kind}-policy.json`, '--state', journal], { input: '' }),
      ).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(new RegExp(`decision 1: .*damaged.*${key}`)),
      });
    },
  );
});
