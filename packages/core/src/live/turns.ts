import { ProphetError } from '@prophet/lp';
import { invalid, show } from '../base/faults';
import { indexOf } from '../base/positions';

/** Holds the agents of a run to their order of arrival. */
export class Turns {
  /** The first slot that has not passed. */
  next = 0;
  private latest = -1;

  constructor(
    private readonly ids: readonly string[],
    private readonly slotOf: ArrayLike<number>,
  ) {}

  /** The agent with this id, whose turn must not have passed. */
  find(id: string): number {
    // In a large problem a look-up misses the cache, and the agent is usually the one after the last.
    const agent = this.ids[this.latest + 1] === id ? this.latest + 1 : indexOf(this.ids).get(id);
    if (agent === undefined) throw invalid('', `The forecast has no agent ${show(id)}.`);
    this.latest = agent;
    if (this.slotOf[agent] >= this.next) return agent;
    throw new ProphetError(
      'out-of-order',
      `The turn of ${show(id)} has passed. Send requests in order of arrival, and one at most from a slot.`,
    );
  }

  end(agent: number): void {
    this.next = this.slotOf[agent] + 1;
  }
}
