import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, test } from 'vitest';

const root = join(import.meta.dirname, '..');

/** What each part may import of the others, as docs/architecture.md lays it out. The linter forbids cycles. */
const ALLOWED = {
  'packages/matroid': [],
  'packages/graph': [],
  'packages/lp': ['matroid', 'graph'],
  'packages/core': ['matroid', 'graph', 'lp', 'lp/internal'],
  'packages/xos': ['matroid', 'lp/internal', 'core', 'core/internal'],
  'packages/forecast': ['lp/internal', 'core', 'core/internal'],
  'apps/cli': ['core', 'core/internal', 'xos', 'forecast'],
  'apps/demo': ['core', 'xos', 'forecast'],
};

test('every package and app has its place', () => {
  expect(
    ['packages', 'apps'].flatMap((kind) => readdirSync(join(root, kind)).map((name) => `${kind}/${name}`)).sort(),
  ).toEqual(Object.keys(ALLOWED).sort());
});

test.each(Object.entries(ALLOWED))('%s imports only what the architecture allows', (part, allowed) => {
  const files = readdirSync(join(root, part, 'src'), { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => join(root, part, 'src', name));
  const imports = files.flatMap((file) =>
    [...readFileSync(file, 'utf8').matchAll(/(?:from |import\(?) ?'([^' ]+)'/g)].map(([, source]) => ({
      file,
      source,
    })),
  );
  const isAllowed = ({ file, source }) => {
    if (source.startsWith('@prophet/')) return allowed.includes(source.split('/').slice(1, 3).join('/'));
    if (source === 'highs') return part === 'packages/lp';
    const target = relative(root, join(dirname(file), source)).replaceAll('\\', '/');
    return (
      !source.startsWith('.') ||
      target.startsWith(`${part}/`) ||
      (part === 'apps/demo' && target.startsWith('examples/'))
    );
  };
  expect(imports.length).toBeGreaterThan(0);
  expect(imports.filter((found) => !isAllowed(found))).toEqual([]);
});
