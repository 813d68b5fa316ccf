// Demand is level(step) × shape(request), where a step is usually a week. A request stands for similar ones in the steps
// around it, her twins, which have her weekday, lead time and length. The log says whether a twin would have been in it:
// whether its start was observed, and whether it would have fitted. A request's weight in the shape is one over the sum
// of the levels of the steps in which her twin would have been logged, and a step's level is its count over the shape
// that would have been logged there. The two are fitted in turn.
// A kind of request that never fitted anywhere cannot be seen, so the estimate of demand errs low.

import type { LoggedRequest } from '../requests';
import type { Closures } from './fullness';
import { numbersOf, scramble } from './numbers';
import type { Stretch } from './window';

/** Steps count for exp(−distance / `FADE`), up to `REACH`. Nearer ones are more alike, but were more likely full too. */
const FADE = 15;
export const REACH = 30;
/** The two estimates take turns until the levels move by less than this share in all, which they do within a dozen. */
const SETTLED = 0.02;
const TURNS = 12;
/** At most about this many requests make the shape. More take longer, for a shape that is already steady. */
const MOST_SOURCES = 8000;

/** Requests are alike when they start in the same one of this many parts of a step: the hours of a week. */
const PHASES = 168;

const WIDTH = 2 * REACH + 1;
const KERNEL = Float64Array.from({ length: WIDTH }, (_, j) => Math.exp(-Math.abs(j - REACH) / FADE));
/** A twin's chance of having fitted is 0, 1 or 2 halves. This marks one whose start was not observed. */
const UNSEEN = 3;
/** By that mark and by distance, how much of a twin is logged. */
const LOGGED = Float64Array.from([0, 0.5, 1, 0].flatMap((share) => Array.from(KERNEL, (weight) => share * weight)));

/** Equal stretches of time. Step i begins at `origin + i·length`. */
export interface Steps {
  readonly origin: number;
  readonly length: number;
  readonly count: number;
}

export const stepAt = ({ origin, length }: Steps, time: number): number => Math.floor((time - origin) / length);

/** The units that a request takes, times how long. */
export const sizeOf = ({ start, end, units = 1 }: LoggedRequest): number => units * (end - start);

export interface Shape {
  /** The requests that make it. Similar ones stand together. */
  readonly sources: readonly LoggedRequest[];
  /** By source. A size counts for the chance that such a request stays. */
  readonly stepOf: Int32Array;
  readonly sizes: Float64Array;
  readonly weights: Float64Array;
  /** By step: the share of its demand that would have been logged, and the share that would have been turned away. */
  readonly logged: Float64Array;
  readonly lost: Float64Array;
  /** Calls `visit` with each twin that would have been turned away, and how many of it come for each unit of its step's level. */
  eachLost(visit: (source: number, step: number, expected: number) => void): void;
}

/** A fixed scramble of a request's own numbers, from 0 to 1. */
const lotOf = ({ at, start, end, value }: LoggedRequest, step: number) =>
  scramble(Math.round((1000 * (start + end)) / step), Math.round((1000 * (start - at)) / step + 100 * value));

/** By resource, weekday, length and lead time, so that an even sample has all kinds, and the file's order is of no account. */
function inOrder(requests: readonly LoggedRequest[], { origin, length }: Steps): LoggedRequest[] {
  const share = MOST_SOURCES / requests.length;
  const sources = share < 1 ? requests.filter((request) => lotOf(request, length) < share) : requests;
  const phases = numbersOf(sources, ({ start }) => Math.floor((PHASES * ((start - origin) % length)) / length));
  const lengths = numbersOf(sources, ({ start, end }) => end - start);
  const leads = numbersOf(sources, ({ at, start }) => start - at);
  const byResource = (a: string, b: string) => (a === b ? 0 : a < b ? -1 : 1);
  return Array.from(sources.keys())
    .sort(
      (a, b) =>
        byResource(sources[a].resource, sources[b].resource) ||
        phases[a] - phases[b] ||
        lengths[a] - lengths[b] ||
        leads[a] - leads[b] ||
        sources[a].value - sources[b].value ||
        sources[a].start - sources[b].start ||
        (sources[a].units ?? 1) - (sources[b].units ?? 1) ||
        (sources[a].cancelledAt ?? 0) - (sources[b].cancelledAt ?? 0),
    )
    .map((r) => sources[r]);
}

