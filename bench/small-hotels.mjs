// The small and new hotels of docs/benchmarks.md.
// usage: node bench/small-hotels.mjs HOTEL_4 HOTEL_8      Build first. Each file is a log that `prophet inspect` reads.
import { readFileSync } from 'node:fs';
import { backtest, readLog } from '../packages/forecast/dist/index.js';
import { served } from './served.mjs';

const DAY = 86_400_000;
const [four, eight] = process.argv.slice(2).map((file) => readLog(readFileSync(file)));
if (!eight) throw new Error('Name the logs of hotel 4 and hotel 8.');

/** Each case is the first day of the replayed year, and the months of history before it. */
const years = (...list) => list.map((year) => [Date.UTC(year, 0, 1), 36]);
const NEW = [2017, 2018].flatMap((year) => [4, 11].map((months) => [Date.UTC(year, 6, 1), months]));
const rowsOf = (group, name, log, sizes, cases) => sizes.map((rooms) => ({ group, name, log, rooms, cases }));
const ROWS = [
  ...rowsOf('small', 4, four, [6, 12, 22], years(2016, 2017, 2018, 2019)),
  ...rowsOf('small', 8, eight, [2, 7, 14], years(2017, 2018, 2019, 2023)),
  ...rowsOf('new', 4, four, [12], NEW),
  ...rowsOf('new', 8, eight, [7], NEW),
  ...rowsOf('single', 4, four, [1], years(2016, 2017, 2018, 2019)),
  ...rowsOf('single', 8, eight, [1], years(2017, 2018, 2019, 2023)),
];

/** The true gain, from all of the year's requests, and what an owner who has only the served ones is told. */
async function measure({ group, log, rooms }, [from, months]) {
  const [first, to] = [from - Math.round(30.4 * months) * DAY, from + 365 * DAY];
  const within = log.requests.filter(({ start }) => first <= start && start < to).sort((a, b) => a.at - b.at);
  const [opens, closes] = [from, to].map((time) => new Date(time).toISOString().slice(0, 10));
  const options = { capacity: rooms, from: opens, to: closes, policies: ['guarded', 'first-come'] };
  const replay = (until) => backtest({ ...log, blocks: [], requests: served(within, rooms, until) }, options);
  const { results } = await replay(from);
  const owners = group === 'small' ? await replay(to) : undefined;
  return {
    gain: results.guarded.gain,
    share: results['first-come'].share,
    told: (owners?.estimated ?? owners)?.results.guarded,
  };
}

const points = (share) => (100 * share).toFixed(1);
const mean = (items, of) => items.reduce((sum, item) => sum + of(item), 0) / items.length;
const groups = { small: [], new: [], single: [] };
for (const row of ROWS) {
  const found = [];
  for (const one of row.cases) found.push(await measure(row, one));
  groups[row.group].push(...found);
  const gains = found.map(({ gain }) => gain);
  const range = `${points(Math.min(...gains))} to ${points(Math.max(...gains))}`;
  console.log(
    `${row.group}, hotel ${row.name}, ${row.rooms} rooms: first come ${points(mean(found, ({ share }) => share))}% of hindsight, gain ${points(mean(gains, Number))}% (${range})`,
  );
}
for (const [name, found] of Object.entries(groups))
  console.log(`${name}: mean gain ${points(mean(found, ({ gain }) => gain))}%`);

const { small } = groups;
const held = small.filter(({ gain, told: { interval } }) => interval.low <= gain && gain <= interval.high).length;
const error = points(mean(small, ({ gain, told }) => Math.abs(told.gain - gain)));
const width = points(mean(small, ({ told: { interval } }) => interval.high - interval.low));
console.log(
  `the estimate: ${error} points off; its interval is ${width} wide, and holds ${held} of ${small.length} gains`,
);
