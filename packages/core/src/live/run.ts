import * as z from 'zod/mini';
import { checkMade } from '../base/arguments';
import { check, compiled, invalid, show } from '../base/faults';
import { once } from '../base/once';
import type { Time } from '../base/time';
import { forecastBooking, type Request } from '../inventory/booking';
import { isFree } from '../inventory/inventory';
import { AgentSeller } from '../policies/agent-seller';
import { type Policy, pricerOf } from '../policies/policy';
import type { CancelSpec, Use } from '../problem/file';
import { constraintsOf } from '../problem/market';
import { slotTimes } from '../problem/model';
import * as schema from '../problem/schema';
import type { RunEvents } from './events';
import { Events } from './events';
import type { Moment } from './horizon';
import { Horizon } from './horizon';
import type { JournalEntry, Snapshot, Step } from './journal';
import { decisionSchema } from './journal';
import { agentKey, Ledger, ownKey } from './ledger';
import type { RunJournal } from './open-run';
import { openRun } from './open-run';
import { policyFiles } from './policy-file';
import type { Decision, Quote } from './quotes';
import { decisionOf, quoteOf } from './quotes';
import { type CheckedRequest, checkRequest, type RunRequest, type WalkInRequest } from './requests';
import { Turns } from './turns';

/** One pass through the horizon. Requests come in order of arrival; an agent who is passed over did not come. */
export interface Run {
  /** The price for a request. It changes nothing. */
  quote(request: RunRequest): Quote;
  /**
   * Accepts a request that fits and whose value meets the price. Either way, its turn is then over.
   * An id that is sent again gets its first answer. A request that throws changes nothing.
   */
  decide(request: RunRequest & { readonly value: number }): Decision;
  /** All the decisions so far. {@link startRun} resumes from them. */
  snapshot(): Snapshot;
  /** The decisions after the first `count`, for adding to a stored snapshot's `decisions` as they are made. */
  decisionsAfter(count: number): JournalEntry[];
  /** The ids accepted so far and not cancelled, in order. */
  readonly accepted: readonly string[];
  /** The sum of their values. */
  readonly welfare: number;
}

/** New uses for a booking. */
export interface ChangeRequest {
  readonly uses: readonly Use[];
  /** What the booking is then worth in all, which must meet the new price. Without it, it keeps its value and need only fit. */
  readonly value?: number;
  readonly at?: Time;
  readonly cancels?: readonly CancelSpec[];
  readonly values?: WalkInRequest['values'];
}

/** A run that can also be told what happens to its bookings and its capacity. */
export interface LiveRun extends Run, RunEvents {
  /** Moves a booking to other uses, which are priced as if it were cancelled. When that is refused, it stays as it was. */
  change(id: string, to: ChangeRequest): Decision;
  /** The units of a resource that can still be sold throughout a stretch, upgrades included. Negative where it is overbooked. */
  unitsLeft(use: Omit<Use, 'units'>): number;
  /** The sum of the prices paid by the bookings that stand. One that was recorded or held has paid none. {@link startRun} always gives it. */
  readonly payments?: number;
  /** @internal */
  readonly journal: RunJournal;
}

const changeSchema = compiled(
  schema.record('a change such as { "change": "b1", "uses": [...] }', {
    change: schema.id,
    at: schema.time,
    uses: schema.useList,
    value: z.optional(schema.value),
    cancels: schema.cancels,
    values: z.optional(schema.values),
  }),
);

function checkOffer(input: unknown): CheckedRequest & { value: number } {
  const request = checkRequest(input);
  if (request.value === undefined)
    throw invalid('value', 'this is missing. A decision needs a number; a quote does not.');
  if (request.uses && request.id === undefined)
    throw invalid('id', 'this is missing. A request that is not in the forecast needs an id of its own.');
  return { ...request, value: request.value };
}

/**
 * Starts a run of a policy with only the problem's held bookings, or resumes one from its snapshot.
 * @throws {@link ProphetError} when the snapshot is damaged, or is that of another policy.
 */
