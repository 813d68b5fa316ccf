// Writes bookings.csv: two invented years of a seaside guesthouse. Run it with `node examples/generate-bookings.mjs`.
import { writeFileSync } from 'node:fs';
import { stream } from '../bench/workloads.mjs';

const { random, below } = stream(2026);
const date = (day) => new Date(Date.UTC(2024, 0, 1 + day)).toISOString().slice(0, 10);
const rows = [];
for (let day = 0; day < 728; day++) {
  const summer = Math.exp(-((((day % 364) - 205) / 55) ** 2));
  const weekend = day % 7 === 4 || day % 7 === 5 ? 1 : 0;
  for (let enquiry = 0; enquiry < 14; enquiry++) {
    if (random() > 0.13 + 0.25 * summer + 0.12 * weekend) continue;
    // Tour operators book long stays, early and cheaply. Late bookers stay briefly and pay more.
    const early = random() < 0.35;
    const nights = early ? 4 + below(7) : 1 + below(3);
    const lead = early ? 60 + below(120) : below(30);
    const rate = (early ? 48 : 85) * (1 + 0.7 * summer) * (0.8 + 0.5 * random());
    rows.push([date(day - lead), date(day), date(day + nights), (rate * nights).toFixed(2)].join());
  }
}
const head = ['Generated example data: these bookings never happened.', 'booked,check_in,check_out,revenue'];
writeFileSync(new URL('bookings.csv', import.meta.url), `${[...head, ...rows.sort()].join('\n')}\n`);
