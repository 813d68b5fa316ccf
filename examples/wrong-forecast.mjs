// How each policy's earnings fall as the forecast gets worse.
//
// Sixty requests compete for eight seats, and the later ones may be worth more. The truth stays the same throughout.
// Each forecast gets one thing wrong, by some factor: how often people come, or how much they will pay.
// In a project of your own, import from '@prophet/core'.
import { createPolicy, evaluate, parseProblem, price } from '../packages/core/dist/index.js';

const FACTORS = [0.4, 0.7, 1, 1.4, 2];

function seats({ demand = 1, value = 1 }) {
  const agents = Array.from({ length: 60 }, (_, t) => ({
    id: `request ${t}`,
    uses: [{ resource: 'seat' }],
    values: [
      { value: value * 40, probability: demand * 0.2 },
      { value: value * 70, probability: demand * 0.1 },
      { value: value * 150, probability: (demand * 0.2 * t) / 60 },
    ],
  }));
  return parseProblem({ version: 1, resources: { seat: 8 }, agents });
}

const truth = seats({});

/** Each policy's mean welfare on the truth, as a percentage of the prophet's, when it is priced from a forecast. */
async function sharesUnder(forecast) {
  const pricing = await price(forecast);
  const scaled = await createPolicy(pricing, ({ tau, pi }) => 1.25 * (tau + pi), { name: 'threshold × 1.25' });
  const policies = ['guarded', 'adaptive', 'threshold', scaled, 'bid-price', 'first-come', 'prophet'];
  const { prophet, ...results } = await evaluate(pricing, { truth, policies, runs: 2000 });
  return Object.entries(results).map(([name, { mean, stdErr }]) => ({
    name,
    share: (100 * mean) / prophet.mean,
    error: (196 * stdErr) / prophet.mean,
  }));
}

const line = (head, cells) => console.log(head.padEnd(20) + cells.map((cell) => cell.padStart(8)).join(''));

for (const mistake of ['demand', 'value']) {
  const columns = [];
  for (const factor of FACTORS) columns.push(await sharesUnder(seats({ [mistake]: factor })));
  const error = Math.max(...columns.flat().map((cell) => cell.error));
  console.log(`Percent of the prophet's welfare, over 2,000 runs. Each mean is within ± ${error.toFixed(1)} at 95%.`);
  line(
    `forecast ${mistake}`,
    FACTORS.map((factor) => `× ${factor}`),
  );
  for (const [row, { name }] of columns[0].entries()) {
    line(
      name,
      columns.map((column) => column[row].share.toFixed(1)),
    );
  }
  console.log();
}