export function startRun(policy: Policy, snapshot?: Snapshot): LiveRun {
  checkMade(policy, 'policy');
  const { model } = policy.pricing.problem;
  const horizon = new Horizon(model, new Turns(model.ids, model.supply.slotOf), () => slotTimes(model));
  const seller = AgentSeller.start(model, pricerOf(policy));
  const ledger = new Ledger(model, () => policyFiles.checksumOf(policy));
  const events = new Events(model, seller, ledger, horizon);

  /** The forecast agent that a request is, or the walk-in, and the moment after it. */
  function place({ id, agent, at, uses, cancels }: CheckedRequest): { who: Request; after: Moment } {
    if (uses === undefined) {
      const element = horizon.turns.find(agent as string);
      return {
        who: forecastBooking(element),
        after: { time: model.at[element], passed: model.supply.slotOf[element] + 1 },
      };
    }
    if (agent === undefined && !isFree(constraintsOf(model))) {
      throw invalid(
        '',
        'The problem has a matroid, which knows only the agents of the forecast. Add "agent", with the id of the one that this request stands for.',
      );
    }
    const who = horizon.walkIn({ id, agent, at, uses, cancels });
    horizon.checkInOrder(at);
    return { who, after: who };
  }

  function decision(input: unknown): Step<Decision> {
    const request = checkOffer(input);
    const { id, agent, uses, cancels, value, values } = request;
    const key = uses || (id ?? agent) !== agent ? ownKey(id) : agentKey(agent);
    const placed = once(() => place(request));
    return {
      request,
      key,
      version: cancels || values || uses?.some(({ units }) => units !== undefined) ? 2 : 1,
      answerSchema: decisionSchema,
      answer: () => decisionOf(quoteOf(model, seller, id ?? agent ?? '', placed().who, values), value),
      apply(answer) {
        const { who, after } = placed();
        ledger.checkUnused(key, answer.id);
        if (answer.accepted) {
          if (seller.inventory.obstacleTo(who)) throw invalid('', 'It accepts a request that does not fit.');
          seller.take(who, after.passed);
          ledger.put({ key, parts: [who], ids: [answer.id], value, paid: answer.price ?? 0 });
        } else {
          seller.pass(after.passed);
        }
        horizon.pass(after);
      },
    };
  }

  function change(input: unknown): Step<Decision> {
    const request = check(changeSchema(), input);
    const sale = ledger.find(request.change, 'change');
    const { key, remember } = events.keyOfChange(sale.key, request);
    /** The new booking, and a copy of the seller without the old one. */
    const trial = once(() => {
      const [old] = sale.parts;
      if (old === undefined) throw invalid('change', `${show(request.change)} has been cancelled. Make a new request.`);
      const who = {
        ...horizon.walkIn({ ...request, id: request.change }),
        element: old.element,
      };
      const without = seller.fork();
      without.release(old, who.passed);
      return { old, who, without };
    });
    return {
      request,
      key,
      version: 2,
      answerSchema: decisionSchema,
      answer: () =>
        decisionOf(quoteOf(model, trial().without, request.change, trial().who, request.values), request.value),
      apply({ accepted, price }) {
        const { old, who, without } = trial();
        if (accepted) {
          if (without.inventory.obstacleTo(who)) throw invalid('', 'It accepts a change that does not fit.');
          seller.release(old, who.passed);
          seller.take(who, who.passed);
          // A held booking is no part of the run's welfare, wherever it moves.
          const terms = sale.ids.length > 0 &&
            request.value !== undefined && { value: request.value, paid: price ?? 0 };
          ledger.put({ ...sale, parts: [who], ...terms });
        }
        remember();
        horizon.pass(who);
      },
    };
  }

  const own = {
    quote(input: RunRequest) {
      const request = checkRequest(input);
      return quoteOf(model, seller, request.id ?? request.agent ?? '', place(request).who, request.values);
    },
    decide: (input: RunRequest) => ledger.journal.take(decision(input)),
    unitsLeft(use: Use) {
      const holds = horizon.holds(check(schema.useList, [use]));
      return Math.min(...holds.map(({ resource, from, to }) => seller.inventory.pools[resource].free(from, to)));
    },
    change: (id: string, to: ChangeRequest) => ledger.journal.take(change({ change: id, ...to })),
    get payments() {
      return ledger.payments;
    },
  };
  const stepOf = (request: unknown) => ('change' in Object(request) ? change(request) : decision(request));
  return openRun<typeof own>(ledger, events, stepOf, snapshot, own);
}
