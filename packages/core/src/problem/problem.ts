import { type Demand, DemandBuilder } from '@prophet/lp/internal/model';
import { check, compiled, invalid, placeOf } from '../base/faults';
import type { ProblemFile } from './file';
import { type Market, MarketReader, type ParseOptions, readHead } from './market';
import * as schema from './schema';
import { SlotReader } from './slots';

const agentSchema = compiled(schema.agent);

export interface Model extends Market {
  readonly demand: Demand;
  /** The agents of slot s are `slotStart[s]` to `slotStart[s + 1] − 1`. */
  readonly slotStart: Int32Array;
  /** When each agent asks, or NaN where the file does not say. */
  readonly at: Float64Array;
}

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
export function parseProblem(source: ProblemFile | string | Uint8Array | object, options: ParseOptions = {}): Problem {
  const head = readHead(source);
  if (head.kind === 'auction')
    throw invalid('kind', 'this is an auction. Read it with parseAuction from @prophet/xos.');
  const reader = new MarketReader(head, 'agent');
  const outcomes = new DemandBuilder();
  const at = new Float64Array(head.agents.length);
  const slots = new SlotReader();
  for (let t = 0; t < head.agents.length; t++) {
    const place = () => placeOf('agents', t, head.agents[t]);
    const agent = check(agentSchema(), head.agents[t], place);
    at[t] = reader.arrival(agent.at, place);
    reader.add(agent.id, slots.add(agent.slot, agent.values, place), agent.uses, place);
    outcomes.add(agent.values);
  }
  const demand = outcomes.build();
  const model = Object.assign(reader.finish(options), {
    demand,
    slotStart: slots.finish(demand.start, demand.probability),
    at,
  });
  return { kind: 'selection', name: head.name, description: head.description, ids: [...model.ids], model };
}
