// The prices by resource, start and length. They are found a slice at a time, so that other requests are not kept waiting.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { invalid, show } from '@prophet/core/internal/input';
import type { CalendarPrice, PriceCalendar } from '@prophet/forecast';
import { cellsOf, checkLengths, type Pattern, startsOf } from '@prophet/forecast/internal/planning';
import { momentOf } from './clock';
import { checkResource } from './desk/bodies';
import { offerFor } from './desk/offers';
import type { Engine } from './engine';
import { Refusal } from './refusal';
import type { State } from './state';

const MAX_PRICES = 20_000;
const SLICE_MS = 5;

type Query = Partial<Record<'from' | 'to' | 'lengths' | 'resource', string>>;

/** With no history to go by, stays are taken to be of whole nights. */
function patternOf({ prices, setup }: State): Pattern {
  const { times, day: step, planning } = setup;
  if (prices.plan.pattern) return prices.plan.pattern;
  if (planning) return { times, unit: 'nights', step, checkIn: 0, checkOut: 0, lengths: [1, 2, 3, 4, 5, 6, 7] };
  throw new Refusal(404, "This policy prices only its forecast's own agents, so it has no calendar.");
}

function cellsFor(state: State, query: Query) {
  const { setup, times, prices, now = -Infinity } = state;
  const usual = patternOf(state);
  const pattern = {
    ...usual,
    lengths: checkLengths(query.lengths?.split(',').map(Number) ?? usual.lengths, 'lengths'),
  };
  if (query.resource !== undefined) checkResource(state, query.resource, 'resource');
  const place = { ...setup, resources: query.resource === undefined ? state.resources : [query.resource] };
  // Tonight can be sold all day.
  const earliest = pattern.unit === 'nights' && now > -Infinity ? times.midnight(now) : now;
  const first = setup.clock === 'live' ? earliest : setup.planning ? now : Math.max(prices.start, now);
  const from = Math.max(times.readText(query.from, 'from') ?? first, earliest);
  const starts = startsOf(pattern, place, from, times.readText(query.to, 'to'));
  if (starts.to <= starts.from)
    throw invalid('to', `no start from ${times.write(from)} on is before ${show(query.to)}. Make it later.`);
  return { unit: pattern.unit, cells: cellsOf(place, pattern, starts, MAX_PRICES) };
}

export async function calendarOf(engine: Engine, query: Query): Promise<PriceCalendar> {
  const { unit, cells } = await engine.read((state) => cellsFor(state, query));
  const prices: CalendarPrice[] = [];
  let until = performance.now() + SLICE_MS;
  for (const { use, label } of cells) {
    const { state } = engine;
    const { price, outsideForecast } = offerFor(state, { uses: [use] }, momentOf(state));
    prices.push({ ...label, price, left: Math.max(state.ledger.left(use), 0), outsideForecast });
    if (performance.now() < until) continue;
    await nextTurn();
    until = performance.now() + SLICE_MS;
  }
  return { unit, prices };
}
