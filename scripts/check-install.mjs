// Installs the tarballs, and the repository by its git URL, into empty folders outside the checkout, as a user would.
// usage: pnpm test:install      The git install sees only what is committed.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const root = join(import.meta.dirname, '..');
const scratch = mkdtempSync(join(tmpdir(), 'prophet-install-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
const LIBRARIES = ['matroid', 'graph', 'lp', 'core', 'xos', 'forecast'];
const { version } = JSON.parse(readFileSync(join(root, 'packages/core/package.json'), 'utf8'));
const tarball = (name) => join(root, 'tarballs', `prophet-${name}-${version}.tgz`);

// What pnpm tells its scripts is not meant for npm. Settings that the user gave, such as a registry, stay.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([key]) => !/^(npm|pnpm)_(?!config_(registry|cache|userconfig)$)/.test(key)),
);
function run(cwd, command, ...args) {
  try {
    return execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
  } catch (error) {
    throw new Error(`${command} ${args.join(' ')} failed:\n${error.stdout}${error.stderr}`);
  }
}
const tool = (cwd, name, ...args) => run(cwd, join(root, 'node_modules/.bin', name), ...args);

function project(name, ...sources) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', ...sources);
  return folder;
}

/** Each gives 2, and is plain JavaScript that strict TypeScript also accepts. */
const PROGRAMS = {
  matroid: 'String(lib.decompose(lib.uniform(2, 1), [0.5, 0.5]).length)',
  graph: 'String(lib.d2(lib.fromEdges(3, [[0, 2], [1, 2]])).upper)',
  lp: 'lib.solveRelaxation({ agents: [{ values: [{ value: 4, probability: 0.5 }] }] }).then((plan) => plan.upperBound)',
  core: "lib.price(lib.parseProblem({ version: 1, agents: ['a', 'b'].map((id) => ({ id, values: [{ value: 4, probability: 1 }] })), matroid: { type: 'uniform', rank: 1 } })).then((pricing) => pricing.certificate.floor)",
  xos: "lib.priceAuction(lib.parseAuction(lib.fromCatalogue({ goods: { saw: {} }, bidders: [{ id: 'a', valuations: [{ probability: 0.5, ...lib.additive({ saw: 4 }) }] }] }))).then((pricing) => pricing.certificate.floor)",
  forecast:
    "lib.backtest(lib.readLog('start,end,value\\n0,1,1\\n1,2,2'), { capacity: 1, from: 1 }).then((found) => found.hindsight.value)",
};

function tryLibrary(folder, name) {
  const body = `Promise.resolve(${PROGRAMS[name]}).then((result) => console.log(String(result)));\n`;
  const heads = { mjs: `import * as lib from '@prophet/${name}';`, cjs: `const lib = require('@prophet/${name}');` };
  for (const [extension, head] of Object.entries(heads)) {
    writeFileSync(join(folder, `${name}.${extension}`), `${head}\n${body}`);
    assert.equal(run(folder, process.execPath, `${name}.${extension}`).trim(), '2', `${name}.${extension}`);
  }
  for (const extension of ['mts', 'cts']) writeFileSync(join(folder, `${name}.${extension}`), `${heads.mjs}\n${body}`);
  return [`${name}.mts`, `${name}.cts`];
}
const typecheck = (folder, files) =>
  tool(folder, 'tsc', '--strict', '--noEmit', '--module', 'nodenext', '--target', 'es2022', ...files);

function tryCommand(folder) {
  const args = ['evaluate', join(root, 'examples/van-hire.json'), '--threads', '2', '--json'];
  const { certificate, results } = JSON.parse(run(folder, join(folder, 'node_modules/.bin/prophet'), ...args));
  assert.ok(results.threshold.mean > certificate.floor);
}

for (const name of [...LIBRARIES, 'cli']) tool(root, 'publint', '--strict', tarball(name));
for (const name of LIBRARIES) tool(root, 'attw', tarball(name));
console.log('publint and attw pass.');

for (const name of ['matroid', 'graph']) {
  const folder = project(name, tarball(name));
  typecheck(folder, tryLibrary(folder, name));
  assert.ok(!existsSync(join(folder, 'node_modules/highs')), `${name} brought the solver`);
}
console.log('matroid and graph each install alone.');

const all = project('all', ...[...LIBRARIES, 'cli'].map(tarball));
typecheck(
  all,
  LIBRARIES.flatMap((name) => tryLibrary(all, name)),
);
tryCommand(all);
console.log('The tarballs run from ESM, CJS and strict TypeScript.');

tryCommand(project('git', `git+${pathToFileURL(root)}`));
console.log('An install from the git URL gives a working prophet command.');
