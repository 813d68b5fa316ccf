// Writes guesthouse.csv: what an invented guesthouse with 8 rooms would export in May 2026. It holds only the
// bookings that fitted when they were made. Run it with `node examples/generate-guesthouse.mjs`.
import { writeFileSync } from 'node:fs';
import { stream } from '../bench/workloads.mjs';

const [ROOMS, EXPORTED] = [8, 700];
const { random, below } = stream(2027);
const date = (day) => new Date(Date.UTC(2024, 5, 3 + day)).toISOString().slice(0, 10);

const enquiries = [];
for (let start = 0; start < EXPORTED + 180; start++) {
  const summer = Math.exp(-(((((start + 130) % 364) - 182) / 55) ** 2));
  const weekend = start % 7 === 4 || start % 7 === 5 ? 1 : 0;
  for (let i = 0; i < 14; i++) {
    if (random() > 0.13 + 0.25 * summer + 0.12 * weekend) continue;
    // Agencies book long stays, early and cheaply, and often cancel. Late bookers stay briefly and pay more.
    const agency = random() < 0.3;
    const [nights, notice] = agency ? [4 + below(7), 30 + below(120)] : [1 + below(3), below(45)];
    const rooms = random() < 0.12 ? 2 + below(2) : 1;
    const rate = (agency ? 48 : 85) * (1 + 0.7 * summer) * (0.8 + 0.5 * random());
    const gone = random() < (agency ? 0.3 : 0.12) ? start - below(notice + 1) : Infinity;
    enquiries.push({
      at: start - notice,
      start,
      end: start + nights,
      rooms,
      total: rate * nights * rooms,
      gone,
      agency,
      order: random(),
    });
  }
}

const served = [];
for (const asked of enquiries.filter(({ at }) => at < EXPORTED).sort((a, b) => a.at - b.at || a.order - b.order)) {
  const heldOn = (night) =>
    served.reduce(
      (sum, { start, end, gone, rooms }) => sum + (start <= night && night < end && gone >= asked.at ? rooms : 0),
      0,
    );
  const nights = Array.from({ length: asked.end - asked.start }, (_, i) => asked.start + i);
  if (nights.every((night) => heldOn(night) + asked.rooms <= ROOMS)) served.push(asked);
}

const rows = served.map(({ at, start, end, rooms, total, gone, agency }, i) => [
  ...[`G${1001 + i}`, date(at), date(start), date(end), rooms, total.toFixed(2), agency ? 'Agency' : 'Direct'],
  ...(gone < EXPORTED ? ['Cancelled', date(gone)] : ['Confirmed', '']),
]);
const head = [
  'Generated example data: these bookings never happened.',
  'Booking ID,Booked,Check-in,Check-out,Rooms,Total,Channel,Status,Cancelled on',
];
writeFileSync(new URL('guesthouse.csv', import.meta.url), `${[...head, ...rows].join('\n')}\n`);
