import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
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
  'apps/views': ['forecast', 'forecast/internal'],
  'apps/service': ['core', 'core/internal', 'xos', 'forecast', 'forecast/internal', 'views'],
  'apps/cli': ['core', 'core/internal', 'xos', 'forecast', 'forecast/internal', 'service'],
  'apps/demo': ['core', 'xos', 'forecast', 'forecast/internal', 'views'],
};

const importsIn = (file) =>
  [...readFileSync(file, 'utf8').matchAll(/(?:\{([^{}]*)\} )?(?:from |(?:= await )?import\(?) ?'([^' ]+)'/g)].map(
    ([, names = '', source]) => ({
      file,
      source,
      names: names.split(',').flatMap((name) => /^\s*(?:type )?(\w+)/.exec(name)?.[1] ?? []),
    }),
  );
const importsUnder = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .flatMap((name) => importsIn(join(folder, name)));

test('every package and app has its place', () => {
  expect(
    ['packages', 'apps'].flatMap((kind) => readdirSync(join(root, kind)).map((name) => `${kind}/${name}`)).sort(),
  ).toEqual(Object.keys(ALLOWED).sort());
});

test.each(Object.entries(ALLOWED))('%s imports only what the architecture allows', (part, allowed) => {
  const imports = importsUnder(join(root, part, 'src'));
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

/** In the order in which data flows. Each may import only itself and those before it. */
const LP = ['base', 'model', 'solvers', 'auction'];
const CORE = ['base', 'problem', 'inventory', 'game', 'pricing', 'policies', 'evaluation', 'live'];
const READING = ['file', 'table', 'columns', 'requests'];
const FORECASTING = ['demand', 'calendar', 'replay'];
const FORECAST = ['base', ...READING, ...FORECASTING, 'settings'];

test.each(Object.entries({ lp: LP, core: CORE, forecast: FORECAST }))(
  "%s's folders import one way only",
  (name, folders) => {
    const source = join(root, 'packages', name, 'src');
    expect(readdirSync(source).sort()).toEqual([...folders, 'index.ts', 'internal'].sort());
    const backward = folders.flatMap((folder, place) =>
      importsUnder(join(source, folder)).filter(({ file, source: target }) => {
        if (!target.startsWith('.')) return false;
        const [imported] = relative(source, join(dirname(file), target)).split(sep);
        return !folders.slice(0, place + 1).includes(imported);
      }),
    );
    expect(backward).toEqual([]);
  },
);

test('forecasting knows reading only through its one door, and neither names a flag', () => {
  const source = join(root, 'packages/forecast/src');
  const doors = FORECASTING.flatMap((folder) => importsUnder(join(source, folder)))
    .map(({ source: target }) => target)
    .filter((target) => READING.includes(target.split('/')[1]) && target.startsWith('../'));
  expect([...new Set(doors)]).toEqual(['../requests']);
  const files = readdirSync(source, { recursive: true }).filter((name) => name.endsWith('.ts'));
  expect(files.filter((name) => /[\s'`]--[a-z]{2}/.test(readFileSync(join(source, name), 'utf8')))).toEqual([]);
});

test.each(['lp', 'core', 'forecast'])(
  'the internal modules of %s say their purpose, and export by name only what is used',
  (name) => {
    const folder = join(root, 'packages', name, 'src/internal');
    const imports = Object.keys(ALLOWED).flatMap((part) => importsUnder(join(root, part, 'src')));
    for (const file of readdirSync(folder)) {
      const text = readFileSync(join(folder, file), 'utf8');
      expect(text).toMatch(/^\/\/ \w/);
      expect(text).not.toMatch(/export \*/);
      const specifier = `@prophet/${name}/internal/${file.replace('.ts', '')}`;
      const used = imports.filter(({ source }) => source === specifier).flatMap(({ names }) => names);
      const exported = importsIn(join(folder, file)).flatMap(({ names }) => names);
      expect(exported.filter((member) => !used.includes(member))).toEqual([]);
    }
  },
);
