// The requests that a log of served ones does not hold. A request's twin in another week (or on another day) has her
// notice and length, and the log says whether it would have fitted. Demand is level(week) × shape(request): a request's
// weight in the shape is one over the sum of the levels of the weeks in which her twin would have fitted, and a week's
// level is its count over the shape that would have fitted there. The lost requests are the twins that would not have.
// A kind of request that never fitted anywhere cannot be seen, so the estimate errs low.

import type { LoggedRequest } from '../requests';
import { groupByResource } from '../requests';
import type { Fullness } from './fullness';
import { fullnessOf, wouldFit } from './fullness';
import type { Grid } from './grid';
import { gridOf, momentAt } from './grid';
import { madeAt, onlyDays } from './knowledge';
import type { Stretch, Window } from './window';
import { midnight } from './window';

/** Weeks count for exp(−distance / `fade`), up to `reach`. Nearer weeks are more alike, but were more likely full too. */
const WEEKS = { fade: 15, reach: 30 };
/** The two estimates take turns until the levels move by less than this share in all, which they do within a dozen. */
const SETTLED = 0.005;
const TURNS = 12;
/** At most about this many requests make the shape. More would take seconds, for a shape that is already steady. */
const MOST_SOURCES = 50_000;
/** A twin that lies outside what was observed. */
const UNSEEN = 3;

const WIDTH = 2 * WEEKS.reach + 1;
const KERNEL = Float64Array.from({ length: WIDTH }, (_, j) => Math.exp(-Math.abs(j - WEEKS.reach) / WEEKS.fade));

/** Calls `visit` with how many of each twin are expected to have been turned away, and a way to make it. */
export type LostTwins = (visit: (expected: number, make: () => LoggedRequest) => void) => void;

/** For each source and each week within reach, whether her twin would have fitted, in halves. */
function twinsFit(
  sources: readonly LoggedRequest[],
  fullness: Fullness,
  grid: Grid,
  observed: Stretch,
  wholeDay: number,
): Uint8Array {
  const fits = new Uint8Array(sources.length * WIDTH);
  const moments = Math.round(grid.step / grid.spacing);
  sources.forEach((request, r) => {
    const { start, end, units = 1 } = request;
    const [first, last, made] = [momentAt(grid, start), momentAt(grid, end), madeAt(request, wholeDay)];
    for (let j = -WEEKS.reach; j <= WEEKS.reach; j++) {
      const shift = j * grid.step;
      const seen = observed.from <= start + shift && start + shift < observed.to;
      const fit =
        j === 0 ? 2 : seen ? wouldFit(fullness, first + j * moments, last + j * moments, made + shift, units) : UNSEEN;
      fits[r * WIDTH + j + WEEKS.reach] = fit;
    }
  });
  return fits;
}

/** Weeks are numbered from `reach` before the first, so that a source's twins are in the weeks from her own number on. */
function alternate(weekOf: Int32Array, fits: Uint8Array, weeks: number) {
  const counts = new Float64Array(weeks + WIDTH);
  for (const week of weekOf) counts[week + WEEKS.reach]++;
  const weights = Float64Array.from([0, 0.5, 1, 0].flatMap((share) => Array.from(KERNEL, (weight) => share * weight)));
  const shape = new Float64Array(weekOf.length);
  let levels = counts.slice();
  for (let turn = 0; turn < TURNS; turn++) {
    const fitting = new Float64Array(counts.length);
    for (let r = 0; r < shape.length; r++) {
      const first = r * WIDTH;
      const week = weekOf[r];
      let sum = 0;
      for (let j = 0; j < WIDTH; j++) sum += weights[fits[first + j] * WIDTH + j] * levels[week + j];
      shape[r] = 1 / sum;
      for (let j = 0; j < WIDTH; j++) fitting[week + j] += weights[fits[first + j] * WIDTH + j] * shape[r];
    }
    const next = counts.map((count, week) => (count > 0 ? count / fitting[week] : 0));
    const moved = next.reduce((sum, level, week) => sum + Math.abs(level - levels[week]), 0);
    levels = next;
    if (moved < SETTLED * shape.length) break;
  }
  return { shape, levels };
}

