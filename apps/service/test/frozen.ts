// The frozen databases, each with calls that its release answered after the dump was made.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { root } from '../../cli/test/support';

export const FROZEN = [
  'v2/service',
  'schema-1/selection',
  'schema-1/auction',
  'schema-1/rooms',
  'schema-2/service',
  'schema-2-types/service',
];

const read = (name) => readFileSync(join(root, 'test/fixtures', name), 'utf8');
export const sqlOf = (name) => read(`${name}.sql`);

const nearly = (_, value) => (typeof value === 'number' && !Number.isInteger(value) ? expect.closeTo(value, 9) : value);

export async function expectFrozenAnswers(service, name) {
  const calls = JSON.parse(read(`${name}-calls.json`));
  const answers = JSON.parse(read(`${name}-calls.json`), nearly).map(({ answer }) => answer);
  for (const [i, { method, path, body }] of calls.entries())
    expect((await service.send(method, path, body)).body, `${method} ${path}`).toEqual(answers[i]);
}
