// Writes hotel.csv: what an invented hotel with 12 rooms of three types would export in May 2026. It holds only the
// bookings that fitted when they were made, upgrades included. Run it with `node examples/generate-hotel.mjs`.
import { writeFileSync } from 'node:fs';
import { stream } from '../bench/workloads.mjs';

const EXPORTED = 700;
/** From the cheapest up. A guest may be given any later type. */
const TYPES = [
  { name: 'Standard', rooms: 7, share: 0.68, rate: 80 },
  { name: 'Superior', rooms: 3, share: 0.21, rate: 105 },
  { name: 'Suite', rooms: 2, share: 0.11, rate: 150 },
];
const { random, below } = stream(2028);
const date = (day) => new Date(Date.UTC(2024, 5, 3 + day)).toISOString().slice(0, 10);

function enquiry(start, summer) {
  const lot = random();
  const type = lot < TYPES[0].share ? 0 : lot < TYPES[0].share + TYPES[1].share ? 1 : 2;
  // Agencies book long stays, early and cheaply, and often cancel. Other guests book later, and pay more.
  const isAgency = type < 2 && random() < 0.3;
  const [nights, leadTime] = isAgency ? [4 + below(5), 40 + below(140)] : [1 + below(3), below(70)];
  const rate = TYPES[type].rate * (isAgency ? 0.6 : 1) * (1 + 0.5 * summer) * (0.8 + 0.5 * random());
  const gone = random() < (isAgency ? 0.3 : 0.12) ? start - below(leadTime + 1) : Infinity;
  return {
    at: start - leadTime,
    start,
    end: start + nights,
    type,
    total: rate * nights,
    gone,
    isAgency,
    order: random(),
  };
}

const enquiries = [];
for (let start = 0; start < EXPORTED + 180; start++) {
  const summer = Math.exp(-(((((start + 120) % 364) - 182) / 45) ** 2));
  const weekend = start % 7 === 4 || start % 7 === 5 ? 1 : 0;
  for (let i = 0; i < 24; i++)
    if (random() < 0.08 + 0.26 * summer + 0.08 * weekend) enquiries.push(enquiry(start, summer));
}

const served = [];
function fits(asked, night, lowest) {
  const rooms = TYPES.slice(lowest).reduce((sum, type) => sum + type.rooms, 0);
  const held = served.filter(
    ({ start, end, gone, type }) => start <= night && night < end && gone >= asked.at && type >= lowest,
  );
  return held.length < rooms;
}
for (const asked of enquiries.filter(({ at }) => at < EXPORTED).sort((a, b) => a.at - b.at || a.order - b.order)) {
  const nights = Array.from({ length: asked.end - asked.start }, (_, i) => asked.start + i);
  if (nights.every((night) => TYPES.slice(0, asked.type + 1).every((_, lowest) => fits(asked, night, lowest))))
    served.push(asked);
}

const rows = served.map(({ at, start, end, type, total, gone, isAgency }, i) => [
  ...[
    `H${1001 + i}`,
    date(at),
    date(start),
    date(end),
    TYPES[type].name,
    total.toFixed(2),
    isAgency ? 'Agency' : 'Direct',
  ],
  ...(gone < EXPORTED ? ['Cancelled', date(gone)] : ['Confirmed', '']),
]);
const head = [
  'Generated example data: these bookings never happened.',
  'Booking ID,Booked,Check-in,Check-out,Room type,Total,Channel,Status,Cancelled on',
];
writeFileSync(new URL('hotel.csv', import.meta.url), `${[...head, ...rows].join('\n')}\n`);
