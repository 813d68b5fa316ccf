// One row as a problem of its own, solved backward by step k and levels left c:
//
//     G(c)    = Σ over the step's outcomes of p·max(share − Δ(k + 1, c), 0)
//     V(k, c) = V(k + 1, c) + G(c) − pairs·s(c)·(G(c) − G(c − 1))
//     Δ(k, c) = V(k, c) − V(k, c − 1)
//
// s(c) is the expected number of levels sold. A step of one slot has pairs = 0, and is exact. In a step of several, two
// requests may come, and the last term gives the number sold its true variance. Since Δ falls as c grows, an outcome
// sells from some level up, so a step takes O(levels + outcomes·log levels).

/** The arrays serve every row in turn. Δ and s are stored by step, and then by level from the lowest up. */
export class RowProgram {
  levels = 0;
  steps = 0;
  /** Whether to try every outcome at every level. That is exact even where requests for several levels make Δ rise. */
  exhaustive = false;
  /** For each outcome: its share, its chance, and how many levels it takes. */
  readonly shares: Float64Array;
  readonly chances: Float64Array;
  readonly jumps: Int32Array;
  /** For each step, its first outcome and its weight of pairs. */
  readonly firstOutcome: Int32Array;
  readonly pairs: Float64Array;
  /** Δ before each step, and after the last. */
  deltas = new Float64Array();
  private sells = new Float32Array();
  /** By level: the chance and the expected share of the outcomes that sell from there up. */
  private readonly chanceFrom: Float64Array;
  private readonly shareFrom: Float64Array;
  /** By level: the gain and the levels sold of the outcomes that are tried at every level. */
  private readonly lumpGain: Float64Array;
  private readonly lumpSells: Float64Array;
  private readonly distribution: Float64Array;

  constructor(levels: number, slots: number, outcomes: number) {
    this.shares = new Float64Array(outcomes);
    this.chances = new Float64Array(outcomes);
    this.jumps = new Int32Array(outcomes);
    this.firstOutcome = new Int32Array(slots + 1);
    this.pairs = new Float64Array(slots);
    this.chanceFrom = new Float64Array(levels);
    this.shareFrom = new Float64Array(levels);
    this.lumpGain = new Float64Array(levels);
    this.lumpSells = new Float64Array(levels);
    this.distribution = new Float64Array(levels);
  }

  backward(): void {
    const { levels, steps } = this;
    const cells = (steps + 1) * levels;
    if (this.deltas.length < cells) {
      this.deltas = new Float64Array(Math.ceil(1.5 * cells));
      this.sells = new Float32Array(this.deltas.length);
    }
    this.deltas.fill(0, steps * levels, cells);
    for (let step = steps - 1; step >= 0; step--) {
      this.placeOutcomes(step);
      this.stepBack(step);
    }
  }

  private placeOutcomes(step: number): void {
    const { levels, deltas, shares, chances, jumps, chanceFrom, shareFrom, exhaustive } = this;
    const after = (step + 1) * levels;
    const lowest = deltas[after + levels - 1];
    for (let o = this.firstOutcome[step], end = this.firstOutcome[step + 1]; o < end; o++) {
      const share = shares[o];
      if (exhaustive || jumps[o] > 1) this.tryEveryLevel(o, after);
      else if (share > lowest) {
        // The search does not branch on its comparisons, which cannot be predicted.
        let at = after;
        for (let span = levels; span > 1; span -= span >> 1)
          at += (span >> 1) & -+(deltas[at + (span >> 1) - 1] >= share);
        chanceFrom[at - after] += chances[o];
        shareFrom[at - after] += chances[o] * share;
      }
    }
  }

  private tryEveryLevel(outcome: number, after: number): void {
    const { levels, deltas, lumpGain, lumpSells } = this;
    const share = this.shares[outcome];
    const chance = this.chances[outcome];
    const jump = this.jumps[outcome];
    if (jump > levels) return;
    let cost = 0;
    for (let c = 0; c < jump - 1; c++) cost += deltas[after + c];
    for (let c = jump - 1; c < levels; c++) {
      cost += deltas[after + c];
      if (share > cost) {
        lumpGain[c] += chance * (share - cost);
        lumpSells[c] += chance * jump;
      }
      cost -= deltas[after + c + 1 - jump];
    }
  }

  private stepBack(step: number): void {
    const { levels, deltas, sells, chanceFrom, shareFrom, lumpGain, lumpSells } = this;
    const before = step * levels;
    const pairs = this.pairs[step];
    let chance = 0;
    let share = 0;
    let gainBelow = 0;
    let riseBelow = 0;
    for (let c = 0; c < levels; c++) {
      chance += chanceFrom[c];
      share += shareFrom[c];
      const delta = deltas[before + levels + c];
      const gain = share - chance * delta + lumpGain[c];
      const sold = chance + lumpSells[c];
      const rise = gain - pairs * sold * (gain - gainBelow);
      deltas[before + c] = delta + rise - riseBelow;
      sells[before + c] = sold;
      gainBelow = gain;
      riseBelow = rise;
      chanceFrom[c] = shareFrom[c] = lumpGain[c] = lumpSells[c] = 0;
    }
  }

  /**
   * Follows the distribution of c from `free` levels, and writes the mean and variance of each step's Δ, given that c ≥ 1.
   * Δ is read when a share `ahead` of the step is still to come.
   */
  forward(free: number, ahead: number, means: Float64Array, variances: Float64Array): void {
    const { levels, steps, deltas, sells, distribution } = this;
    const start = Math.min(Math.max(free, 1), levels) - 1;
    let top = Math.ceil(start);
    distribution.fill(0);
    distribution[Math.floor(start)] = top - start;
    distribution[top] += 1 - (top - start);
    for (let step = 0; step < steps; step++) {
      const before = step * levels;
      let open = 0;
      let sum = 0;
      let squares = 0;
      let fromAbove = 0;
      for (let c = top; c >= 0; c--) {
        const chance = distribution[c];
        const sold = sells[before + c] < 1 ? chance * sells[before + c] : chance;
        open += chance;
        const delta = ahead * deltas[before + c] + (1 - ahead) * deltas[before + levels + c];
        sum += chance * delta;
        squares += chance * delta * delta;
        distribution[c] = chance - sold + fromAbove;
        fromAbove = sold;
      }
      // Chances that small would only slow the arithmetic.
      while (top >= 0 && distribution[top] < 1e-15) top--;
      means[step] = open > 1e-12 ? sum / open : deltas[before + levels];
      variances[step] = open > 1e-12 ? squares / open - means[step] ** 2 : 0;
    }
  }
}
