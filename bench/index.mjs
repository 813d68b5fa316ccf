// usage: pnpm bench [scale|plans|decisions|matroids|auctions|logs|service]...      All of them by default.
import { availableParallelism, cpus } from 'node:os';

const SUITES = ['scale', 'plans', 'decisions', 'matroids', 'auctions', 'logs', 'service'];
const chosen = process.argv.length > 2 ? process.argv.slice(2) : SUITES;
if (!chosen.every((suite) => SUITES.includes(suite))) throw new Error(`The suites are ${SUITES.join(', ')}.`);

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`);
for (const suite of chosen) {
  console.log(`\n${suite}`);
  await import(`./${suite}.mjs`);
}