/** For each source and each step within reach, the mark of her twin. */
function markTwins(
  sources: readonly LoggedRequest[],
  step: number,
  unseen: readonly Stretch[],
  closures: Closures,
): Uint8Array {
  const marks = new Uint8Array(sources.length * WIDTH).fill(2);
  sources.forEach((request, r) => {
    const own = marks.subarray(r * WIDTH, (r + 1) * WIDTH);
    closures.markTwins(request, step, own);
    for (const { from, to } of unseen) {
      const place = (time: number) => Math.max(Math.ceil((time - request.start) / step) + REACH, 0);
      own.fill(UNSEEN, place(from), place(to));
    }
    own[REACH] = 2;
  });
  return marks;
}

/** Steps are numbered from `REACH` before the first, so that a source's twins are in the steps from her own number on. */
function alternate(stepOf: Int32Array, marks: Uint8Array, steps: number): Float64Array {
  const counts = new Float64Array(steps + WIDTH);
  for (const step of stepOf) counts[step + REACH]++;
  const weights = new Float64Array(stepOf.length);
  let levels = counts.slice();
  for (let turn = 0; turn < TURNS; turn++) {
    const logged = new Float64Array(counts.length);
    for (let r = 0; r < weights.length; r++) {
      const first = r * WIDTH;
      const step = stepOf[r];
      let sum = 0;
      for (let j = 0; j < WIDTH; j++) sum += LOGGED[marks[first + j] * WIDTH + j] * levels[step + j];
      const weight = 1 / sum;
      weights[r] = weight;
      for (let j = 0; j < WIDTH; j++) logged[step + j] += LOGGED[marks[first + j] * WIDTH + j] * weight;
    }
    const next = counts.map((count, step) => (count > 0 ? count / logged[step] : 0));
    const moved = next.reduce((sum, level, step) => sum + Math.abs(level - levels[step]), 0);
    levels = next;
    if (moved < SETTLED * weights.length) break;
  }
  return weights;
}

/** The shape of these requests, all of which start within the steps and outside the `unseen` stretches. */
export function fitShape(
  requests: readonly LoggedRequest[],
  steps: Steps,
  unseen: readonly Stretch[],
  closures: Closures,
  stayOf: (request: LoggedRequest) => number,
): Shape {
  const sources = inOrder(requests, steps);
  const stepOf = new Int32Array(numbersOf(sources, ({ start }) => stepAt(steps, start)));
  const sizes = numbersOf(sources, (source) => sizeOf(source) * stayOf(source));
  const marks = markTwins(sources, steps.length, unseen, closures);
  const weights = alternate(stepOf, marks, steps.count);

  // The size of each step's twins, by their mark.
  const sums = new Float64Array(4 * (steps.count + WIDTH));
  for (let r = 0; r < sources.length; r++) {
    const size = weights[r] * sizes[r];
    for (let j = 0; j < WIDTH; j++) sums[4 * (stepOf[r] + j) + marks[r * WIDTH + j]] += KERNEL[j] * size;
  }
  const byStep = (of: (byMark: Float64Array, step: number) => number) =>
    Float64Array.from({ length: steps.count }, (_, step) => of(sums.subarray(4 * (step + REACH)), step));
  const all = byStep(([none, half, whole, beyond]) => none + half + whole + beyond);
  const isSeen = (step: number) => {
    const middle = steps.origin + (step + 0.5) * steps.length;
    return +!unseen.some(({ from, to }) => from <= middle && middle < to);
  };
  return {
    sources,
    stepOf,
    sizes,
    weights,
    logged: byStep(([, half, whole], step) => (all[step] > 0 ? (whole + half / 2) / all[step] : isSeen(step))),
    lost: byStep(([none, half], step) => (all[step] > 0 ? (none + half / 2) / all[step] : 0)),
    eachLost(visit) {
      for (let r = 0; r < sources.length; r++)
        for (let j = 0; j < WIDTH; j++) {
          const mark = marks[r * WIDTH + j];
          const step = stepOf[r] + j - REACH;
          if (mark < 2) visit(r, step, ((1 - mark / 2) * KERNEL[j] * weights[r]) / all[step]);
        }
    },
  };
}
