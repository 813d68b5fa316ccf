import { readLog } from '../src';

export function seeded(seed) {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

/** Stays in plain days, in order of booking. Late bookers pay more, and weekends are busier. */
export function demand({ days, perDay, cancelling = 0, seed = 7 }) {
  const random = seeded(seed);
  const rows = [];
  for (let start = 0; start < days; start++) {
    const count = Math.round(perDay * (start % 7 >= 5 ? 1.3 : 0.88) * (0.4 + 1.2 * random()));
    for (let i = 0; i < count; i++) {
      const [notice, nights] = [Math.floor(21 * random()), 1 + Math.floor(3 * random())];
      const value = Math.round(nights * (140 - 5 * notice) * (0.7 + 0.6 * random()));
      const gone = random() < cancelling ? start - Math.floor(random() * (notice + 1)) : undefined;
      rows.push({ at: start - notice, start, end: start + nights, value, units: 1, gone, order: random() });
    }
  }
  return rows.sort((a, b) => a.at - b.at || a.order - b.order);
}

/** Whether a row fits beside those that were taken and still stand. A day's cancellations come after its requests. */
export function fits(row, taken, capacity) {
  const standing = taken.filter(({ gone }) => !(gone < row.at));
  for (let night = row.start; night < row.end; night++) {
    const held = standing.filter(({ start, end }) => start <= night && night < end);
    if (held.reduce((sum, { units }) => sum + units, row.units) > capacity) return false;
  }
  return true;
}

/** What first come, first served takes. */
export function served(rows, capacity) {
  const taken = [];
  for (const row of rows) if (fits(row, taken, capacity)) taken.push(row);
  return taken;
}

export const logOf = (rows) =>
  readLog(
    [
      'booked,start,end,value,quantity,cancelled_on',
      ...rows.map(({ at, start, end, value, units, gone }) => [at, start, end, value, units, gone].join()),
    ].join('\n'),
    { unitsColumn: 'quantity', cancelledAtColumn: 'cancelled_on' },
  );
