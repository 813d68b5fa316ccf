import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useScratch } from '../../cli/test/support';
import { EVERYTHING, playAgainstLedger } from './model';
import { today, useServices } from './support';

const { scratch, save } = useScratch();
const serve = useServices();
const seed = Number(process.env.SEED ?? 1);

test('on SQLite, a live service and a replay have the units left of a plain ledger after every step', async () => {
  const plays = [today, '2024-03-01'].map((first, i) =>
    playAgainstLedger({ serve, save, db: join(scratch, `${i}.db`), instances: 1, seed: seed + i, steps: 120, first }),
  );
  expect((await Promise.all(plays)).flatMap(Object.keys)).toEqual(expect.arrayContaining(EVERYTHING));
});
