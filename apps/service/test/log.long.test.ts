import { join } from 'node:path';
import { expect, test } from 'vitest';
import { demand, served } from '../../../packages/forecast/test/support';
import { json, useScratch } from '../../cli/test/support';
import { csvOf, stay, useServices } from './support';

const { scratch, save } = useScratch();
const serve = useServices();
const all = demand({ days: 175, perDay: 5, cancelling: 0.2 });

test("it holds the log's future bookings, has the calendar's units, and plans on its schedule", async () => {
  const flags = [save('export.csv', csvOf(served(all, 7))), '--capacity', '7', '--now', '100.5'];
  const service = await serve([...flags, '--replan', '0.0005h', '--db', join(scratch, 'export.db')]);
  const left = ({ prices }) => prices.map(({ start, length, left, price }) => [start, length, left, price === null]);
  expect(left(await service.get('/v1/calendar'))).toEqual(left(json('calendar', ...flags)));
  await service.send('PUT', '/v1/capacity', { resource: 'default', from: 150, to: 151, capacity: 1 });
  await service.decide({ id: 'pair', uses: [...stay(150, 151), ...stay(152, 153)], value: 1e4 });
  // The plan that is being made may be from before the booking, so this waits for the one after it.
  for (const _ of [1, 2]) await service.logged(/A new plan is in force/);
  expect((await service.get('/v1/plan')).number).toBeGreaterThan(3);
  expect((await service.quote({ uses: stay(150, 151) })).reason).toBe('sold-out');
  await service.send('DELETE', '/v1/bookings/pair');
  expect((await service.quote({ uses: stay(150, 151) })).reason).toBe('quoted');
  await service.stop();
});
