// Makes the tables, and fills them with what a database opens with. It needs a writer's transaction.
import { newStamp } from '../batch';
import { Ledger } from '../ledger';
import type { Capacity, Setup } from '../records';
import { type Store, TABLES } from '.';

/** `changes` are to the capacities that the resources opened with. A later one overrides an earlier one. */
export async function createTables(store: Store, setup: Setup, changes: readonly Capacity[] = []): Promise<void> {
  for (const sql of TABLES) await store.query(sql);
  await store.replaceSetup(setup);
  const ledger = new Ledger();
  for (const { name, capacity } of setup.resources) ledger.setCapacity({ resource: name, capacity });
  for (const change of changes) ledger.setCapacity(change);
  await store.replaceCapacities(setup.resources.flatMap(({ name }) => ledger.capacityOf({ resource: name })));
  const clock = { time: setup.planning?.start };
  await store.append([{ seq: 0, stamp: newStamp(), received: Date.now(), clock, kind: 'opening' }]);
}
