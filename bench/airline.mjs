// The airline's rows of docs/benchmarks.md, from Topaloglu's files.
// usage: node bench/airline.mjs FOLDER [POLICY]...      Build first.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { evaluate, parseProblem, price } from '../packages/core/dist/index.js';
import { times } from './workloads.mjs';

const [folder, ...named] = process.argv.slice(2);
const policies = named.length > 0 ? named : ['guarded', 'adaptive', 'threshold', 'bid-price', 'first-come'];
const HUB = 0;

/** A file is all numbers: the periods, the flights, the fares, and each period's chance of each fare. */
function problemOf(text) {
  const numbers = text
    .replace(/#.*|[[\]]/g, ' ')
    .trim()
    .split(/\s+/)
    .map(Number)
    .values();
  const take = (count) => times(count, () => numbers.next().value);
  const [periods, flights] = take(2);
  const resources = Object.fromEntries(
    times(flights, () => take(3)).map(([from, to, seats]) => [`${from}-${to}`, seats]),
  );
  const fares = new Map(times(take(1)[0], () => take(4)).map((row) => [row.slice(0, 3).join(), row[3]]));
  const agents = times(periods, () => {
    const [period] = take(1);
    return times(fares.size, () => {
      const [from, to, cabin, probability] = take(4);
      const legs = from === HUB || to === HUB ? [`${from}-${to}`] : [`${from}-${HUB}`, `${HUB}-${to}`];
      const values = [{ value: fares.get([from, to, cabin].join()), probability }];
      return {
        id: [period, from, to, cabin].join(' '),
        slot: `${period}`,
        values,
        uses: legs.map((resource) => ({ resource })),
      };
    });
  });
  return parseProblem({ version: 1, resources, agents: agents.flat() });
}

const files = readdirSync(folder).filter((name) => /^rm_.*\.txt$/.test(name));
const shares = new Map(policies.map((name) => [name, 0]));
for (const file of files) {
  const pricing = await price(problemOf(readFileSync(join(folder, file), 'utf8')), { gap: 0 });
  const results = await evaluate(pricing, { runs: 1000, policies });
  for (const name of policies)
    shares.set(name, shares.get(name) + results[name].mean / pricing.certificate.upperBound / files.length);
}
for (const [name, share] of shares)
  console.log(`${name}: ${(100 * share).toFixed(2)}% of the bound, on ${files.length} problems`);
