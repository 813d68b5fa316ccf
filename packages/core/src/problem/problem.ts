import { DemandBuilder } from '@prophet/lp/internal/model';
import { check, invalid, placeOf } from '../base/faults';
import { NumberList } from '../base/lists';
import { readCancels } from './bookings';
import { checkCancellations } from './cancellations';
import { type Distribution, DistributionReader } from './distributions';
import type { ProblemFile, WithCalendars } from './file';
import type { Model } from './model';
import { MarketReader, type ParseOptions, readHead } from './reader';
import * as schema from './schema';
import { SlotReader } from './slots';
import { isAgent } from './well-formed';

/** A selection problem that has been checked. It is immutable. */
export interface Problem {
  readonly kind: 'selection';
  readonly name?: string;
  readonly description?: string;
  /** The agents' ids, in order of arrival. Arrays of results follow this order. */
  readonly ids: readonly string[];
  /** @internal The problem in flat arrays. Its layout may change in any release. */
  readonly model: Model;
}

/**
 * Checks a selection problem, given as an object, as JSON text, or as the bytes of a file in UTF-8 or UTF-16.
 * It takes any object. To have the compiler find typos, write `satisfies WithCalendars<ProblemFile<Distribution>>`.
 * @throws {@link ProphetError} naming the place, the id and the cure.
 */
export function parseProblem(
  source: WithCalendars<ProblemFile<Distribution>> | string | Uint8Array | object,
  options: ParseOptions = {},
): Problem {
  const head = readHead(source);
  if (head.kind === 'auction')
    throw invalid('kind', 'this is an auction. Read it with parseAuction from @prophet/xos.');
  const reader = new MarketReader(head, 'agent');
  const outcomes = new DemandBuilder(head.agents.length);
  const at = new Float64Array(head.agents.length);
  const slots = new SlotReader();
  const cancelStart = new Int32Array(head.agents.length + 1);
  const cancelAt = new NumberList(head.agents.length);
  const cancelChance = new NumberList(head.agents.length);
  const distributions = new DistributionReader(head.agents.length);
  let t = 0;
  const place = () => placeOf('agents', t, head.agents[t]);
  for (; t < head.agents.length; t++) {
    const given = head.agents[t];
    const agent = isAgent(given) ? given : check(schema.agent, given, place);
    at[t] = reader.arrival(agent.at, place);
    const values = Array.isArray(agent.values) ? agent.values : distributions.add(t, agent.values, place);
    const holds = reader.add(agent.id, slots.add(agent.slot, values, place), agent.uses, place);
    if (agent.cancels) {
      for (const cancel of readCancels(agent.cancels, at[t], holds, reader.clock, place)) {
        cancelAt.push(cancel.at);
        cancelChance.push(cancel.probability);
      }
    }
    cancelStart[t + 1] = cancelAt.length;
    outcomes.add(values);
  }
  const demand = outcomes.build();
  const model = Object.assign(reader.finish(options), {
    values: { outcomes: demand, distributions: distributions.list },
    slotStart: slots.finish(demand.start, demand.probability),
    at,
    cancels:
      cancelAt.length === 0
        ? undefined
        : { start: cancelStart, at: cancelAt.floats(), probability: cancelChance.floats() },
  });
  checkCancellations(model);
  return { kind: 'selection', name: head.name, description: head.description, ids: [...model.ids], model };
}
