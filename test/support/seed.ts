import fc from 'fast-check';

// Every property is seeded. SEED and RUNS explore further: `SEED=7 RUNS=5000 pnpm test`.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 2019), numRuns: Number(process.env.RUNS ?? 150) });
