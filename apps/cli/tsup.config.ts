import { defineConfig } from 'tsup';

const common = { tsconfig: '../../tsconfig.json', format: 'esm' } as const;

export default defineConfig([
  // The command is bundled from the packages' source, so it starts quickly and needs no other build.
  // Only highs and libsql stay outside: each finds a binary beside itself.
  {
    ...common,
    entry: ['src/index.ts', 'src/worker.ts', 'src/draw-worker.ts', 'src/planner.ts'],
    target: 'node20',
    clean: ['!page'],
    external: ['pg-native'],
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
  },
  // The service's page, for the browser.
  {
    ...common,
    entry: ['../service/src/page/main.tsx'],
    outDir: 'dist/page',
    platform: 'browser',
    target: ['chrome111', 'firefox115', 'safari16.4'],
    minify: true,
    splitting: false,
    clean: true,
  },
]);
