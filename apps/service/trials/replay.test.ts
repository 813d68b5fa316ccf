import { join } from 'node:path';
import { backtest, readLog } from '@prophet/forecast';
import { expect, test } from 'vitest';
import { demand, served } from '../../../packages/forecast/test/support';
import { useScratch } from '../../cli/test/support';
import { csvOf, stay, useServices } from '../test/support';

const { scratch, save } = useScratch();
const serve = useServices();
const all = demand({ days: 175, perDay: 5, cancelling: 0.2 });

test("months of a log get the backtest's decisions, and are exported as a log", async () => {
  // One long notice makes the backtest's plans reach the end of the window, as those of the service do.
  const history = [
    { at: -80, start: 3, end: 4, value: 50 },
    ...served(
      all.filter(({ start }) => start < 80),
      7,
    ),
  ];
  const later = all.filter(({ at }) => at >= 84);
  const options = { capacity: 7, cycle: 'week', from: 84, to: 175, replan: 28, policies: ['guarded'] };
  const { results, plans } = await backtest(readLog(csvOf([...history, ...later])), options);

  const args = [
    save('history.csv', csvOf(history)),
    '--capacity',
    '7',
    '--cycle',
    'week',
    '--to',
    '175',
    '--now',
    '83',
    '--replan',
    'never',
    '--db',
    join(scratch, 'months.db'),
  ];
  let service = await serve(args);
  const taken = [];
  for (let day = 84; day < 175; day++) {
    if (plans.includes(day)) expect((await service.send('POST', '/v1/plans', { at: day })).body.from).toBe(day);
    if (day === 130) service = await service.stop('SIGKILL').then(() => serve(args));
    for (const [i, { at, start, end, value }] of later.entries())
      if (at === day) taken[i] = +(await service.decide({ id: `r${i}`, at, uses: stay(start, end), value })).accepted;
    for (const [i, { gone }] of later.entries())
      if (gone === day && taken[i]) await service.send('DELETE', `/v1/bookings/r${i}?at=${day}`);
  }
  expect(plans).toHaveLength(4);
  expect(taken).toEqual([...results.guarded.taken]);

  const exported = readLog(await service.get('/v1/history.csv')).requests.slice(history.length);
  expect(
    exported.map(({ at, start, value, refused, cancelledAt }) => [at, start, value, refused, cancelledAt]),
  ).toEqual(
    later.map(({ at, start, value, gone }, i) => [
      at,
      start,
      value,
      taken[i] ? undefined : true,
      taken[i] ? gone : undefined,
    ]),
  );
});
