import { defineConfig } from 'vitest/config';
import { fromSource } from '../../../source-alias.ts';

export default defineConfig({
  resolve: { alias: fromSource },
  test: {
    root: import.meta.dirname,
    include: ['*.test.ts'],
    testTimeout: 600_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 150_000 } },
  },
});
