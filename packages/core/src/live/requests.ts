import { ProphetError } from '@prophet/lp';
import * as z from 'zod/mini';
import { check, compiled, invalid, show } from '../base/faults';
import { bisect } from '../base/search';
import type { Time } from '../base/time';
import { Clock, writeTime, zoneOf } from '../base/time';
import { isFree } from '../inventory/inventory';
import { horizonOf, slotTimes, type WalkIn } from '../inventory/walk-in';
import type { Use } from '../problem/file';
import { constraintsOf, namesOf, readUses } from '../problem/market';
import type { Model } from '../problem/problem';
import * as schema from '../problem/schema';
import { Turns } from './turns';

/** An agent of the forecast. With an `id`, her answer carries that in place of hers. */
export interface AgentRequest {
  readonly agent: string;
  readonly id?: string;
}

/** A request that is not in the forecast. Nothing is proven about such requests. */
export interface WalkInRequest {
  /** Needed for a decision, and not for a quote. */
  readonly id?: string;
  /** When it is made: by default, as soon as possible. A date with no time of day is priced as at noon. */
  readonly at?: Time;
  readonly uses: readonly Use[];
  /** The forecast agent whose place it takes in the matroid and the conflicts. Needed if there is a matroid. */
  readonly agent?: string;
}

/** What a run can be asked about. */
export type RunRequest = AgentRequest | WalkInRequest;

const requestSchema = schema.record('a request such as { "agent": "a", "value": 10 }', {
  id: z.optional(schema.id),
  agent: z.optional(schema.id),
  at: schema.time,
  uses: schema.uses,
  value: z.optional(schema.value),
});
const fastSchema = compiled(requestSchema);
export type CheckedRequest = z.output<typeof requestSchema>;

export function checkRequest(input: unknown): CheckedRequest {
  const request = check(fastSchema(), input);
  if (request.agent === undefined && request.uses === undefined)
    throw invalid('', 'A request needs the "agent" of the forecast that it is, or its own "uses".');
  return request;
}

const DAY = 86_400_000;

/** Places requests in the horizon, and holds them to their order of arrival. */
export class Calendar {
  private readonly turns: Turns;
  /** No request may be made before this. */
  private now = -Infinity;

  constructor(private readonly model: Model) {
    this.turns = new Turns(model.ids, model.supply.slotOf);
  }

  /** The forecast agent that a request is, or the walk-in, with the time at which it is made. */
  place({ id, agent, at, uses }: CheckedRequest): { who: number | WalkIn; time: number } {
    const { model, turns, now } = this;
    if (uses === undefined) {
      const who = turns.find(agent as string);
      return { who, time: model.at[who] };
    }
    if (agent === undefined && !isFree(constraintsOf(model))) {
      throw invalid(
        '',
        'The problem has a matroid, which knows only the agents of the forecast. Add "agent", with the id of the one that this request stands for.',
      );
    }
    const element = agent === undefined ? undefined : namesOf(model).find(agent, () => 'agent');
    const clock = new Clock(model.timeKind);
    const holds = readUses(uses, model.resources, clock, () => '');
    const unzoned =
      model.offset &&
      uses.flatMap(({ from, to }) => [from, to]).find((end) => end && zoneOf(String(end)) === undefined);
    if (unzoned)
      throw invalid(
        'uses',
        `the problem's times have a zone, but ${show(unzoned)} has none. Add its time of day and offset, as in ${writeTime(Date.UTC(2026, 2, 1, 14) - (model.offset ?? 0), 'date', model.offset)}.`,
      );
    const time = at === undefined ? now : clock.read(at, () => 'at');
    const length = typeof at === 'string' && at.length === 10 ? DAY : 0;
    if (length > 0 ? time + length <= now : time < now) {
      throw new ProphetError(
        'out-of-order',
        `"at" is ${show(at)}, but a request of ${writeTime(now, clock.kind, model.offset)} has been decided. Send requests in order of arrival.`,
      );
    }
    // A mistyped year would otherwise pass every slot, and put all later requests out of order.
    if (
      at !== undefined &&
      time > horizonOf(model).to &&
      holds.length > 0 &&
      holds.every(({ to }) => to + (clock.kind === 'date' ? DAY : 1) < time)
    ) {
      throw invalid('at', `${show(at)} is after the request ends, and after the whole forecast. Correct it.`);
    }
    const times = slotTimes(model);
    const before = (moment: number) => bisect(turns.next, times.length, (slot) => times[slot] < moment);
    return {
      who: { id: id ?? agent ?? '', holds, element, passed: before(time), slot: before(time + length / 2) },
      time,
    };
  }

  /** Ends the turn of a request that has been decided. */
  pass({ who, time }: ReturnType<Calendar['place']>): void {
    if (typeof who === 'number') this.turns.end(who);
    else this.turns.next = who.passed;
    if (time > this.now) this.now = time;
  }
}
