import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useScratch } from '../../cli/test/support';
import { EVERYTHING, playAgainstLedger } from './model';
import { today, useServices } from './support';

const { scratch, save } = useScratch();
const serve = useServices();
const seed = Number(process.env.SEED ?? 1);

test.each([
  ['live', today, seed],
  ['replay', '2024-03-01', seed + 1],
])('on SQLite, a %s service has the units left of a plain ledger after every step', async (clock, first, own) => {
  const db = join(scratch, `${clock}.db`);
  const seen = await playAgainstLedger({ serve, save, db, instances: 1, seed: own, steps: 220, first });
  expect(Object.keys(seen)).toEqual(expect.arrayContaining(EVERYTHING));
});
