// Reads the fields of a body whose shape has been checked. Each fault names its field, and shows times as they were sent.
import type { CancelSpec, Time, Use } from '@prophet/core';
import { choices, formatCount, invalid, show } from '@prophet/core/internal/input';
import { type Moment, momentOf } from '../clock';
import type { Asked } from '../prices';
import { type Chance, type Span, startOf } from '../records';
import type { State } from '../state';

export interface Body {
  readonly id?: string;
  readonly agent?: string;
  readonly at?: Time;
  readonly uses?: readonly Use[];
  readonly cancels?: readonly CancelSpec[];
  readonly values?: unknown;
  readonly segment?: string;
  readonly value?: number;
}

/** In days. They are far above real use, and catch a mistyped decade or century. */
export const LIMITS = { length: 5 * 366, distance: 10 * 366 };
/** How many days ago a new stay may have begun. Last night can still be sold this morning. */
const GRACE_DAYS = 1.5;
const MOST_USES = 1000;
/** Such an id still fits in the path of a request when all of it is escaped. */
const LONGEST_ID = 1000;

/** Whether an id can be written in a URL's path, so that its booking can be found again. */
export const isAddressable = (id: string): boolean =>
  id.length <= LONGEST_ID && id !== '.' && id !== '..' && !/\p{Cs}/u.test(id);

export function checkId(id: string): void {
  if (isAddressable(id)) return;
  throw invalid(
    'id',
    `${show(id)} cannot be part of a URL. Use at most ${formatCount(LONGEST_ID)} whole characters, and not "." or "..".`,
  );
}

export function checkResource({ setup }: State, resource: string, place: string): void {
  if (setup.resources.some(({ name }) => name === resource)) return;
  const known = choices(setup.resources.map(({ name }) => name));
  const adding = setup.planning ? ', or add it with POST /v1/resources' : '';
  throw invalid(place, `there is no resource ${show(resource)}. Use one of ${known}${adding}.`);
}

/** A fixed policy has its own horizon, and its numbers need not count days, so it has no such limit. */
export function checkDistance(state: State, time: number | undefined, place: string): void {
  const { setup, times, now = 0 } = state;
  if (!setup.planning || time === undefined || Math.abs(time - now) <= LIMITS.distance * setup.day) return;
  const shown = show(times.write(time));
  throw invalid(place, `${shown} is more than 10 years from the service's time, ${times.write(now)}. Check the year.`);
}

export function readStretch({ times }: State, given: { from?: Time; to?: Time }, place: string) {
  const from = times.readIf(given.from, `${place}from`);
  const to = times.readIf(given.to, `${place}to`);
  if (from !== undefined && to !== undefined && to <= from)
    throw invalid(`${place}to`, `${show(given.to)} is not after ${show(given.from)}. Make "to" later than "from".`);
  return { from, to };
}

function readUse(state: State, use: Use, place: string): Span {
  const { planning, day } = state.setup;
  checkResource(state, use.resource, `${place}.resource`);
  const { from, to } = readStretch(state, use, `${place}.`);
  if (planning) {
    if (from === undefined || to === undefined)
      throw invalid(
        `${place}.${from === undefined ? 'from' : 'to'}`,
        'this is missing. Give each use a start and an end.',
      );
    checkDistance(state, from, `${place}.from`);
    if (to - from > LIMITS.length * day)
      throw invalid(`${place}.to`, `${show(use.to)} is more than 5 years after ${show(use.from)}. Check the year.`);
  }
  return { ...use, from, to };
}

function readUses(state: State, uses: readonly Use[]): Span[] {
  if (state.setup.planning && uses.length === 0) throw invalid('uses', 'expected at least one use.');
  if (uses.length > MOST_USES) throw invalid('uses', `expected at most ${formatCount(MOST_USES)} uses.`);
  const spans = uses.map((use, i) => readUse(state, use, `uses[${i}]`));
  spans.forEach(({ resource, from = -Infinity, to = Infinity }, i) => {
    const meets = (other: Span, j: number) =>
      j < i && other.resource === resource && (other.from ?? -Infinity) < to && from < (other.to ?? Infinity);
    if (spans.some(meets))
      throw invalid(`uses[${i}]`, `it uses ${show(resource)} twice at once. Join the two uses, and give "units".`);
  });
  return spans;
}

function readCancels({ times }: State, given: readonly CancelSpec[], uses: readonly Span[]): Chance[] {
  const start = startOf(uses.filter(({ from }) => from !== undefined));
  if (given.reduce((sum, { probability }) => sum + probability, 0) > 1 + 1e-9)
    throw invalid('cancels', 'its probabilities sum to more than 1. Lower them.');
  return given.map(({ at: written, probability }, i) => {
    const at = times.read(written, `cancels[${i}].at`);
    if (at <= start) return { at, probability };
    throw invalid(`cancels[${i}].at`, `${show(written)} is after the booking starts. A no-show cancels at the start.`);
  });
}

export function readMoment(state: State, at: Time | undefined, kind?: 'cancellation'): Moment {
  const time = state.times.readIf(at, 'at');
  // One that is far ahead is taken as now, with a notice.
  if (time !== undefined && time < (state.now ?? time)) checkDistance(state, time, 'at');
  return momentOf(state, time, kind);
}

export function readStay(state: State, body: Body): { stay: Asked; moment: Moment } {
  const { agent, at, values, segment } = body;
  if (state.setup.planning && agent !== undefined)
    throw invalid('agent', 'a plan from a log has no lasting agents. Give "uses" instead.');
  if (body.uses === undefined)
    throw invalid('uses', 'this is missing. Add a list such as [{ "resource": ..., "from": ..., "to": ... }].');
  const uses = readUses(state, body.uses);
  const cancels = body.cancels && readCancels(state, body.cancels, uses);
  const moment = readMoment(state, at);
  const isDay = typeof at === 'string' && at.length === 10 && state.setup.offset === 0;
  const day = isDay && moment.logged === moment.clock.time && !moment.notice ? at : undefined;
  return { stay: { uses, cancels, segment, agent, values, day }, moment };
}

/** Refuses to sell time that has passed. In a replay, a request is judged as of its own `at`. */
export function checkNotPast(state: State, uses: readonly Span[], { logged }: Moment): void {
  const { setup, times } = state;
  const now = setup.clock === 'live' ? Date.now() : logged;
  const past = now === undefined ? -1 : uses.findIndex(({ from = now }) => from < now - GRACE_DAYS * setup.day);
  if (!setup.planning || past < 0) return;
  throw invalid(
    `uses[${past}].from`,
    `${show(times.write(uses[past].from))} has passed, since it is now ${times.write(now)}. Check the date, or record a past stay with PUT /v1/bookings/ID.`,
  );
}
