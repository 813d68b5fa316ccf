import { fileURLToPath } from 'node:url';

const packages = fileURLToPath(new URL('packages', import.meta.url));

/** Resolves the packages' entry points to their source, so that tests and the demo need no other build. */
export const fromSource = [
  { find: '@prophet/views', replacement: `${packages}/../apps/views/src/index.ts` },
  { find: /^@prophet\/(\w+)$/, replacement: `${packages}/$1/src/index.ts` },
  { find: /^@prophet\/(\w+)\/(internal\/\w+)$/, replacement: `${packages}/$1/src/$2.ts` },
];
