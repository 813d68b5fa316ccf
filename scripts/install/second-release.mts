// A program that compiles and runs against the release 60757d4, and so must against every later one. Never edit it.
// It uses what that release added to the first, and builds values of its types, which a new required member would break.
import {
  createPolicy,
  type Decision,
  drawCancellations,
  evaluate,
  type LiveRun,
  loadPolicy,
  type PricingRule,
  type ProblemFile,
  parseProblem,
  price,
  type ResourceSpec,
  savePolicy,
  startRun,
  type WithCalendars,
} from '@prophet/core';
import {
  type BacktestReport,
  backtest,
  type CalendarOptions,
  type CalendarPrice,
  calendarAsCsv,
  type EstimatedReplay,
  fit as fitLog,
  type Log,
  type LogOptions,
  type LogReading,
  loadLog,
  type PriceCalendar,
  priceCalendar,
  type Replay,
  summariseLog,
} from '@prophet/forecast';

function check(what: string, holds: boolean): void {
  if (!holds) throw new Error(what);
}

const room: ResourceSpec = { capacity: 3, calendar: [{ from: 8, to: 9, capacity: 1 }] };
const night = (from: number, units = 1) => [{ resource: 'room', from, to: from + 1, units }];
const file: WithCalendars<ProblemFile> = {
  version: 1,
  resources: { room },
  held: [{ id: 'early', uses: night(5) }],
  agents: [
    {
      id: 'pair',
      at: 0,
      values: [{ value: 200, probability: 0.5 }],
      uses: night(5, 2),
      cancels: [{ at: 2, probability: 0.2 }],
    },
    { id: 'late', at: 3, values: [{ value: 150, probability: 0.8 }], uses: night(5) },
  ],
};
const pricing = await price(parseProblem(file));
check('cancellations are drawn', Array.isArray(drawCancellations(pricing.problem, 1)));

const restored = new Map<string, LiveRun>();
let run = startRun(loadPolicy(savePolicy(await createPolicy(pricing))));
run = restored.get('rooms') ?? run;
const decision: Decision = run.decide({ id: 'a', at: 1, uses: night(5, 2), value: 900 });
check('a group is accepted', decision.accepted && run.unitsLeft({ resource: 'room', from: 5, to: 6 }) === 0);
check('a record may overbook', run.record({ id: 'b', uses: night(5) }).overbooked === 1);
check('a booking is cancelled', run.cancel('b').cancelled);
check('a change must fit', run.change('a', { uses: night(8, 2) }).reason === 'sold-out');
run.setCapacity({ resource: 'room', from: 8, to: 9, capacity: 2 });
check('and then does', run.change('a', { uses: night(8, 2), value: 900 }).accepted);

const rule: PricingRule = (_request, accepted) => 10 * accepted.length;
check('an own rule runs', startRun(await createPolicy(pricing, rule)).decide({ agent: 'late', value: 1 }).accepted);

const fans = ['a', 'b'].map((id) => ({ id, values: { distribution: 'uniform', min: 0, max: 1 } }));
const seat = parseProblem({ version: 1, agents: fans, matroid: { type: 'uniform', rank: 1 } });
const sale = await price(seat, { objective: 'revenue', model: 'best' });
const { threshold } = await evaluate(sale, { policies: ['threshold'], runs: 2000, seed: 1 });
check('revenue has a floor', (threshold.payments?.mean ?? 0) > 0.9 * sale.certificate.floor);

const day = (n: number) => new Date(Date.UTC(2025, 0, 6 + n)).toISOString().slice(0, 10);
const rows = Array.from({ length: 300 }, (_, i) => {
  const start = Math.floor(i / 3);
  const status = i % 10 === 0 ? `Cancelled,${day(start)}` : 'Confirmed,';
  return `${day(start - 9 + 4 * (i % 3))},${day(start)},${day(start + 1)},${50 + 60 * (i % 3)},1,${status}`;
});
const reading: LogOptions = { columns: { value: 'Total' }, unitsColumn: 'Rooms', where: ['Rooms=1'] };
const text = ['Booked,Arrival,Departure,Total,Rooms,Status,Cancelled on', ...rows].join('\n');
const log: LogReading = await loadLog(new TextEncoder().encode(text), reading);
check('the log is read', summariseLog(log).cancelled === 30 && log.roles.every(({ rivals }) => Array.isArray(rivals)));

const plain: Log = { requests: log.requests, times: 'date', columns: log.columns, skipped: [], notes: [] };
const found: BacktestReport = await backtest(plain, { capacity: 2, replan: 14, loggedCapacity: 'none' });
check('pricing gains', found.results.guarded.gain > 0 && found.headline.length > 0);
const capacities: Readonly<Record<string, number>> | undefined = fitLog(plain, { capacity: 2 }).problem.resources;
check('a forecast has plain capacities', capacities?.default === 2);

const options: CalendarOptions = { capacity: 4, now: day(80), lengths: [1, 2], policy: 'adaptive' };
const calendar: PriceCalendar = await priceCalendar(plain, options);
check('the calendar has both lengths', calendar.prices.length === 56);
const cell: CalendarPrice = { resource: 'room', start: 1, end: 2, length: 1, price: 9.991, left: 3 };
const write: (calendar: PriceCalendar) => string = calendarAsCsv;
check(
  'its CSV',
  write({ unit: 'nights', prices: [cell] }) ===
    'resource,start,end,nights,least_to_accept,units_left\nroom,1,2,1,10,3\n',
);

const figures = { value: 1, accepted: 1, share: 1, gain: 0, occupancy: 1 };
export const replay: Replay = { ...figures, taken: new Uint8Array(1) };
export const estimate: EstimatedReplay = { ...figures, spread: { low: 0, high: 0 } };

console.log('as released');
