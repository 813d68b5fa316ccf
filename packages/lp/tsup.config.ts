import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import type { Options } from 'tsup';
import { library } from '../../tsup.base';

const loader = resolve('embed/loader.mjs');
const wasm = createRequire(loader).resolve('highs/runtime');
const script = join(dirname(wasm), 'highs.mjs');

/** The JavaScript of highs, with its licence, and without the imports and addresses that bundlers trip on. */
function portableScript(): string {
  const code = readFileSync(script, 'utf8')
    .replace(/var ENVIRONMENT_IS_NODE=[^;]*;/, '')
    .replaceAll('ENVIRONMENT_IS_NODE', 'false')
    .replace(/(?:import|require)\("node:\w+"\)/g, 'undefined')
    .replaceAll('import.meta.url', '""');
  return `/*! highs, the WebAssembly build of HiGHS\n\n${readFileSync(join(script, '../../LICENSE'), 'utf8')}*/\n${code}`;
}

/** Builds the solver in, as two chunks that are loaded on demand: its JavaScript, and its WebAssembly as text. */
const embedHighs: NonNullable<Options['esbuildPlugins']>[number] = {
  name: 'embed-highs',
  setup(build) {
    build.onResolve({ filter: /^highs$/ }, ({ importer }) => ({ path: importer === loader ? script : loader }));
    build.onResolve({ filter: /^highs\/runtime$/ }, () => ({ path: wasm }));
    build.onLoad({ filter: /highs\.mjs$/ }, () => ({ contents: portableScript() }));
    build.onLoad({ filter: /highs\.wasm$/ }, () => ({ contents: readFileSync(wasm), loader: 'base64' }));
  },
};

export default {
  ...library('src/index.ts', 'src/internal/*.ts'),
  noExternal: ['highs'],
  esbuildPlugins: [embedHighs],
} satisfies Options;
