// The hotel's rows of docs/benchmarks.md, from the published file.
// usage: node bench/hotel.mjs FILE [ROW]...      Build first. With both hotels in the file, the resort is taken.
import { readFileSync } from 'node:fs';
import { backtest, readLog } from '../packages/forecast/dist/index.js';
import { seconds } from './measure.mjs';
import { stream } from './workloads.mjs';

const [file, ...chosen] = process.argv.slice(2);
const text = readFileSync(file, 'utf8');
const log = readLog(text, { where: text.startsWith('hotel,') ? ['hotel=Resort Hotel'] : [] });
const [DAY, OPENS] = [86_400_000, Date.UTC(2016, 8, 1)];

// The file's order within a day of booking follows what became of each booking, so it is shuffled.
const { random } = stream(1);
const shuffled = log.requests
  .map((request) => [request.at + (DAY * random()) / 2, request])
  .sort((a, b) => a[0] - b[0])
  .map(([, request]) => request);
const stayed = shuffled.filter(({ cancelled }) => !cancelled);

/** Leaves out the requests that start before `until`, and that first come, first served would have refused. */
function served(requests, rooms, until) {
  const guests = new Map();
  return requests.filter((request) => {
    if (request.start >= until) return true;
    const nights = Array.from({ length: (request.end - request.start) / DAY }, (_, i) => request.start + i * DAY);
    const standing = (night) => (guests.get(night) ?? []).filter(({ cancelledAt }) => !(cancelledAt < request.at));
    if (nights.some((night) => standing(night).length >= rooms)) return false;
    for (const night of nights) guests.set(night, [...standing(night), request]);
    return true;
  });
}

const ROWS = {
  published: () => [log.requests, 100],
  shuffled: () => [shuffled, 100],
  'served-history': () => [served(shuffled, 100, OPENS), 100],
  stayed: () => [stayed, 100],
  'stayed-140': () => [stayed, 140],
  'stayed-served': () => [served(stayed, 100, Infinity), 100],
};

const percent = (share) => `${(100 * share).toFixed(1)}%`;
for (const name of chosen.length > 0 ? chosen : Object.keys(ROWS)) {
  const [requests, capacity] = ROWS[name]();
  const options = {
    capacity,
    from: '2016-09-01',
    to: '2017-09-01',
    cycle: 'year',
    policies: ['guarded', 'first-come'],
  };
  const { value, time } = await seconds(() => backtest({ ...log, requests }, options));
  const { guarded, 'first-come': firstCome } = value.results;
  const shares = `guarded ${percent(guarded.share)}, first-come ${percent(firstCome.share)} of ${value.hindsight.value.toFixed(2)}`;
  console.log(`${name}: ${shares}, in ${time.toFixed(0)} s. ${value.headline}`);
}
