import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';

const source = join(import.meta.dirname, '../src');

/** A file imports only those before it, even for types. */
const ORDER = [
  ['errors', 'cached', 'work', 'segment-tree'],
  ['demand', 'rows', 'merge', 'constraints', 'graphs', 'outright', 'input', 'plan'],
  ['highs', 'program', 'row-block', 'primal-dual', 'proximal', 'separator'],
  ['engine', 'gradient', 'simplex', 'integer', 'relaxation'],
  ['bundles', 'bundle-simplex', 'bundle-gradient', 'configuration', 'solve', 'index'],
].flat();

test('the files import one way only', () => {
  const names = readdirSync(source).flatMap((file) => (file.endsWith('.ts') ? [file.slice(0, -3)] : []));
  expect(names.toSorted()).toEqual(ORDER.toSorted());
  const imports = names.flatMap((name) =>
    [...readFileSync(join(source, `${name}.ts`), 'utf8').matchAll(/'\.\/([\w/-]+)'/g)].map(([, used]) => [name, used]),
  );
  expect(imports.length).toBeGreaterThan(0);
  expect(imports.filter(([name, used]) => !ORDER.slice(0, ORDER.indexOf(name)).includes(used))).toEqual([]);
});
