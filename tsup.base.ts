import { defineConfig } from 'tsup';

/** The build of a library: ESM, CJS and declarations. Entries share chunks, so a class exists once. */
export const library = (...entry: string[]) =>
  defineConfig({
    entry,
    format: ['esm', 'cjs'],
    dts: true,
    splitting: entry.length > 1,
    clean: true,
    target: 'es2022',
  });
