import { expect, test } from 'vitest';
import { rentals, seeded } from '../../../test/support/rentals';
import { createPolicy, parseProblem, price, startRun } from '../src';
import { Pool } from '../src/inventory/pool';
import { Timeline } from '../src/inventory/timeline';

const start = async (file) => startRun(await createPolicy(await price(parseProblem(file)), 'threshold'));

test('a quote shows τ and π apart, and changes nothing', async () => {
  const run = await start({ ...rentals({ agents: 12 }), matroid: { type: 'uniform', rank: 2 } });
  const quote = run.quote({ agent: 'a0' });
  expect(Math.min(quote.tau, quote.pi)).toBeGreaterThan(0);
  expect(quote.price).toBe(quote.tau + quote.pi);
  run.quote({ agent: 'a9' });
  expect(run.decide({ agent: 'a0', value: quote.price })).toEqual({ ...quote, accepted: true, reason: 'accepted' });
});

test('a turn comes once, and a bad request changes nothing', async () => {
  const run = await start(rentals({ agents: 5 }));
  expect(() => run.decide({ agent: 'nobody', value: 1 })).toThrow('no agent "nobody"');
  expect(() => run.decide({ agent: 'a4', value: Number.NaN })).toThrow('expected a number');
  expect(run.decide({ agent: 'a2', value: 0 })).toMatchObject({ accepted: false, reason: 'below-price' });
  expect(() => run.decide({ agent: 'a1', value: 99 })).toThrow('has passed');
  expect(run.decide({ agent: 'a2', value: 99 })).toMatchObject({ accepted: false, reason: 'below-price' });
  expect(run.decide({ agent: 'a4', value: 99 }).accepted).toBe(true);
  expect([run.accepted, run.welfare]).toEqual([['a4'], 99]);
});

test('a timeline of many blocks agrees with a plain array', () => {
  const random = seeded(1);
  const used = new Array(3000).fill(0);
  const timeline = new Timeline();
  const stretch = () => {
    const from = Math.floor(random() * 2999);
    return [from, Math.min(3000, from + 1 + Math.floor(random() ** 4 * 2000))];
  };
  for (let step = 0; step < 3000; step++) {
    const [from, to] = stretch();
    timeline.add(from, to);
    if (step % 3 === 0) timeline.add(from, to, -1);
    else for (let time = from; time < to; time++) used[time]++;
    const query = stretch();
    expect(timeline.peak(...query)).toBe(Math.max(...used.slice(...query)));
  }
});

test('a pool answers the same while uses are in order, and after one is not', () => {
  const random = seeded(2);
  const used = new Array(2200).fill(0);
  const pool = new Pool(9);
  for (let time = 0; time < 2000; time++) {
    const from = time < 1000 ? time : time - Math.floor(30 * random());
    const to = from + 1 + Math.floor(40 * random());
    const fits = Math.max(...used.slice(from, to)) < 9;
    expect(pool.hasRoom(from, to)).toBe(fits);
    if (!fits) continue;
    pool.add(from, to);
    for (let moment = from; moment < to; moment++) used[moment]++;
  }
});

test('a wrong kind of argument is named', async () => {
  const file = rentals({ agents: 2 });
  const pending = price(parseProblem(file));
  await expect(createPolicy(pending)).rejects.toThrow('Put await');
  await expect(price(file)).rejects.toThrow('as parseProblem returns it');
  await expect(price(parseProblem(file), { residue: 'fractional' })).rejects.toThrow('no option "residue"');
  const pricing = await pending;
  expect(() => startRun(pricing)).toThrow('as createPolicy returns it');
  expect(() => parseProblem(file, { size: 2, rank: () => 0 })).toThrow('no option "size"');
});
