import { describe, expect, test } from 'vitest';
import { createPolicy, evaluate, parseProblem, price, startRun } from '../src';

const agent = (id, more = {}) => ({ id, values: [{ value: 2, probability: 0.4 }], ...more });
const file = (agents, more = {}) => ({ version: 1, resources: { van: 1 }, agents, ...more });
const van = (from, to) => ({ uses: [{ resource: 'van', from, to }] });
const quota = (...members) => ({ members, capacity: 1 });
const abc = ['a', 'b', 'c'].map((id) => agent(id));

describe('a bad problem', () => {
  test.each([
    [[], /expected a problem .* found a list/],
    [{ agents: [] }, /^version: this is missing/],
    [{ version: 2, novelty: 1 }, /^version: .*newer release/],
    [{ version: 1 }, /^agents: expected a list/],
    [file([], { matriod: {} }), /unknown key "matriod".*"matroid"/],
    [file([{ id: 'a', valeus: [] }]), /^agents\[0\] \("a"\): unknown key "valeus"/],
    [file([{ id: 7, values: [] }]), /^agents\[0\]\.id: expected an id in quotes, but found 7/],
    [
      file([agent('a', { values: [{ value: '3', probability: 1 }] })]),
      /\("a"\)\.values\[0\]\.value: expected a number.*"3"/,
    ],
    [file([agent('a', { values: [{ value: 3, probability: -1 }] })]), /probability from 0 to 1/],
    [file([agent('a', { values: [0.7, 0.7].map((probability) => ({ value: 1, probability })) })]), /"a".*sum to 1\.4/],
    [file(abc.map((a) => ({ ...a, slot: 'noon' }))), /"c".*slot "noon" sum to 1\.2/],
    [file([agent('a', { slot: 'noon' }), agent('b'), agent('c', { slot: 'noon' })]), /"c".*"noon".*together/],
    [file([agent('a'), agent('a')]), /^agents\[1\] \("a"\).*same id/],
    [file([agent('a', { at: 2 }), agent('b', { at: 1 })]), /"b".*order of arrival/],
    [file([agent('a', { uses: [{ resource: 'toString' }] })]), /"a"\)\.uses\[0\].*no resource "toString".*"van"/],
    [file([agent('a', van(3, 3))]), /"a".*later than "from"/],
    [file([agent('a', van('2026-02-30', '2026-03-04'))]), /"2026-02-30" is not a time/],
    [file([agent('a', van(1, '2026-03-04'))]), /one kind/],
    [file([agent('a', { uses: [{ resource: 'van' }, { resource: 'van', from: 1, to: 2 }] })]), /"van" twice/],
    [file([], { resources: { van: 1.5 } }), /^resources\.van: expected a whole number.*1\.5/],
    [file(abc, { conflicts: [['a', 'ghost']] }), /^conflicts\[0\].*"ghost"/],
    [file(abc, { conflicts: [['a', 'a']] }), /itself/],
    [file(abc, { matroid: { type: 'magic' } }), /^matroid\.type.*uniform.*"magic"/],
    [file(abc, { matroid: { type: 'partition', parts: [quota('a'), quota('a')] } }), /parts\[1\]: "a" is also in/],
    [file(abc, { matroid: { type: 'laminar', sets: [quota('a', 'b'), quota('b', 'c')] } }), /sets\[1\]: "b".*laminar/],
    [file(abc, { matroid: { type: 'graphic', edges: { ghost: [1, 2] } } }), /^matroid\.edges: .*"ghost"/],
    [file(abc, { matroid: { type: 'graphic', edges: { a: [1] } } }), /^matroid\.edges\.a: .*pair of nodes/],
    [file(abc, { matroid: { type: 'linear', field: 6, vectors: { a: [1] } } }), /6 is not a prime/],
    [
      file(abc, { matroid: { type: 'linear', field: 2, vectors: { a: [1], b: [1, 0] } } }),
      /"a" and "b" differ in length/,
    ],
    [file(abc, { matroid: { type: 'bases', members: ['a'], bases: [['b']] } }), /"b" is not in "members"/],
    [
      file(abc, { matroid: { type: 'bases', members: ['a', 'b', 'c'], bases: [['a', 'c'], ['b']] } }),
      /bases\[1\].*"conflicts"/,
    ],
    ['', /empty/],
    ['{"version": 1,\n "agents": [],\n}', /^line 3, column 1: .*not valid JSON/],
    ['{"version": 1, "agents": [', /ends too soon/],
    [Uint8Array.of(0x22, 0xe9, 0x22), /UTF-8/],
  ])('%j names the place and the cure', (source, message) => {
    expect(() => parseProblem(source)).toThrow(message);
  });

  test('cannot put control characters into a message', () => {
    expect(() => parseProblem(file([agent('\x1b[2J\x9b'), agent('\x1b[2J\x9b')]))).toThrow('"\\u001b[2J\\u009b"');
  });

  test('is refused at once past the limit of agents', () => {
    expect(() => parseProblem(file(new Array(2_000_001)))).toThrow('the limit is 2,000,000');
  });
});

describe('a good problem', () => {
  test('reads the same however it was saved', () => {
    const text = JSON.stringify(file([agent('café ☕', van(0, 1))]));
    const utf16 = (string) => Buffer.from(string, 'utf16le');
    const marked = `\ufeff${text}`;
    for (const source of [
      marked,
      Buffer.from(marked),
      utf16(marked),
      utf16(text),
      utf16(marked).swap16(),
      utf16(text).swap16(),
    ]) {
      expect(parseProblem(source)).toEqual(parseProblem(text));
    }
  });

  test('may use __proto__ as a name', async () => {
    const text = JSON.stringify(file([agent('van', van(0, 2)), agent('constructor', van(1, 3))])).replaceAll(
      'van',
      '__proto__',
    );
    const run = startRun(await createPolicy(await price(parseProblem(text)), 'first-come'));
    expect(run.decide({ agent: '__proto__', value: 2 }).accepted).toBe(true);
    expect(run.quote({ agent: 'constructor' }).reason).toBe('sold-out');
  });

  test.each([[[]], [[agent('a', { values: [{ value: -1, probability: 1 }] }), agent('b', { values: [] })]]])(
    'may be worth 0',
    async (agents) => {
      const pricing = await price(parseProblem(file(agents)));
      expect(pricing.certificate).toMatchObject({ upperBound: 0, floor: 0, guardedFloor: 0, load: 0 });
      for (const exact of [true, false]) {
        const results = await evaluate(pricing, { exact, policies: ['threshold', 'optimal', 'prophet'] });
        expect(Object.values(results).map((result) => result.mean)).toEqual([0, 0, 0]);
      }
    },
  );

  test('compares zoned times as instants, and lets a check-out meet a check-in', async () => {
    const agents = [
      agent('a', van('2026-03-01', '2026-03-02T12:00+02:00')),
      agent('b', van('2026-03-02T09:59Z', '2026-03-03')),
      agent('c', van('2026-03-02T10:00Z', '2026-03-03')),
    ];
    const run = startRun(await createPolicy(await price(parseProblem(file(agents))), 'first-come'));
    expect(agents.map(({ id }) => run.decide({ agent: id, value: 1 }).accepted)).toEqual([true, false, true]);
  });
});
