/** A stretch of consecutive steps. Step i starts at `times[i]` and has `used[i] + shift` units in use. */
interface Block {
  readonly times: number[];
  readonly used: number[];
  shift: number;
  /** The largest of `used`. */
  peak: number;
}

const BLOCK_STEPS = 128;

/** The last step of the block that starts no later than `time`. */
function stepAt({ times }: Block, time: number): number {
  let [low, high] = [0, times.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}

/**
 * The units of one resource in use over time, as a step function. Its steps are the ends of what has been accepted,
 * so it suits any request, in the forecast or not. They are kept in blocks, which a long use passes in one go.
 */
export class Timeline {
  constructor(private readonly blocks: Block[] = [{ times: [-Infinity], used: [0], shift: 0, peak: 0 }]) {}

  private blockAt(time: number): number {
    const { blocks } = this;
    let high = blocks.length - 1;
    let low = blocks[high].times[0] <= time ? high : 0;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (blocks[middle].times[0] <= time) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** The most units in use at any moment of [from, to), or the first count found that reaches `enough`. */
  peak(from: number, to: number, enough = Infinity): number {
    const { blocks } = this;
    let peak = 0;
    for (let b = this.blockAt(from); b < blocks.length && blocks[b].times[0] < to && peak < enough; b++) {
      const block = blocks[b];
      const { times, used, shift } = block;
      if (block.peak + shift <= peak) continue;
      if (from <= times[0] && times[times.length - 1] < to) peak = block.peak + shift;
      else
        for (let i = stepAt(block, from); i < times.length && times[i] < to && peak < enough; i++)
          peak = Math.max(peak, used[i] + shift);
    }
    return peak;
  }

  private startStep(time: number): void {
    const b = this.blockAt(time);
    const block = this.blocks[b];
    const { times, used } = block;
    const step = stepAt(block, time);
    if (times[step] === time) return;
    for (let i = times.length; i > step; i--) {
      times[i] = times[i - 1];
      used[i] = used[i - 1];
    }
    times[step + 1] = time;
    if (times.length <= BLOCK_STEPS) return;
    const later = used.splice(BLOCK_STEPS / 2);
    this.blocks.splice(b + 1, 0, {
      times: times.splice(BLOCK_STEPS / 2),
      used: later,
      shift: block.shift,
      peak: Math.max(...later),
    });
    block.peak = Math.max(...used);
  }

  /** Takes a unit over [from, to), or gives one back when `change` is −1. */
  add(from: number, to: number, change: 1 | -1 = 1): void {
    const { blocks } = this;
    this.startStep(from);
    if (to < Infinity) this.startStep(to);
    for (let b = this.blockAt(from); b < blocks.length && blocks[b].times[0] < to; b++) {
      const block = blocks[b];
      const { times, used } = block;
      if (from <= times[0] && times[times.length - 1] < to) {
        block.shift += change;
        continue;
      }
      for (let i = stepAt(block, from); i < times.length && times[i] < to; i++) {
        used[i] += change;
        block.peak = Math.max(block.peak, used[i]);
      }
      if (change < 0) block.peak = Math.max(...used);
    }
  }

  /** The step function from `from` on, the same for any two that are equal there. */
  key(from: number): string {
    const start = this.blocks[this.blockAt(from)];
    let level = start.used[stepAt(start, from)] + start.shift;
    let key = '';
    for (const { times, used, shift } of this.blocks) {
      times.forEach((time, i) => {
        if (time <= from || used[i] + shift === level) return;
        key += `${level}<${time} `;
        level = used[i] + shift;
      });
    }
    return key + level;
  }

  get steps(): number {
    return this.blocks.reduce((count, block) => count + block.times.length, 0);
  }

  fork(): Timeline {
    return new Timeline(
      this.blocks.map((block) => ({ ...block, times: block.times.slice(), used: block.used.slice() })),
    );
  }
}
