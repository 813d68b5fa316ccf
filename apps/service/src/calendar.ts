// The prices by resource, start and length, and the nightly floors. They are found a slice at a time, so that other requests are not kept waiting.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Problem } from '@prophet/core';
import { invalid, show } from '@prophet/core/internal/input';
import type { CalendarPrice, NightlyFloors, PriceCalendar } from '@prophet/forecast';
import {
  type Cell,
  cellsOf,
  checkLengths,
  explainNights,
  floorOf,
  floorsOf,
  nightly,
  type Pattern,
  startsOf,
  yearOf,
} from '@prophet/forecast/internal/planning';
import { momentOf } from './clock';
import { checkResource } from './desk/bodies';
import { offerFor } from './desk/offers';
import type { Engine } from './engine';
import { type Row, rowsOf } from './history';
import { Refusal } from './refusal';
import type { State } from './state';

const MAX_PRICES = { calendar: 20_000, nightly: 200_000 };
const SLICE_MS = 5;

type Query = Partial<Record<'from' | 'to' | 'lengths' | 'resource' | 'nightly', string>>;

/** With no history to go by, stays are taken to be of whole nights. */
function patternOf({ prices, setup }: State): Pattern {
  const { times, day: step, planning } = setup;
  if (prices.plan.pattern) return prices.plan.pattern;
  if (planning) return { times, unit: 'nights', step, checkIn: 0, checkOut: 0, lengths: [1, 2, 3, 4, 5, 6, 7] };
  throw new Refusal(404, "This policy prices only its forecast's own agents, so it has no calendar.");
}

function cellsFor(state: State, query: Query, kind: keyof typeof MAX_PRICES) {
  const { setup, times, prices, now = -Infinity } = state;
  const usual = patternOf(state);
  const lengths = checkLengths(query.lengths?.split(',').map(Number) ?? usual.lengths, 'lengths');
  const pattern = kind === 'nightly' ? nightly(usual) : { ...usual, lengths };
  if (query.resource !== undefined) checkResource(state, query.resource, 'resource');
  const place = { ...setup, resources: query.resource === undefined ? state.resources : [query.resource] };
  // Tonight can be sold all day.
  const earliest = pattern.unit === 'nights' && now > -Infinity ? times.midnight(now) : now;
  const first = setup.clock === 'live' ? earliest : setup.planning ? now : Math.max(prices.start, now);
  const from = Math.max(times.readText(query.from, 'from') ?? first, earliest);
  const planEnd = prices.plan.to ?? prices.end;
  const isWhole = kind === 'nightly' && from < planEnd && planEnd < Infinity;
  const starts = startsOf(pattern, place, from, times.readText(query.to, 'to') ?? (isWhole ? planEnd : undefined));
  if (starts.to <= starts.from)
    throw invalid('to', `no start from ${times.write(from)} on is before ${show(query.to)}. Make it later.`);
  return { pattern, starts, cells: cellsOf(place, pattern, starts, MAX_PRICES[kind]) };
}

type Priced = Pick<CalendarPrice, 'price' | 'left' | 'outsideForecast'>;

const offerOf = (state: State, use: Cell['use']) => offerFor(state, { uses: [use] }, momentOf(state));

async function priceEach<Row>(engine: Engine, cells: Iterable<Cell>, rowOf: (cell: Cell, priced: Priced) => Row) {
  const rows: Row[] = [];
  let until = performance.now() + SLICE_MS;
  for (const cell of cells) {
    const { state } = engine;
    const { price, ...offer } = offerOf(state, cell.use);
    // Tonight may come before the first request that a plan foresees, and is within it all the same.
    const isTonight = state.setup.planning && cell.use.from < state.prices.start && !state.prices.isEmptyAt(state.now);
    const outsideForecast = isTonight ? undefined : offer.outsideForecast;
    rows.push(rowOf(cell, { price, left: Math.max(state.ledger.left(cell.use), 0), outsideForecast }));
    if (performance.now() < until) continue;
    await nextTurn();
    until = performance.now() + SLICE_MS;
  }
  return rows;
}

async function nightlyFloorsOf(engine: Engine, query: Query): Promise<NightlyFloors> {
  if (query.lengths !== undefined) throw invalid('lengths', 'nightly floors are for single nights. Leave it out.');
  const { pattern, cells, books } = await engine.read(async (state, store) => {
    const { starts, ...found } = cellsFor(state, query, 'nightly');
    const { prices, setup, now } = state;
    const { day } = setup;
    const stays: Row[] = [];
    const filter = { resource: query.resource, from: starts.from - yearOf(day) - day, to: starts.to + day };
    for await (const page of store.pages({ status: 'booked', ...filter })) stays.push(...page.flatMap(rowsOf));
    const problem = prices.market?.noun === 'agent' ? (prices.open?.policy.pricing.problem as Problem) : undefined;
    return { ...found, books: { problem, usual: prices.plan.usual, stays, day, now, since: now } };
  });
  const explain = explainNights({ ...books, pattern });
  const nights = await priceEach(engine, cells, (cell, priced) => {
    const priceOf = (use: Cell['use']) => (use === cell.use ? priced : offerOf(engine.state, use)).price;
    return explain(cell, { ...priced, price: floorOf(pattern, cell.use, engine.state.now ?? -Infinity, priceOf) });
  });
  return floorsOf(pattern.unit, nights);
}

export async function calendarOf(engine: Engine, query: Query): Promise<PriceCalendar | NightlyFloors> {
  if (query.nightly !== undefined && !['false', '0'].includes(query.nightly)) return nightlyFloorsOf(engine, query);
  const { pattern, cells } = await engine.read((state) => cellsFor(state, query, 'calendar'));
  return {
    unit: pattern.unit,
    prices: await priceEach(engine, cells, ({ label }, priced) => ({ ...label, ...priced })),
  };
}
