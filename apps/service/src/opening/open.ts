// Opens a database: makes it if it is new, and migrates it if it is old.
import { invalid } from '@prophet/core/internal/input';
import { Engine } from '../engine';
import type { Logger } from '../logger';
import { Store, VERSION } from '../store';
import { createTables } from '../store/create';
import { migrateFromSchema1 } from '../store/schema-1';
import type { Opening } from './sources';

/** `opening` is called only for a database that has not been made. It has none when it may not be. */
export async function openEngine(
  db: string,
  opening: (() => Promise<Opening>) | string,
  log: Logger,
): Promise<{ engine: Engine; name: string; isNew: boolean }> {
  const store = await Store.at(db);
  const { name } = store;
  let isNew = false;
  try {
    const version = await store.version();
    if (version === undefined && typeof opening === 'string')
      throw invalid('', `There is no database at ${name}. ${opening}`);
    const first = version === undefined && typeof opening !== 'string' ? await opening() : undefined;
    // Another instance may have come first, so the version is read again under the lock.
    const change = async (): Promise<readonly string[]> => {
      const locked = await store.version();
      if (locked === 1) {
        log('info', `Migrating ${name} to version ${VERSION} of the schema.`);
        return migrateFromSchema1(store);
      }
      if (locked !== undefined || !first) return [];
      await createTables(store, first.setup, first.capacities);
      await store.putEntries(first.entries);
      if (first.plan) await store.replacePlan(first.plan);
      isNew = true;
      return first.warnings ?? [];
    };
    for (const warning of version === VERSION ? [] : await store.transaction('writer', change)) log('warn', warning);
  } finally {
    await store.close();
  }
  return { engine: await Engine.open(db, log), name, isNew };
}
