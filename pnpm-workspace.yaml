packages:
  - packages/*
  - apps/*

# With these two, `npx -y pnpm@10.34.10 SCRIPT` works on a fresh clone.
verifyDepsBeforeRun: install
onlyBuiltDependencies:
  - esbuild
