/** A stretch of consecutive steps. Step i starts at `times[i]` and has `used[i] + shift` units in use. */
interface Block {
  readonly times: number[];
  readonly used: number[];
  shift: number;
  /** The largest of `used`. */
  peak: number;
}

/** Larger blocks let a long use skip more steps, and make the two at its ends slower to change. */
const BLOCK_STEPS = 32;

/** The last step of the block that starts no later than `time`. */
function stepAt({ times }: Block, time: number): number {
  let low = 0;
  let high = times.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}

function highest(counts: readonly number[]): number {
  let most = counts[0];
  for (let i = 1; i < counts.length; i++) most = Math.max(most, counts[i]);
  return most;
}

/** Makes a step start at `time`, and returns its position. */
function startStep({ times, used }: Block, time: number): number {
  let step = times.length - 1;
  while (times[step] > time) step--;
  if (times[step] === time) return step;
  times.push(time);
  used.push(0);
  for (let i = times.length - 1; i > step; i--) {
    times[i] = times[i - 1];
    used[i] = used[i - 1];
  }
  times[step + 1] = time;
  return step + 1;
}

function addToSteps(block: Block, from: number, to: number, change: number): void {
  const { used } = block;
  let { peak } = block;
  for (let i = from; i < to; i++) {
    used[i] += change;
    peak = Math.max(peak, used[i]);
  }
  block.peak = change > 0 ? peak : highest(used);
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
    // Most requests are near the end, so the search gallops back from there.
    let low = high;
    for (let stride = 1; blocks[low].times[0] > time; stride *= 2) {
      high = low - 1;
      low = Math.max(0, low - stride);
    }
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
    let peak = -Infinity;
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

  private splitIfFull(b: number): void {
    const block = this.blocks[b];
    if (block.times.length <= BLOCK_STEPS) return;
    const times = block.times.splice(BLOCK_STEPS / 2);
    const used = block.used.splice(BLOCK_STEPS / 2);
    this.blocks.splice(b + 1, 0, { times, used, shift: block.shift, peak: highest(used) });
    block.peak = highest(block.used);
  }

  /** Takes units over [from, to), or gives some back when `change` is negative. */
  add(from: number, to: number, change = 1): void {
    const { blocks } = this;
    const first = this.blockAt(from);
    const last = this.blockAt(to);
    const start = startStep(blocks[first], from);
    const end = to < Infinity ? startStep(blocks[last], to) : blocks[last].times.length;
    if (first === last) {
      addToSteps(blocks[first], start, end, change);
    } else {
      addToSteps(blocks[first], start, blocks[first].times.length, change);
      for (let b = first + 1; b < last; b++) blocks[b].shift += change;
      addToSteps(blocks[last], 0, end, change);
      this.splitIfFull(last);
    }
    this.splitIfFull(first);
  }

  /** The steps that meet [from, to), cut to it. */
  within(from: number, to: number): { from: number; to: number; level: number }[] {
    const steps = this.blocks.flatMap(({ times, used, shift }) =>
      times.map((time, i) => ({ time, level: used[i] + shift })),
    );
    return steps
      .map(({ time, level }, i) => ({
        from: Math.max(time, from),
        to: Math.min(steps[i + 1]?.time ?? Infinity, to),
        level,
      }))
      .filter((step) => step.from < step.to);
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
