// The requests to come, as an even sample of the twins of past ones, each with its chance of coming.

import { checkLimit, MAX_ELEMENTS } from '@prophet/core/internal/input';
import type { LoggedRequest } from '../requests';
import type { Part } from './demand';
import { sizeOf, stepAt } from './model';
import { numbersOf, scramble } from './numbers';
import type { Stretch } from './window';

/** A past request, moved to another step. */
export interface Twin
  extends Pick<LoggedRequest, 'at' | 'start' | 'end' | 'resource' | 'offset' | 'units' | 'segment'> {
  /** Its chance of coming, and what it may be worth, each as likely as the others. */
  readonly probability: number;
  readonly values: readonly number[];
  /** The share of that chance which a plan counts on. */
  readonly trust: number;
  /** Its place among those that are made at the same time. */
  readonly order: number;
  /** The part of a request that it is, if it is one night of a stay. */
  readonly share?: number;
}

/** A step gets so many twins for each request that it expects, and at least so many. More take longer to price. */
const TWINS = { each: 2, least: 60 };
/** A twin is never much less likely than this, so a step that expects next to nothing gets few. */
const LEAST_CHANCE = 0.02;
/** Where a step has only the least twins, each takes the rates of so many like it. With one, a night's few would be noise. */
const RATES = 3;

export interface Wanted extends Stretch {
  /** Only twins that are made from here on. */
  readonly since: number;
  /** Each is also moved by one of these times. */
  readonly nudges: readonly number[];
}

/** `count` sources at even intervals of their chances, which sum to `total`. */
export function pickEvenly(chances: Float64Array, total: number, count: number, phase: number): number[] {
  const picks: number[] = [];
  let untilNext = (phase * total) / count;
  for (let r = 0; r < chances.length; r++)
    for (untilNext -= chances[r]; untilNext < 0 && picks.length < count; untilNext += total / count) picks.push(r);
  return picks;
}

/** The twins that start in a stretch. */
export function twinsIn({ season, follows, trustAt }: Part, { from, to, since, nudges }: Wanted): Twin[] {
  const { steps, shape, pastRates } = season;
  const { sources, stepOf, sizes, weights } = shape;
  // The times of each source's twin in step 0.
  const starts = numbersOf(sources, (source, r) =>
    follows(source) ? source.start - stepOf[r] * steps.length : Infinity,
  );
  const made = numbersOf(sources, ({ at }, r) => at - stepOf[r] * steps.length);
  const rates = numbersOf(sources, (source, r) => source.value / sizeOf(source) / pastRates[stepOf[r]]);
  const isWanted = (r: number, shift: number) =>
    from <= starts[r] + shift && starts[r] + shift < to && made[r] + shift >= since;
  const chances = new Float64Array(sources.length);
  const twins: Twin[] = [];
  const first = stepAt(steps, from);
  for (let step = first; steps.origin + step * steps.length < to; step++) {
    const mix = season.mixAt(step);
    const ahead = step * steps.length;
    let size = 0;
    let coming = 0;
    for (let r = 0; r < sources.length; r++) {
      const weight = mix[stepOf[r]] * weights[r];
      size += weight * sizes[r];
      chances[r] = isWanted(r, ahead) ? weight : 0;
      coming += chances[r];
    }
    const expected = (coming * season.levelAt(step)) / size;
    if (!(expected > 0)) continue;
    const count = Math.ceil(Math.max(TWINS.each * expected, Math.min(TWINS.least, expected / LEAST_CHANCE)));
    checkLimit('or more agents in the forecast', twins.length + count, MAX_ELEMENTS, 'Choose a shorter window.');
    const each = count > TWINS.least ? 1 : RATES;
    const picks = pickEvenly(chances, coming, count * each, 0.05 + 0.9 * scramble(0, step - first));
    const rate = season.rateAt(step);
    const trust = trustAt(step);
    for (let i = 0; i < count; i++) {
      const alike = picks.slice(i * each, (i + 1) * each);
      const r = alike[each >> 1];
      const { at, start, end, resource, offset, units, segment } = sources[r];
      const nudge = nudges[i % nudges.length];
      const shift = (step - stepOf[r]) * steps.length + (isWanted(r, ahead + nudge) ? nudge : 0);
      const worth = rate * sizeOf(sources[r]);
      twins.push({
        at: at + shift,
        start: start + shift,
        end: end + shift,
        resource,
        offset,
        units,
        segment,
        probability: expected / count,
        values: alike.map((other) => worth * rates[sources[other].resource === resource ? other : r]),
        trust,
        order: scramble(i + 1, step - first),
      });
    }
  }
  return twins;
}

/** Where only days are known, a day's twins ask at even intervals over it. They are in order of arrival. */
export function arrivalTimes(twins: readonly Twin[], wholeDay: number): number[] {
  const times = twins.map(({ at }) => at);
  for (let first = 0, end = 0; first < twins.length; first = end) {
    while (twins[end]?.at === twins[first].at) end++;
    const room = Math.min(wholeDay, (twins[end]?.at ?? Infinity) - twins[first].at);
    for (let i = first; i < end; i++) times[i] += (room * (i - first + 0.5)) / (end - first);
  }
  return times;
}
