import { defineConfig } from 'tsup';

// The command is bundled from the packages' source, so it starts quickly and needs no other build.
// Only highs and libsql stay outside: each finds a binary beside itself.
export default defineConfig({
  entry: ['src/index.ts', 'src/worker.ts', 'src/draw-worker.ts', 'src/planner.ts'],
  tsconfig: '../../tsconfig.json',
  format: 'esm',
  target: 'node20',
  clean: true,
  external: ['pg-native'],
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
});
