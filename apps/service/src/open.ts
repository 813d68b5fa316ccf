// Opens a database, and fills it if it is new.
import { isDeepStrictEqual } from 'node:util';
import { invalid } from '@prophet/core/internal/input';
import { Book } from './book';
import { Engine } from './engine';
import { orderPlan } from './planner';
import type { Plan, Setup } from './records';
import type { Opening } from './sources';
import { Store } from './store';

/** What is served. It is only read when the database is new. */
export interface Source {
  /** A hash of the log, or the checksum of the policy. */
  readonly name: string;
  /** Absent for a policy. */
  readonly capacity?: number | Readonly<Record<string, number>>;
  read(): Promise<Opening>;
}

function checkBelongs(
  { source, forecast }: Setup,
  { name, capacity }: Source,
  db: string,
  tell: (message: string) => void,
): void {
  if (!forecast !== (capacity === undefined) || (!forecast && source !== name))
    throw invalid(
      '--db',
      `${db} belongs to ${forecast ? 'a log' : 'another policy'}. Serve that, or name a new database.`,
    );
  if (!forecast) return;
  const { resources } = forecast.frame;
  const same =
    typeof capacity === 'number'
      ? Object.values(resources).every((units) => units === capacity)
      : isDeepStrictEqual({ ...capacity }, resources);
  if (!same)
    throw invalid(
      '--capacity',
      `${db} was started with ${Object.entries(resources)
        .map((pair) => pair.join('='))
        .join()}. Give that, and change it with PUT /v1/capacity.`,
    );
  if (source !== name) tell(`The log has changed, but ${db} has its own history, so the log is not read again.`);
}

export async function openEngine(
  db: string,
  source: Source,
  program: URL,
  tell: (message: string) => void,
): Promise<Engine> {
  const store = await Store.at(db);
  try {
    let setup = await store.transaction('writer', () => store.setup());
    const opening = setup ? undefined : await source.read();
    setup ??= await store.transaction('writer', async () => {
      // Another instance may have come first.
      const other = await store.setup();
      if (other || !opening) return other as Setup;
      await store.create(opening.setup);
      await store.append([], opening.entries);
      return opening.setup;
    });
    for (const note of opening?.notes ?? []) tell(note);
    checkBelongs(setup, source, store.name, tell);

    let plan = await store.plan();
    if (!plan) {
      const { forecast } = setup;
      const first = forecast
        ? await orderPlan(program, { db, setup, now: forecast.start })
        : { basis: 0, made: Date.now(), notes: [], policy: (opening ?? (await source.read())).policy as string };
      plan = await store.transaction('writer', async (): Promise<Plan> => {
        const other = await store.plan();
        if (!other) await store.replacePlan({ ...first, seq: 0 });
        return other ?? { ...first, seq: 0 };
      });
    }
    const engine = new Engine(setup, store, new Book(plan), tell);
    await engine.catchUp();
    return engine;
  } catch (error) {
    await store.close();
    throw error;
  }
}
