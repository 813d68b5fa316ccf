import { ProphetError } from '@prophet/lp';
import { invalid, show } from '../problem/faults';
import { indexOf } from '../problem/market';

/** Holds the agents of a run to their order of arrival. */
export class Turns {
  /** The first slot that has not passed. */
  next = 0;
  private readonly index: Map<string, number>;

  constructor(
    ids: readonly string[],
    private readonly slotOf: ArrayLike<number>,
  ) {
    this.index = indexOf(ids);
  }

  /** The agent with this id, whose turn must not have passed. */
  find(id: string): number {
    const agent = this.index.get(id);
    if (agent === undefined) throw invalid('', `The forecast has no agent ${show(id)}.`);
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
