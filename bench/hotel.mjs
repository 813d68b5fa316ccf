// The hotel's rows of docs/benchmarks.md, from the published file.
// usage: node bench/hotel.mjs FILE [ROW]...      Build first. With both hotels in the file, the resort is taken.
import { readFileSync } from 'node:fs';
import { backtest, readLog } from '../packages/forecast/dist/index.js';
import { seconds } from './measure.mjs';
import { served } from './served.mjs';
import { stream } from './workloads.mjs';

const [file, ...chosen] = process.argv.slice(2);
const text = readFileSync(file, 'utf8');
const where = text.startsWith('hotel,') ? ['hotel=Resort Hotel'] : [];
const log = readLog(text, { where });
const [DAY, OPENS] = [86_400_000, Date.UTC(2016, 8, 1)];

// The file's order within a day of booking follows what became of each booking, so it is shuffled.
const { random } = stream(1);
const shuffled = log.requests
  .map((request) => [request.at + (DAY * random()) / 2, request])
  .sort((a, b) => a[0] - b[0])
  .map(([, request]) => request);
const stayed = shuffled.filter(({ cancelled }) => !cancelled);

/** The room types in four groups. */
const MERGED = { A: 'a', B: 'a', L: 'a', P: 'a', D: 'd', E: 'e' };
const typeOn = new Map(
  readLog(text, { where, columns: { resource: /reserved_?room_?type/i.exec(text)[0] } }).requests.map(
    ({ line, resource }) => [line, MERGED[resource] ?? 's'],
  ),
);
const typed = shuffled.map((request) => ({ ...request, resource: typeOn.get(request.line) }));
const TYPES = { a: 40, d: 30, e: 18, s: 12 };

const ROWS = {
  published: () => [log.requests, 100],
  shuffled: () => [shuffled, 100],
  'served-history': () => [served(shuffled, 100, OPENS), 100],
  'served-history-140': () => [served(shuffled, 140, OPENS), 140],
  'served-history-170': () => [served(shuffled, 170, OPENS), 170],
  'real-size': () => [shuffled, 187],
  stayed: () => [stayed, 100],
  'stayed-served': () => [served(stayed, 100), 100],
  'daily-floors': () => [shuffled, 100, { refresh: 1 }],
  types: () => [typed, TYPES],
  upgrades: () => [typed, TYPES, { upgrades: ['a<d<e<s'] }],
};

const percent = (share) => `${(100 * share).toFixed(1)}%`;
for (const name of chosen.length > 0 ? chosen : Object.keys(ROWS)) {
  const [requests, capacity, more] = ROWS[name]();
  const options = {
    capacity,
    from: '2016-09-01',
    to: '2017-09-01',
    cycle: 'year',
    policies: ['guarded', 'first-come'],
    ...more,
  };
  const { value, time } = await seconds(() => backtest({ ...log, requests }, options));
  const { guarded, 'first-come': firstCome } = value.results;
  const shares = `guarded ${guarded.value.toFixed(0)}, ${percent(guarded.share)}, first-come ${percent(firstCome.share)} of ${value.hindsight.value.toFixed(2)}`;
  console.log(`${name}: ${shares}, in ${time.toFixed(0)} s. ${value.headline}`);
}
