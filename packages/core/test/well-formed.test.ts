// The quick check of an agent accepts exactly what her schema accepts, except that it leaves distributions to the schema.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { int } from '../../../test/support/generators';
import { agent } from '../src/problem/schema';
import { isAgent } from '../src/problem/well-formed';

const agree = (input) => isAgent(input) === (agent.safeParse(input).success && Array.isArray(input.values));

/** Every key of every object in a schema. A key that is added to the schema alone is thus tried too. */
function keysIn({ def }) {
  const { shape = {}, options = [], innerType, out, element } = def;
  const inner = [...Object.values(shape), ...options, innerType, out, element].filter(Boolean);
  return [...Object.keys(shape), ...inner.flatMap(keysIn)];
}

const KEYS = [...new Set(keysIn(agent)), '0', '1', '2', 'other', 'constructor'];
const GONE = Symbol('gone');
const ODD = [
  ...[GONE, undefined, null, true, '', 'x', '1', 1n, [], [[]], [null], {}, new Date(0), new Map(), () => 1],
  ...[0, -0, 1, -1, 0.5, 1.5, 1 + 2 ** -52, -Number.MIN_VALUE, 2 ** 31 - 1, 2 ** 31],
  ...[1e100, -1e100, 1.1e100, -1.1e100, Number.NaN, Infinity, -Infinity],
];

/** A value and all the objects and lists inside it. */
const partsOf = (value) => (typeof value === 'object' ? [value, ...Object.values(value).flatMap(partsOf)] : []);

function changed(valid, changes) {
  const copy = structuredClone(valid);
  const parts = partsOf(copy);
  for (const [place, key, value] of changes) {
    const part = parts[place % parts.length];
    if (value === GONE) delete part[key];
    else part[key] = value;
  }
  return copy;
}

const between = (min, max) => fc.double({ min, max, noNaN: true });
const chance = between(0, 1);
const time = fc.oneof(fc.string(), between(-Number.MAX_VALUE, Number.MAX_VALUE));
// Past 16 entries, the schema reads a list in another way.
const listsOf = (entry) =>
  fc.oneof(fc.array(entry, { maxLength: 3 }), fc.array(entry, { minLength: 17, maxLength: 20 }));
const outcomes = listsOf(fc.record({ value: between(-1e100, 1e100), probability: chance }));
const distribution = fc.record({ distribution: fc.constant('exponential'), mean: int(1, 9) });
const use = fc.record(
  { resource: fc.string(), from: time, to: time, units: int(1, 2 ** 31 - 1) },
  { requiredKeys: ['resource'] },
);
const agents = fc.record(
  {
    id: fc.string({ minLength: 1 }),
    slot: fc.string(),
    at: time,
    values: fc.oneof({ arbitrary: outcomes, weight: 4 }, { arbitrary: distribution, weight: 1 }),
    uses: listsOf(use),
    cancels: listsOf(fc.record({ at: time, probability: chance })),
    name: fc.string(),
    description: fc.string(),
  },
  { requiredKeys: ['id', 'values'] },
);

test('the schema accepts every valid agent, and the quick check every one with a list of outcomes', () => {
  fc.assert(
    fc.property(agents, (valid) => agent.safeParse(valid).success && isAgent(valid) === Array.isArray(valid.values)),
    { numRuns: 300 },
  );
});

test('they agree on every single change to an agent who has every key', () => {
  const full = {
    ...{ id: 'a', slot: 's', at: 0, name: 'n', description: 'd' },
    values: [{ value: 3, probability: 0.5 }],
    uses: [{ resource: 'r', from: 2, to: '2026-01-01', units: 2 }],
    cancels: [{ at: 1, probability: 0.2 }],
  };
  expect(KEYS).toEqual(expect.arrayContaining(['id', 'value', 'units', 'sigma']));
  const changes = partsOf(full).flatMap((_, place) => KEYS.flatMap((key) => ODD.map((value) => [place, key, value])));
  expect(changes.filter((change) => !agree(changed(full, [change])))).toEqual([]);
});

test('they agree on several changes to any valid agent, and on anything else', () => {
  const change = fc.tuple(fc.nat(), fc.constantFrom(...KEYS), fc.oneof(fc.constantFrom(...ODD), fc.jsonValue()));
  const mutated = fc.tuple(agents, fc.array(change, { minLength: 1, maxLength: 3 })).map((args) => changed(...args));
  fc.assert(fc.property(fc.oneof(mutated, fc.anything()), agree), { numRuns: 2000 });
});
