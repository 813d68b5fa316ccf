import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { businesses } from '../../../test/support/businesses';
import { forAll, problems } from '../../../test/support/generators';
import { createPolicy, loadPolicy, parseProblem, price, savePolicy, startRun } from '../src';
import { fromBase64, toBase64 } from '../src/base/base64';
import { checksum, hashLongTexts } from '../src/live/checksum';
import { packFloats, packIntegers, unpackFloats, unpackIntegers } from '../src/live/columns';
import { packProblem, unpackProblem } from '../src/live/packed-problem';

const fixture = (name) => readFileSync(new URL(`../../../test/fixtures/${name}`, import.meta.url), 'utf8');
const repack = (problem) => unpackProblem(JSON.parse(JSON.stringify(packProblem(problem))));

test('base 64 is the standard one', () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => {
      expect(toBase64(bytes)).toBe(Buffer.from(bytes).toString('base64'));
      expect([...fromBase64(toBase64(bytes))]).toEqual([...bytes]);
    }),
  );
  expect(['AAA', 'AA!A', 'A=AA', 'AAé'].map(fromBase64)).toEqual([undefined, undefined, undefined, undefined]);
});

test('columns lose nothing, and refuse a wrong length', () => {
  const float = fc.oneof(
    fc.double(),
    fc.integer(),
    fc.maxSafeInteger(),
    fc.constantFrom(0, -0, 0.1, Number.NaN, Infinity, -Infinity),
  );
  fc.assert(
    fc.property(fc.array(float, { size: 'large' }), fc.int32Array(), (list, integers) => {
      const floats = Float64Array.from(list);
      expect([...unpackFloats(packFloats(floats), floats.length, 'x')]).toEqual(list);
      expect(unpackIntegers(packIntegers(integers), integers.length, 'x')).toEqual(integers);
      for (const off of [-1, 1]) {
        expect(() => unpackFloats(packFloats(floats), floats.length + off, 'x')).toThrow(/^x: .*damaged/);
        expect(() => unpackIntegers(packIntegers(integers), integers.length + off, 'x')).toThrow(/^x: .*damaged/);
      }
    }),
  );
});

test('a packed problem is the same problem', () =>
  forAll(fc.oneof(problems(), businesses()), async (file) => {
    const problem = parseProblem(file);
    const { matroid, ...model } = repack(problem).model;
    expect({ ...model, matroid: matroid.type }).toEqual({ ...problem.model, matroid: problem.model.matroid.type });
  }));

test('a packed problem keeps its zone, and the order of resources that are named by numbers', () => {
  const uses = [{ resource: '7', from: '2026-03-01T10:00+02:00', to: '2026-03-02T10:00+02:00' }];
  const problem = parseProblem({
    version: 1,
    resources: new Map([
      ['van', 1],
      ['7', 3],
      ['__proto__', 2],
    ]),
    held: [{ id: 'h', uses }],
    agents: [{ id: 'a', values: [{ value: 1, probability: 1 }], uses }],
  });
  expect(repack(problem)).toEqual(problem);
});

test('a policy of version 1 is saved as the text that it was', () => {
  const text = fixture('v1/selection-policy.json');
  expect(savePolicy(loadPolicy(text))).toBe(text);
});

const agents = Array.from({ length: 300 }, (_, t) => ({
  id: `a${t}`,
  values: [{ value: 1 + Math.sqrt(t % 41), probability: 0.5 }],
  uses: [{ resource: 'van', from: t, to: t + 9, units: 1 + (t % 2) }],
}));
const policy = await createPolicy(await price(parseProblem({ version: 1, resources: { van: 3 }, agents })));
const text = savePolicy(policy);

test('version 2 opens as text, reformatted or parsed, and prices exactly as before', () => {
  const answers = (run) => agents.map(({ id, values }) => run.decide({ agent: id, value: values[0].value }));
  const expected = answers(startRun(policy));
  expect(JSON.parse(text).version).toBe(2);
  for (const source of [text, JSON.stringify(JSON.parse(text), null, 2), JSON.parse(text)]) {
    expect(answers(startRun(loadPolicy(source)))).toEqual(expected);
    expect(savePolicy(loadPolicy(source))).toBe(text);
  }
  expect(startRun(policy).snapshot().policy).toBe(JSON.parse(text).checksum);
});

test('a changed character is refused, wherever it is', () => {
  fc.assert(
    fc.property(fc.nat(text.length - 2), (at) => {
      fc.pre(!/^\d{8}/.test(text.slice(Math.max(at - 7, 0)))); // The last of 17 digits may not change a number.
      const changed = `${text.slice(0, at)}${text[at] === '3' ? '4' : '3'}${text.slice(at + 1)}`;
      expect(() => loadPolicy(changed)).toThrow(expect.objectContaining({ code: 'invalid' }));
    }),
    { numRuns: 300 },
  );
});

test('a column that is wrong under a right checksum is named', () => {
  const { checksum: _, ...fields } = JSON.parse(text);
  fields.problem.agents.uses.to = fields.problem.agents.uses.to.slice(0, 40);
  const sealed = { ...fields, checksum: checksum(JSON.stringify(fields, hashLongTexts)) };
  expect(() => loadPolicy(sealed)).toThrow(/^problem\.agents\.uses\.to: .*damaged/);
});
