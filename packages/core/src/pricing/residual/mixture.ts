import type { Matroid, WeightedSet } from '@prophet/matroid';
import { type Choice, startChoice } from './choice';
import type { Residual } from './residual';

/** One realisation of the restricted prophet: an independent set, and what each element is worth to him there. */
export interface Realisation extends WeightedSet {
  readonly weights: ArrayLike<number>;
}

/** Equation (6) as the paper has it: the mean, over the realisations, of the greedy choice in M/Y. */
export class MixtureResidual implements Residual {
  /** The key, until the choices change. */
  private knownKey?: string;

  private constructor(
    readonly realisations: readonly Realisation[],
    private readonly choices: readonly Choice[],
    readonly footprint: number,
  ) {}

  static start(matroid: Matroid, realisations: readonly Realisation[]): MixtureResidual {
    const choices = realisations.map(({ set, weights }) => startChoice(matroid, set, weights));
    return new MixtureResidual(realisations, choices, realisations.length * (matroid.size + 100));
  }

  value(): number {
    return this.realisations.reduce((mean, { probability, set, weights }, i) => {
      return mean + probability * set.reduce((sum, e) => sum + this.choices[i].chosen[e] * weights[e], 0);
    }, 0);
  }

  loss(element: number): number {
    const { realisations, choices } = this;
    let loss = 0;
    for (let i = 0; i < choices.length; i++) {
      const displaced = choices[i].displaced(element);
      if (displaced >= 0) loss += realisations[i].probability * realisations[i].weights[displaced];
    }
    return loss;
  }

  /** Returns the function that undoes it, for a search over bundles. */
  add(element: number): () => void {
    this.knownKey = undefined;
    const displaced = this.choices.map((choice) => choice.displaced(element));
    for (let i = 0; i < displaced.length; i++) this.choices[i].accept(element, displaced[i]);
    return () => {
      this.knownKey = undefined;
      for (let i = 0; i < displaced.length; i++) this.choices[i].retract(element, displaced[i]);
    };
  }

  share(element: number): number {
    return this.realisations.reduce(
      (sum, { probability, weights }, i) =>
        this.choices[i].chosen[element] ? sum + probability * weights[element] : sum,
      0,
    );
  }

  key(): string | undefined {
    if (!this.choices[0]?.key) return undefined;
    this.knownKey ??= this.choices.map((choice) => choice.key?.()).join(';');
    return this.knownKey;
  }

  forget(element: number): void {
    this.knownKey = undefined;
    for (const choice of this.choices) if (choice.chosen[element]) choice.forget(element);
  }

  fork(): MixtureResidual {
    return new MixtureResidual(
      this.realisations,
      this.choices.map((choice) => choice.fork()),
      this.footprint,
    );
  }
}

function marginalsOf(mixture: readonly WeightedSet[], size: number): Float64Array {
  const marginal = new Float64Array(size);
  for (const { probability, set } of mixture) for (const e of set) marginal[e] += probability;
  return marginal;
}

/** `x`, raised to the marginals that pass it by mere rounding. Agents who are alike then keep exactly equal weights. */
export function matchMarginals(x: Float64Array, mixture: readonly WeightedSet[]): Float64Array {
  const marginal = marginalsOf(mixture, x.length);
  return x.map((mass, e) => (mass < marginal[e] && marginal[e] <= mass * (1 + 1e-12) ? marginal[e] : mass));
}

/**
 * The realisations of a decomposition of `x`. Its marginals are right to an absolute error, which could lose a very
 * rare, very large value. So a shortfall gets a set of its own, and an excess lowers the weight to match: Lemma 1
 * holds for both, and each element still adds exactly x·w to R(∅).
 */
export function realise(mixture: readonly WeightedSet[], x: Float64Array, w: Float64Array): Realisation[] {
  const marginal = marginalsOf(mixture, x.length);
  const weights = w.map((weight, e) => (marginal[e] > x[e] ? (weight * x[e]) / marginal[e] : weight));
  const realisations = mixture.map((part) => ({ ...part, weights }));
  x.forEach((mass, e) => {
    const shortfall = mass - marginal[e];
    if (w[e] > 0 && shortfall > 1e-10 * mass) realisations.push({ probability: shortfall, set: [e], weights });
  });
  return realisations;
}