/** The mean value of a unit of time in each week. */
function weeklyRates(sources: readonly LoggedRequest[], weekOf: Int32Array, weeks: number): Float64Array {
  const [values, sizes] = [new Float64Array(weeks + WIDTH), new Float64Array(weeks + WIDTH)];
  sources.forEach(({ value, start, end, units = 1 }, r) => {
    values[weekOf[r] + WEEKS.reach] += value;
    sizes[weekOf[r] + WEEKS.reach] += value > 0 ? units * (end - start) : 0;
  });
  return values.map((value, week) => value / sizes[week]);
}

function twinOf({ id: _, refused: __, ...source }: LoggedRequest, shift: number, dearer: number): LoggedRequest {
  const { at, start, end, value, cancelledAt } = source;
  const twin = {
    ...source,
    line: 0,
    at: at + shift,
    start: start + shift,
    end: end + shift,
    value: Number.isFinite(dearer) ? value * dearer : value,
  };
  return cancelledAt === undefined ? twin : { ...twin, cancelledAt: cancelledAt + shift };
}

/** So that what is drawn does not depend on the order of the file. */
const inOrder = (a: LoggedRequest, b: LoggedRequest) =>
  a.start - b.start || a.at - b.at || a.end - b.end || a.value - b.value;

function lostOfResource(
  requests: readonly LoggedRequest[],
  fullness: Fullness,
  grid: Grid,
  observed: Stretch,
  wholeDay: number,
): LostTwins {
  const seen = requests.filter(({ start }) => observed.from <= start && start < observed.to).sort(inOrder);
  const stride = Math.ceil(seen.length / MOST_SOURCES);
  const sources = seen.filter((_, r) => r % stride === 0);
  const weekOf = Int32Array.from(sources, ({ start }) => (start - observed.from) / grid.step);
  const weeks = Math.ceil((observed.to - observed.from) / grid.step);
  const fits = twinsFit(sources, fullness, grid, observed, wholeDay);
  const { shape, levels } = alternate(weekOf, fits, weeks);
  const rates = weeklyRates(sources, weekOf, weeks);
  return (visit) => {
    for (let r = 0; r < sources.length; r++) {
      for (let j = 0; j < WIDTH; j++) {
        const fit = fits[r * WIDTH + j];
        if (fit >= 2) continue;
        const week = weekOf[r] + j;
        const make = () =>
          twinOf(sources[r], (j - WEEKS.reach) * grid.step, rates[week] / rates[weekOf[r] + WEEKS.reach]);
        visit(stride * levels[week] * KERNEL[j] * shape[r] * (1 - fit / 2), make);
      }
    }
  };
}

export interface Losses {
  /** The stretches of time in which some resource was closed, and those in which one went well past its capacity. */
  readonly closed: readonly Stretch[];
  readonly past: readonly Stretch[];
  readonly twins: readonly LostTwins[];
}

/** What was turned away among the starts that were `observed`, if the log was made under these capacities. */
export function findLosses(
  requests: readonly LoggedRequest[],
  capacities: Readonly<Record<string, number>>,
  window: Window,
  observed: Stretch,
): Losses {
  const [closed, past, twins]: [Stretch[], Stretch[], LostTwins[]] = [[], [], []];
  const wholeDay = onlyDays(requests, window.day) ? window.day : 0;
  for (const [resource, own] of groupByResource(requests)) {
    const grid = gridOf(own, window, observed);
    const count = momentAt(grid, observed.to);
    if (!(count > 0 && Object.hasOwn(capacities, resource))) continue;
    const fullness = fullnessOf(own, capacities[resource], grid, count, wholeDay);
    const first = midnight(grid.origin, window.day, window.offset);
    const stretchOf = (i: number) => ({ from: first + i * grid.spacing, to: first + (i + 1) * grid.spacing });
    fullness.closed.forEach((filling, i) => {
      if (filling) closed.push(stretchOf(i));
      if (fullness.past[i]) past.push(stretchOf(i));
    });
    if (fullness.closed.some(Boolean)) twins.push(lostOfResource(own, fullness, grid, observed, wholeDay));
  }
  return { closed, past, twins };
}

/** Whole requests, as many of each twin as are expected. `gap` gives how much is expected between one and the next. */
export function drawLost({ twins }: Losses, gap: () => number = () => 1): LoggedRequest[] {
  const lost: LoggedRequest[] = [];
  let untilNext = gap() / 2;
  for (const each of twins) {
    each((expected, make) => {
      for (untilNext -= expected; untilNext < 0; untilNext += gap()) lost.push(make());
    });
  }
  return lost;
}
