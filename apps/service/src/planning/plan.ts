// Makes a plan from what is stored.
import { type HeldSpec, type ResourceSpec, savePolicy } from '@prophet/core';
import { withFlags } from '@prophet/forecast/internal/flags';
import {
  cutAtEnd,
  describeLost,
  horizonOf,
  nightly,
  type Outlook,
  outlookOf,
  patternOf,
  planPolicy,
  presentOf,
  pricePlan,
  specsOf,
  splitStrays,
  thinHistory,
  usualRatesOf,
  usualReplan,
} from '@prophet/forecast/internal/planning';
import { logOf, type Row, rowsOf } from '../history';
import { type Capacity, type Entry, endOf, type Plan, type Planning, type Setup, stands, startOf } from '../records';
import { Store } from '../store';
import { stampOf, Times } from '../times';

export interface PlanOrder {
  readonly db: string;
  readonly now: number;
  /** Options to plan with, in place of the stored ones. */
  readonly setup?: Setup;
}

/** How many of the stays that are left out of the forecast a plan names. */
const STRAYS_NAMED = 100;

async function readBooks(db: string, now: number) {
  const store = await Store.at(db);
  const books = await store.transaction('reader', async () => {
    const rows: Row[] = [];
    const standing: Entry[] = [];
    for await (const page of store.pages()) {
      rows.push(...page.flatMap(rowsOf));
      standing.push(...page.filter((entry) => stands(entry) && endOf(entry.uses) > now));
    }
    const { seq: basis } = await store.lastEvent();
    return { setup: await store.currentSetup(), basis, rows, standing, capacities: await store.capacities() };
  });
  await store.close();
  return books;
}

/** Whatever is stored has happened, even if a row dates it later. */
const asOf = (now: number) => (row: Row) =>
  row.at > now || (row.cancelledAt ?? now) > now
    ? { ...row, at: Math.min(row.at, now), cancelledAt: row.cancelledAt && Math.min(row.cancelledAt, now) }
    : row;

function resourcesOf({ resources }: Setup, capacities: readonly Capacity[]): Record<string, number | ResourceSpec> {
  return Object.fromEntries(
    resources.map(({ name }) => {
      const own = capacities.filter(({ resource }) => resource === name);
      const { capacity } = own.find(({ from }) => from === undefined) as Capacity;
      const calendar = own.filter((other) => other.capacity !== capacity).map(({ resource: _, ...stretch }) => stretch);
      return [name, calendar.length > 0 || capacity === 0 ? { capacity, calendar } : capacity];
    }),
  );
}

/** The frame of the forecast, from the history as it now is. */
function frameAt(setup: Setup, rows: readonly Row[], now: number) {
  const planning = setup.planning as Planning;
  const { cycle, smoothing, loggedCapacity: logged } = planning;
  const capacity = Object.fromEntries(setup.resources.map(({ name, capacity: units }) => [name, Math.max(units, 1)]));
  const loggedCapacity = typeof logged === 'object' ? { ...capacity, ...logged } : logged;
  const written = setup.times === 'date' ? stampOf(now) : now;
  const upgrades = setup.resources.flatMap(({ name, upgradesTo = [] }) => upgradesTo.map((to) => `${name}<${to}`));
  const present = presentOf(logOf(setup, rows), { capacity, upgrades, cycle, smoothing, loggedCapacity, now: written });
  const { window } = present.frame;
  const to = planning.to ?? now + horizonOf(window, present.known);
  return { ...present, frame: { ...present.frame, window: { ...window, to } } };
}

function heldOf({ position, uses, at, segment }: Entry, outlook: Outlook, now: number): HeldSpec {
  const booking = { at: Math.min(at ?? now, now), start: startOf(uses), segment };
  const { cancels } = outlook.chancesOfHeld(booking);
  const taken = uses.filter(({ units }) => units !== 0);
  return { id: `#${position}`, uses: taken, ...(cancels.length > 0 && { cancels }) };
}

export async function makePlan({ db, now, ...order }: PlanOrder): Promise<Omit<Plan, 'seq'>> {
  const { basis, standing, capacities, ...books } = await readBooks(db, now);
  const setup = order.setup ?? books.setup;
  const { usual, strays } = splitStrays(books.rows, setup.day);
  const rows = usual.map(asOf(now));
  const notes: string[] = [];
  const head = {
    basis,
    now,
    notes,
    strays: [...new Set(Array.from(strays, ({ position }) => position))].slice(0, STRAYS_NAMED),
  };
  const empty = (why: string) => ({ ...head, made: Date.now(), notes: [why, ...notes], held: [], policy: '' });
  const isHistory = ({ start, cancelled, cancelledAt }: Row) =>
    start < now && (!cancelled || cancelledAt !== undefined);
  if (!rows.some(isHistory)) return empty('No stay has begun yet, so there is no history to forecast from.');

  const { frame, known, ...present } = frameAt(setup, rows, now);
  const pattern = patternOf(known, setup.times, setup.day);
  if (frame.window.to <= now) {
    const end = new Times(setup).write(frame.window.to);
    return { ...empty(`Plans look up to ${end}, which has passed. Start the service with a later --to.`), pattern };
  }
  const outlook = outlookOf(frame, known, now);
  const times = new Times(setup);
  const time = (moment: number) => times.write(moment) ?? moment;
  const lost = describeLost(setup, outlook, time);
  const warnings = [...present.warnings, ...thinHistory(outlook, time)].map(withFlags);
  notes.push(...warnings, ...[...present.notes, ...(lost ? [lost.note] : [])].map(withFlags));
  const held = standing.map((entry) => heldOf(entry, outlook, now));
  // An end that the user has set is a real one, as that of a backtest's window is.
  const foreseen = setup.planning?.to === undefined ? cutAtEnd(outlook) : outlook;
  const pricing = await pricePlan(specsOf({ ...frame, resources: resourcesOf(setup, capacities) }), foreseen, held);
  const policy = await planPolicy(pricing, 'guarded', outlook, { onNotice: (notice) => notes.push(notice) });
  return {
    ...head,
    made: Date.now(),
    warnings,
    lasts: usualReplan(frame.window),
    to: frame.window.to,
    cancelling: outlook.demand.cancelling,
    pattern,
    usual: usualRatesOf(outlook, nightly(pattern)),
    held: standing.map(({ position }) => position),
    policy: savePolicy(policy),
  };
}
