// The prices that are worth posting to a buyer with a continuous distribution.
//
// Above a cost c, a price p expects the margin (p − c)·P(V ≥ p). For each family the logarithm of both factors is
// concave in log p, so the margin has one peak, and a golden-section search over all prices finds it.
import { type Continuous, edgesOf, lawOf, type Quantile } from './distributions';
import { MAX_VALUE } from './schema';

/** The logarithms of about the least and the greatest floating-point numbers. */
const LEAST_LOG = -740;
const GREATEST_LOG = 709;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** Enough to narrow that whole range to the rounding of a price. */
const SEARCH_STEPS = 88;
/** Not far below this, a chance is rounded to 0. */
const LEAST_CHANCE = 1e-280;

/** Two prices with the best one between them. */
function bracketBestPrice(given: Continuous, cost: number): { low: number; high: number } {
  const law = lawOf(given);
  const marginAt = (log: number) => Math.log(Math.max(Math.exp(log) - cost, 0)) + Math.log(law.chance(Math.exp(log)));
  let low = Math.max(Math.log(cost), LEAST_LOG);
  let high = GREATEST_LOG;
  let left = high - GOLDEN * (high - low);
  let right = low + GOLDEN * (high - low);
  let atLeft = marginAt(left);
  let atRight = marginAt(right);
  for (let step = 0; step < SEARCH_STEPS && left < right; step++) {
    // Prices that nobody takes tie, and the peak is then below them.
    if (atLeft >= atRight) {
      high = right;
      right = left;
      atRight = atLeft;
      left = high - GOLDEN * (high - low);
      atLeft = marginAt(left);
    } else {
      low = left;
      left = right;
      atLeft = atRight;
      right = low + GOLDEN * (high - low);
      atRight = marginAt(right);
    }
  }
  return { low: Math.exp(low), high: Math.exp(high) };
}

/** A bound on the margin of any price above a cost, with the chance that she comes. */
export function bestMargin(given: Continuous, cost: number): number {
  const law = lawOf(given);
  const { low, high } = bracketBestPrice(given, cost);
  const chance = law.chance(low);
  // Where the chance is too small to compute, the peak may lie further out. No price there earns more than she is worth.
  const margin = chance < LEAST_CHANCE ? law.worth(low) : Math.max(high - cost, 0) * chance;
  return (given.probability ?? 1) * margin;
}

/** The share of a price's revenue that may be lost by posting its neighbours. Plans are promised within 1%. */
const TOLERANCE = 0.004;
/** Beyond the top bin, each price is taken this many times less often than the one before. */
const TAIL_STEP = 1.4;

const revenueOf = ({ value, chance }: Quantile) => value * chance;

/** The prices to choose from, highest first: the edges of the bins, and more wherever those would lose revenue. */
export function offersOf(given: Continuous): Quantile[] {
  const law = lawOf(given);
  const edges = edgesOf(given);
  if (edges.length === 0) return [];
  const offerAt = (value: number) => ({ value, chance: law.chance(value) });
  const best = offerAt(Math.min(bracketBestPrice(given, 0).low, MAX_VALUE));

  for (let chance = edges[0].chance / TAIL_STEP; chance > Math.max(best.chance, LEAST_CHANCE); chance /= TAIL_STEP)
    edges.unshift({ value: law.valueAt(chance), chance });
  if (edges.every((edge) => revenueOf(edge) * (1 + TOLERANCE) < revenueOf(best))) {
    edges.push(best);
    edges.sort((a, b) => b.value - a.value);
  }

  /** The prices to add between two. Below the best price, revenue only falls. */
  function between(high: Quantile, low: Quantile): Quantile[] {
    const middle = offerAt((high.value + low.value) / 2);
    if (!(middle.value > best.value && high.chance < middle.chance && middle.chance < low.chance)) return [];
    const share = (middle.chance - high.chance) / (low.chance - high.chance);
    const mixed = (1 - share) * revenueOf(high) + share * revenueOf(low);
    if (revenueOf(middle) <= (1 + TOLERANCE) * Math.max(mixed, revenueOf(high))) return [];
    return [...between(high, middle), middle, ...between(middle, low)];
  }
  return edges.flatMap((edge, i) => (i === 0 ? [edge] : [...between(edges[i - 1], edge), edge]));
}
