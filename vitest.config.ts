import { defineConfig } from 'vitest/config';
import { fromSource } from './source-alias.ts';

export default defineConfig({
  resolve: { alias: fromSource },
  test: {
    include: ['{packages,apps}/*/test/**/*.test.ts', 'test/**/*.test.ts'],
    setupFiles: ['test/support/seed.ts'],
    maxWorkers: '100%',
    // Files share a process, so the solver is compiled once for each worker.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
