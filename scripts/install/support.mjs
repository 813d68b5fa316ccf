// Scratch projects outside the checkout, and the programs that are tried in them.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

export const root = join(import.meta.dirname, '../..');
const scratch = mkdtempSync(join(tmpdir(), 'prophet-install-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
const { version } = JSON.parse(readFileSync(join(root, 'packages/core/package.json'), 'utf8'));
export const tarball = (name) => join(root, 'tarballs', `prophet-${name}-${version}.tgz`);

// What pnpm tells its scripts is not meant for npm. Settings that the user gave, such as a registry, stay.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([key]) => !/^(npm|pnpm)_(?!config_(registry|cache|userconfig)$)/.test(key)),
);

/** Runs commands with these folders first on the PATH. */
export function runner(...folders) {
  const PATH = [...folders, env.PATH].join(delimiter);
  return (cwd, command, ...args) => {
    try {
      return execFileSync(command, args, { cwd, env: { ...env, PATH }, encoding: 'utf8', stdio: 'pipe' });
    } catch (error) {
      throw new Error(`${command} ${args.join(' ')} failed:\n${error.stdout}${error.stderr}`);
    }
  };
}
export const run = runner();
export const tool = (cwd, name, ...args) => run(cwd, join(root, 'node_modules/.bin', name), ...args);

/** A new project, after `npm install` with these arguments. */
export function project(name, args, runIn = run) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  // The package `node` fetches its binary in an install script, which npm 12 runs only if it is allowed.
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, allowScripts: { node: true } }));
  runIn(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...args);
  return folder;
}

/** Each gives 2, and is plain JavaScript that strict TypeScript also accepts. */
export const PROGRAMS = {
  matroid: 'String(lib.decompose(lib.uniform(2, 1), [0.5, 0.5]).length)',
  graph: 'String(lib.d2(lib.fromEdges(3, [[0, 2], [1, 2]])).upper)',
  lp: 'lib.solveRelaxation({ agents: [{ values: [{ value: 4, probability: 0.5 }] }] }).then((plan) => plan.upperBound)',
  core: "lib.price(lib.parseProblem({ version: 1, agents: ['a', 'b'].map((id) => ({ id, values: [{ value: 4, probability: 1 }] })), matroid: { type: 'uniform', rank: 1 } })).then((pricing) => pricing.certificate.floor)",
  xos: "lib.priceAuction(lib.parseAuction(lib.fromCatalogue({ goods: { saw: {} }, bidders: [{ id: 'a', valuations: [{ probability: 0.5, ...lib.additive({ saw: 4 }) }] }] }))).then((pricing) => pricing.certificate.floor)",
  forecast:
    "lib.backtest(lib.readLog('start,end,value\\n0,1,1\\n1,2,2'), { capacity: 1, from: 1 }).then((found) => found.hindsight.value)",
};
