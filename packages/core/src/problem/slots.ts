import { invalid, show } from '../base/faults';

/** Room for rounding in probabilities that should sum to 1. */
export const PROBABILITY_SLACK = 1e-9;

/** Groups agents into slots as they are read. */
export class SlotReader {
  private readonly starts: number[] = [];
  private readonly seen = new Set<string>();
  private name?: string;
  private total = 0;
  private agents = 0;

  /** Adds the next agent, and returns her slot's number. */
  add(name: string | undefined, outcomes: readonly { readonly probability: number }[], place: () => string): number {
    if (name === undefined || name !== this.name) {
      if (name !== undefined && this.seen.has(name)) {
        throw invalid(
          place(),
          `slot ${show(name)} was used earlier, with other agents in between. List a slot's agents together.`,
        );
      }
      if (name !== undefined) this.seen.add(name);
      this.starts.push(this.agents);
      this.name = name;
      this.total = 0;
    }
    for (const outcome of outcomes) this.total += outcome.probability;
    if (this.total > 1 + PROBABILITY_SLACK) {
      const whose =
        name === undefined ? 'its probabilities' : `with this agent, the probabilities of slot ${show(name)}`;
      throw invalid(
        place(),
        `${whose} sum to ${Number(this.total.toPrecision(12))}. Lower them to a sum of at most 1.`,
      );
    }
    this.agents++;
    return this.starts.length - 1;
  }

  /**
   * Returns the first agent of each slot, and takes the rounding out of a slot that sums to a hair above 1.
   * The outcomes of agent t are `outcomeStart[t]` to `outcomeStart[t + 1] − 1`.
   */
  finish(outcomeStart: ArrayLike<number>, probability: Float64Array): Int32Array {
    const slotStart = new Int32Array(this.starts.length + 1).fill(this.agents);
    slotStart.set(this.starts);
    for (let s = 0; s < this.starts.length; s++) {
      const [from, to] = [outcomeStart[slotStart[s]], outcomeStart[slotStart[s + 1]]];
      let total = 0;
      for (let k = from; k < to; k++) total += probability[k];
      if (total > 1 + 1e-13) for (let k = from; k < to; k++) probability[k] /= total;
    }
    return slotStart;
  }
}
