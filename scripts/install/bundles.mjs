// Bundles @prophet/core with no settings but the target, and runs each bundle where no node_modules can be found.
import assert from 'node:assert/strict';
import { copyFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { PROGRAMS, project, run } from './support.mjs';

/** Solves with the built-in solver, then from a `wasmUrl`, then from a wrong one, which must fail. */
const BODY = `
  const attempt = async (wasmUrl) => {
    lib.configureSolver({ wasmUrl });
    return ${PROGRAMS.core}.catch((error) => (wasmUrl && error instanceof lib.ProphetError ? error.code : error));
  };
  (async () => console.log(await attempt(), await attempt('solver.wasm'), await attempt('missing.wasm')))();`;

const TARGETS = {
  'node.cjs': { esbuild: { platform: 'node' }, webpack: { target: 'node' } },
  'node.mjs': {
    esbuild: { platform: 'node', format: 'esm' },
    webpack: { target: 'node20', experiments: { outputModule: true }, output: { module: true } },
  },
  'page.js': { esbuild: {}, webpack: {} },
};

/** Tries a project in which core is installed. */
export async function tryBundles(folder) {
  const tools = createRequire(join(project('bundlers', ['esbuild@0.27', 'webpack@5']), 'package.json'));
  const bundlers = {
    async esbuild(entry, path, filename, options) {
      const settings = { entryPoints: [entry], outfile: join(path, filename), bundle: true, ...options };
      assert.deepEqual((await tools('esbuild').build(settings)).warnings, []);
    },
    async webpack(entry, path, filename, options) {
      // Minifying would take most of the check's time.
      const settings = { entry, mode: 'production', optimization: { minimize: false }, performance: false };
      const output = { path, filename, ...options.output };
      const stats = await promisify(tools('webpack'))({ ...settings, ...options, output });
      assert.ok(!stats.hasErrors() && !stats.hasWarnings(), stats.toString('errors-warnings'));
    },
  };
  const wasm = createRequire(join(folder, 'package.json')).resolve('highs/runtime');
  const heads = { mjs: "import * as lib from '@prophet/core';", cjs: "const lib = require('@prophet/core');" };

  for (const [bundler, bundle] of Object.entries(bundlers)) {
    for (const [file, options] of Object.entries(TARGETS)) {
      const entry = join(folder, file === 'node.cjs' ? 'entry.cjs' : 'entry.mjs');
      const out = `${folder}-${bundler}-${file}`;
      writeFileSync(entry, heads[entry.slice(-3)] + BODY);
      await bundle(entry, out, file, options[bundler]);
      copyFileSync(wasm, join(out, 'solver.wasm'));
      const args = file === 'page.js' ? [join(import.meta.dirname, 'page.mjs'), file] : [file];
      assert.equal(run(out, 'node', ...args).trim(), '2 2 solver', `${bundler}, ${file}`);
    }
  }
}
