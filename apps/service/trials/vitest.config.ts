import { defineConfig } from 'vitest/config';
import { fromSource } from '../../../source-alias.ts';

export default defineConfig({
  resolve: { alias: fromSource },
  test: {
    root: import.meta.dirname,
    include: ['*.test.ts'],
    testTimeout: 180_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
