import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useScratch } from '../../cli/test/support';
import { EVERYTHING, playAgainstLedger } from '../test/model';
import { today, useServices } from '../test/support';
import { usePostgres } from './postgres';

const { scratch, save } = useScratch();
const serve = useServices();
const postgres = usePostgres();
const seed = Number(process.env.SEED ?? 11);

test.each([
  ['PostgreSQL', 'live', seed],
  ['PostgreSQL', 'replay', seed + 1],
  ['SQLite', 'live', seed + 2],
])('two instances on %s, %s, have the units left of a plain ledger after every step', async (kind, clock, own) => {
  const db = kind === 'SQLite' ? join(scratch, 'two.db') : postgres.newDatabase();
  const first = clock === 'live' ? today : '2024-03-01';
  const seen = await playAgainstLedger({ serve, save, db, instances: 2, seed: own, steps: 400, first });
  expect(Object.keys(seen)).toEqual(expect.arrayContaining(EVERYTHING));
});
