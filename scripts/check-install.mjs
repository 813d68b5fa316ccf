// Installs the tarballs, and the repository by its git URL, into empty folders outside the checkout, as a user would.
// usage: pnpm test:install      The git install sees only what is committed.
import assert from 'node:assert/strict';
import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { tryBundles } from './install/bundles.mjs';
import { tryService } from './install/service.mjs';
import { PROGRAMS, project, root, run, runner, tarball, tool } from './install/support.mjs';

const LIBRARIES = ['matroid', 'graph', 'lp', 'core', 'xos', 'forecast'];

function tryLibrary(folder, name, runIn = run) {
  const body = `Promise.resolve(${PROGRAMS[name]}).then((result) => console.log(String(result)));\n`;
  const heads = { mjs: `import * as lib from '@prophet/${name}';`, cjs: `const lib = require('@prophet/${name}');` };
  for (const [extension, head] of Object.entries(heads)) {
    writeFileSync(join(folder, `${name}.${extension}`), `${head}\n${body}`);
    assert.equal(runIn(folder, 'node', `${name}.${extension}`).trim(), '2', `${name}.${extension}`);
  }
  for (const extension of ['mts', 'cts']) writeFileSync(join(folder, `${name}.${extension}`), `${heads.mjs}\n${body}`);
  return [`${name}.mts`, `${name}.cts`];
}
const typecheck = (folder, files) =>
  tool(folder, 'tsc', '--strict', '--noEmit', '--module', 'nodenext', '--target', 'es2022', ...files);

function tryCommand(folder, runIn = run) {
  const args = ['evaluate', join(root, 'examples/van-hire.json'), '--threads', '2', '--json'];
  const { certificate, results } = JSON.parse(runIn(folder, join(folder, 'node_modules/.bin/prophet'), ...args));
  assert.ok(results.threshold.mean > certificate.floor);
}

/** With a forecast that is right, the default policy earns more than with the worst ones on either side. */
function tryWrongForecast(folder) {
  const example = readFileSync(join(root, 'examples/wrong-forecast.mjs'), 'utf8');
  writeFileSync(join(folder, 'wrong-forecast.mjs'), example.replace('../packages/core/dist/index.js', '@prophet/core'));
  const rows = [...run(folder, 'node', 'wrong-forecast.mjs').matchAll(/^guarded +(.*)$/gm)];
  assert.equal(rows.length, 2);
  for (const [, row] of rows) {
    const [lowest, , right, , highest] = row.split(/ +/).map(Number);
    assert.ok(right > Math.max(lowest, highest), row);
  }
}

function tryErrors(folder) {
  const program = `
    for (const [name, type] of [['@prophet/core', 'ProphetError'], ['@prophet/matroid', 'MatroidError']])
      import(name).then(({ [type]: Esm }) => {
        const Cjs = require(name)[type];
        assert(Esm !== Cjs && new Esm() instanceof Cjs && new Cjs() instanceof Esm, type);
      });`;
  run(folder, 'node', '--eval', program);
}

for (const name of [...LIBRARIES, 'cli']) tool(root, 'publint', '--strict', tarball(name));
for (const name of LIBRARIES) tool(root, 'attw', tarball(name));
console.log('publint and attw pass.');

for (const name of ['matroid', 'graph']) {
  const folder = project(name, [tarball(name)]);
  typecheck(folder, tryLibrary(folder, name));
  assert.ok(!existsSync(join(folder, 'node_modules/highs')), `${name} brought the solver`);
}
console.log('matroid and graph each install alone.');

const tarballs = [...LIBRARIES, 'cli'].map(tarball);
const all = project('all', tarballs);
typecheck(
  all,
  LIBRARIES.flatMap((name) => tryLibrary(all, name)),
);
tryCommand(all);
tryWrongForecast(all);
await tryService(all);
tryErrors(all);
console.log('The tarballs run from ESM, CJS and strict TypeScript.');

for (const name of ['first-release', 'second-release']) {
  copyFileSync(join(import.meta.dirname, `install/${name}.mts`), join(all, `${name}.mts`));
  tool(all, 'tsc', '--strict', '--module', 'nodenext', '--target', 'es2022', `${name}.mts`);
  assert.equal(run(all, 'node', `${name}.mjs`).trim(), 'as released');
}
console.log('The strict programs that were written against each release compile and run.');

const typeTests = ['released-types.mts', 'typed-problems.mts'];
for (const name of typeTests) copyFileSync(join(import.meta.dirname, 'install', name), join(all, name));
typecheck(all, typeTests);
console.log('The released types allow all that they did, and a typo in a typed problem does not compile.');

await tryBundles(all);
console.log('Bundles of core by esbuild and webpack, for Node and for a page, price a problem.');

const fromGit = ['--allow-git=root', `git+${pathToFileURL(root)}`];
const git = project('git', fromGit);
tryCommand(git);
await tryService(git);
console.log('An install from the git URL gives a working prophet command.');

const newest = runner(join(project('newest', ['node@24', 'npm@12']), 'node_modules/.bin'));
assert.match(newest(all, 'npm', '--version'), /^12\./);
assert.match(newest(all, 'node', '--version'), /^v24\./);
const again = project('newest-all', tarballs, newest);
for (const name of LIBRARIES) tryLibrary(again, name, newest);
tryCommand(again, newest);
tryCommand(project('newest-git', fromGit, newest), newest);
console.log('The tarballs and the git URL also work on Node 24 with npm 12.');
