// The files under fixtures are frozen: what a version stored must open whole in every release. Never edit them.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { parseProblem, price } from '@prophet/core';
import { parseAuction, priceAuction } from '@prophet/xos';
import { describe, expect, test } from 'vitest';
import { prophet, useScratch } from '../apps/cli/test/support';

const { save } = useScratch();

const read = (name, version = 'v1') => readFileSync(new URL(`fixtures/${version}/${name}`, import.meta.url), 'utf8');
const linesOf = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

test.each([
  ['v1', '3e7e4d9519928f3f10779d696b1eb6385348aded5aed3f9a8308c8d4f383ae3a'],
  ['v2', '47b56fb0781557f58a743ffffbd551cb57b2104d0a34816367ce47206b273371'],
  ['v2-divided', 'a4bddfcaa95adcd190cfb385d9a842e6f22d0520a0c1ce7b35c47dc1f4783e10'],
  ['v3', 'e0751772c263bc934d249925477bd9eac111e68f977beac5c68d1194be69db5d'],
  ['v3-upgrades', '8a15e263e42741a605d199ef0772382ed537730ffa0a776ad3e97fe53cbe2ccc'],
  ['schema-1', '1d8d27ed86be2bdb14386dafc5fca87e5581f72ac50398478fc2c630312d3d84'],
  ['schema-2', 'cb683a6b43aeedbe05f3ea39eb743d681b862b34b1a46c394233e9d1a92ce9f8'],
  ['schema-2-types', 'c9e4abbb70cca308eb415e1abc591a252974e461a8644d96bbd27a93849dbcea'],
  ['settings-1', '07f2a4cbde3a907201030cf26319211ec351b9137b470306ea5e9b5203ad7a25'],
])('the fixtures of %s are as they were released', (version, expected) => {
  const names = readdirSync(new URL(`fixtures/${version}`, import.meta.url)).sort();
  expect(
    createHash('sha256')
      .update(names.map((name) => read(name, version)).join(''))
      .digest('hex'),
  ).toBe(expected);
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

describe('version 2', () => {
  const requests = read('requests.jsonl', 'v2');
  const answers = linesOf(read('answers.jsonl', 'v2')).map((answer) =>
    answer.price ? { ...answer, price: expect.closeTo(answer.price, 9) } : answer,
  );
  const decide = (input, ...flags) => prophet(['decide', 'test/fixtures/v2/policy.json', ...flags], { input });

  test('of a policy gives the answers that it gave, and a notice past the capacity', () => {
    const { stdout, stderr } = decide(requests);
    expect([linesOf(stdout), stderr]).toEqual([answers, expect.stringContaining('more units are booked')]);
  });

  test('of a policy with interpolated tables and tight accounts gives the answers that it gave', () => {
    const input = read('tables-requests.jsonl', 'v2');
    expect(linesOf(prophet(['decide', 'test/fixtures/v2/tables-policy.json'], { input }).stdout)).toEqual(
      linesOf(read('tables-answers.jsonl', 'v2')).map((answer) =>
        answer.price ? { ...answer, price: expect.closeTo(answer.price, 9) } : answer,
      ),
    );
  });

  test.each(['revenue', 'continuous'])('of a policy with %s gives the answers that it gave', (name) => {
    const input = read('values-requests.jsonl', 'v2');
    expect(linesOf(prophet(['decide', `test/fixtures/v2/${name}-policy.json`], { input }).stdout)).toEqual(
      linesOf(read(`${name}-answers.jsonl`, 'v2')).map((answer) =>
        answer.price ? { ...answer, price: expect.closeTo(answer.price, 9) } : answer,
      ),
    );
  });

  test('of a journal resumes, and its events can all be sent again', () => {
    const journal = save('v2.jsonl', read('journal.jsonl', 'v2'));
    expect(linesOf(decide(requests, '--state', journal).stdout)).toEqual(answers);
    const added = readFileSync(journal, 'utf8').replace(read('journal.jsonl', 'v2'), '');
    expect(linesOf(added).map(({ answer }) => answer.id)).toEqual(['trio', 'last']);
  });

  test('is what a journal of version 1 becomes with its first event', () => {
    const old = read('selection-journal.jsonl');
    const journal = save('raised.jsonl', old);
    const { id } = linesOf(old).find(({ answer }) => answer?.accepted).answer;
    const args = ['decide', 'test/fixtures/v1/selection-policy.json', '--state', journal];
    for (const _ of [1, 2])
      expect(linesOf(prophet(args, { input: JSON.stringify({ cancel: id }) }).stdout)).toEqual([
        { id, cancelled: true },
      ]);
    const event = JSON.stringify({ request: { cancel: id }, answer: { id, cancelled: true } });
    expect(readFileSync(journal, 'utf8')).toBe(`${old.replace('"version":1', '"version":2')}${event}\n`);
  });
});

test.each(['v2-divided', 'v3', 'v3-upgrades'])(
  'a policy of the best model, as %s stored it, gives the answers that it gave',
  (folder) => {
    const input = read('requests.jsonl', folder);
    expect(linesOf(prophet(['decide', `test/fixtures/${folder}/policy.json`], { input }).stdout)).toEqual(
      linesOf(read('answers.jsonl', folder)).map((answer) =>
        answer.price
          ? {
              ...answer,
              price: expect.closeTo(answer.price, 9),
              ...(answer.pi !== undefined && { pi: expect.closeTo(answer.pi, 9) }),
            }
          : answer,
      ),
    );
  },
);
