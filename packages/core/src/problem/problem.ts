import { DemandBuilder } from '@prophet/lp/internal/model';
import { check, compiled, invalid, placeOf } from '../base/faults';
import type { Cancel } from './bookings';
import { readCancels } from './bookings';
import { checkCancellations } from './cancellations';
import type { ProblemFile, WithCalendars } from './file';
import type { Model } from './model';
import { MarketReader, type ParseOptions, readHead } from './reader';
import * as schema from './schema';
import { SlotReader } from './slots';

const agentSchema = compiled(schema.agent);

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
 * @throws {@link ProphetError} naming the place, the id and the cure.
 */
export function parseProblem(
  source: WithCalendars<ProblemFile> | string | Uint8Array | object,
  options: ParseOptions = {},
): Problem {
  const head = readHead(source);
  if (head.kind === 'auction')
    throw invalid('kind', 'this is an auction. Read it with parseAuction from @prophet/xos.');
  const reader = new MarketReader(head, 'agent');
  const outcomes = new DemandBuilder();
  const at = new Float64Array(head.agents.length);
  const slots = new SlotReader();
  const cancelStart = new Int32Array(head.agents.length + 1);
  const cancels: Cancel[] = [];
  for (let t = 0; t < head.agents.length; t++) {
    const place = () => placeOf('agents', t, head.agents[t]);
    const agent = check(agentSchema(), head.agents[t], place);
    at[t] = reader.arrival(agent.at, place);
    const holds = reader.add(agent.id, slots.add(agent.slot, agent.values, place), agent.uses, place);
    if (agent.cancels)
      for (const cancel of readCancels(agent.cancels, at[t], holds, reader.clock, place)) cancels.push(cancel);
    cancelStart[t + 1] = cancels.length;
    outcomes.add(agent.values);
  }
  const demand = outcomes.build();
  const column = (key: keyof Cancel) => new Float64Array(cancels.length).map((_, c) => cancels[c][key]);
  const model = Object.assign(reader.finish(options), {
    demand,
    slotStart: slots.finish(demand.start, demand.probability),
    at,
    cancels:
      cancels.length === 0 ? undefined : { start: cancelStart, at: column('at'), probability: column('probability') },
  });
  checkCancellations(model);
  return { kind: 'selection', name: head.name, description: head.description, ids: [...model.ids], model };
}
