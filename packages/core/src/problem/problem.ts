import { type Demand, DemandBuilder } from '@prophet/lp/internal';
import { check, invalid, placeOf, show } from './faults';
import type { ProblemFile } from './file';
import { type Market, MarketReader, type ParseOptions, PROBABILITY_SLACK } from './market';
import * as schema from './schema';
import { asJson } from './text';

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

/** Takes the rounding out of slots whose probabilities sum to a hair above 1. */
function normalise({ start, probability }: Demand, slotStart: readonly number[]): void {
  for (let s = 0; s + 1 < slotStart.length; s++) {
    const [from, to] = [start[slotStart[s]], start[slotStart[s + 1]]];
    let total = 0;
    for (let k = from; k < to; k++) total += probability[k];
    if (total > 1 + 1e-13) for (let k = from; k < to; k++) probability[k] /= total;
  }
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
  const slotStart: number[] = [];
  const slotsSeen = new Set<string>();
  let slot: string | undefined;
  let total = 0;

  for (let t = 0; t < head.agents.length; t++) {
    const place = () => placeOf('agents', t, head.agents[t]);
    const agent = check(schema.agent, head.agents[t], place);
    if (agent.slot === undefined || agent.slot !== slot) {
      slot = agent.slot;
      if (slot !== undefined && slotsSeen.has(slot)) {
        throw invalid(
          place(),
          `slot ${show(slot)} was used earlier, with other agents in between. List a slot's agents together.`,
        );
      }
      if (slot !== undefined) slotsSeen.add(slot);
      slotStart.push(t);
      total = 0;
    }
    for (const outcome of agent.values) total += outcome.probability;
    if (total > 1 + PROBABILITY_SLACK) {
      const whose =
        slot === undefined ? 'its probabilities' : `with this agent, the probabilities of slot ${show(slot)}`;
      throw invalid(place(), `${whose} sum to ${Number(total.toPrecision(12))}. Lower them to a sum of at most 1.`);
    }
    at[t] = reader.arrival(agent.at, place);
    reader.add(agent.id, slotStart.length - 1, agent.uses, place);
    outcomes.add(agent.values);
  }

  slotStart.push(head.agents.length);
  const demand = outcomes.build();
  normalise(demand, slotStart);
  const model = Object.assign(reader.finish(options), { demand, slotStart: new Int32Array(slotStart), at });
  return { kind: 'selection', name: head.name, description: head.description, ids: model.ids, model };
}

/** Checks all of a file but its agents. The version comes first, since a later one may have other keys. */
export function readHead(source: unknown): schema.MarketHead {
  const file = asJson(source);
  const version = (file as { version?: unknown } | null)?.version;
  if (version !== undefined) check(schema.market.shape.version, version, () => 'version');
  return check(schema.market, file);
}
