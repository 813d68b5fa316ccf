// The JSON Schema is made from the schemas that check files. After changing those, run `pnpm test -u`.
import { readdirSync, readFileSync } from 'node:fs';
import Ajv from 'ajv';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as z from 'zod/mini';
import * as schema from '../packages/core/src/problem/schema';
import { bidderSchema } from '../packages/xos/src/file';
import { businesses } from './support/businesses';
import { auctions, problems } from './support/generators';

const HELP = {
  kind: 'A selection problem (the default) or an auction.',
  resources: "Each resource's number of units, or its usual capacity with a calendar or upgrades.",
  calendar: 'The capacity over [from, to), which may be 0. A later entry overrides an earlier one.',
  upgradesTo: 'At each moment, a use of this resource may be served by one of these, or by what they upgrade to.',
  held: 'Bookings made before the run. They take units, can be cancelled, and add nothing to welfare.',
  units: 'How many units, all or nothing. 1 by default.',
  cancels: 'The chance of cancelling at each time: after the request is made, and no later than its start.',
  agents: 'The requests or bidders that may come, in order of arrival.',
  conflicts: 'Pairs of agents, or of items, that cannot both be accepted.',
  matroid: 'A limit on what may be accepted together. An id that it does not mention is not limited.',
  slot: 'Adjacent agents with the same slot exclude each other: no two of them come.',
  at: 'When the request is made: a number or an ISO 8601 time. It never decreases.',
  values: 'What she may be worth. The probability left over means that she does not come.',
  uses: 'Units of each resource, over [from, to). A missing end is the end of the horizon.',
  items: 'What this bidder may be given.',
  clauses: "Values by item id. A bundle is worth its best clause's sum.",
};

function convert(source) {
  const override = ({ zodSchema, jsonSchema }) => {
    // A dictionary is read through a Map, which JSON Schema knows as an object.
    const { type, valueType } = zodSchema._zod.def;
    if (type === 'map') Object.assign(jsonSchema, { type: 'object', additionalProperties: convert(valueType) });
    for (const [key, property] of Object.entries(jsonSchema.properties ?? {}))
      if (HELP[key]) property.description = HELP[key];
  };
  const { $schema: _, ...converted } = z.toJSONSchema(source, { target: 'draft-7', unrepresentable: 'any', override });
  return converted;
}

const head = convert(schema.market);
const listOf = (agent) => ({ properties: { agents: { type: 'array', items: convert(agent) } } });
const published = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'A Prophet problem file, version 1',
  ...head,
  if: { properties: { kind: { const: 'auction' } }, required: ['kind'] },
  // biome-ignore lint/suspicious/noThenProperty: it is JSON Schema's keyword
  then: listOf(bidderSchema),
  else: listOf(schema.agent),
};
const accepts = new Ajv({ allowUnionTypes: true }).compile(published);

test('the published schema is up to date', () =>
  expect(`${JSON.stringify(published, null, 2)}\n`).toMatchFileSnapshot('../packages/core/problem.schema.json'));

test('it accepts the examples and generated problems', () => {
  const folder = new URL('../examples/', import.meta.url);
  const examples = readdirSync(folder)
    .filter((name) => name.endsWith('.json'))
    .map((name) => JSON.parse(readFileSync(new URL(name, folder), 'utf8')));
  for (const file of [...examples, ...fc.sample(problems()), ...fc.sample(auctions()), ...fc.sample(businesses())])
    expect(accepts(file), JSON.stringify(accepts.errors)).toBe(true);
});

test.each([
  { matriod: {} },
  { resources: { van: 1.5 } },
  { agents: [{ id: 'a', values: [{ value: 1, probability: 2 }] }] },
  { kind: 'auction', agents: [{ id: 'a', values: [] }] },
  { matroid: { type: 'graphic', edges: { a: ['u'] } } },
])('it rejects %j', (fault) => {
  expect(accepts({ version: 1, agents: [], ...fault })).toBe(false);
});
