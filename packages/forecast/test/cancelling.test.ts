import { expect, test } from 'vitest';
import { chancesOf, fitCancelling, stayChance } from '../src/demand/cancelling';
import { seeded } from './support';

/** Bookings with lead times of up to 400 days, of which 30% are cancelled after some days. */
function modelOf(delay) {
  const random = seeded(1);
  const rows = Array.from({ length: 20_000 }, (_, i) => {
    const at = i % 700;
    const start = at + 1 + Math.floor(400 * random());
    const fate = random() < 0.3 && { cancelled: true, cancelledAt: at + delay(start - at, random) };
    return { at, start, end: start + 1, value: 1, offset: 0, resource: 'default', ...fate };
  });
  return fitCancelling(rows, Infinity, 1);
}

const LEADS = [20, 62, 118, 125, 235, 245, 395];

test('when bookings are cancelled on the day that they are made, every lead time has the true chance, and only on that day', () => {
  const model = modelOf(() => 0);
  for (const start of LEADS) {
    const { stay, cancels } = chancesOf(model, { start }, 0.5);
    expect(Math.abs(stay - 0.7)).toBeLessThan(0.05);
    expect(cancels.map(({ at }) => at)).toEqual([1]);
    expect(chancesOf(model, { start }, 0.5, 1).stay).toBe(1);
  }
});

test('when they are cancelled at any time, the risk lasts, and both ways of finding it agree', () => {
  const model = modelOf((lead, random) => Math.floor(lead * random()));
  for (const start of LEADS) {
    const { stay } = chancesOf(model, { start }, 0.5, 2);
    expect(stay).toBeLessThan(0.85);
    expect(stayChance(model, { start }, 0.5, 2)).toBeCloseTo(stay, 12);
  }
});
