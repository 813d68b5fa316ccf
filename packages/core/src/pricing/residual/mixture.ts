import type { Matroid, WeightedSet } from '@prophet/matroid';
import { type Choice, startChoice } from './choice';
import type { Residual } from './residual';

/** One realisation of the restricted prophet: an independent set, and what each element is worth to him there. */
export interface Realisation extends WeightedSet {
  readonly weights: ArrayLike<number>;
}

/** Equation (6) as the paper has it: the mean, over the realisations, of the greedy choice in M/Y. */
export class MixtureResidual implements Residual {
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
    const displaced = this.choices.map((choice) => choice.displaced(element));
    for (let i = 0; i < displaced.length; i++) this.choices[i].accept(element, displaced[i]);
    return () => {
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

  forget(element: number): void {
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

/**
 * The realisations of a decomposition of `x`. Its marginals are right to an absolute error, which could lose a very
 * rare, very large value. So a shortfall gets a set of its own, and an excess lowers the weight to match: Lemma 1
 * holds for both, and each element still adds exactly x·w to R(∅).
 */
export function realise(mixture: readonly WeightedSet[], x: Float64Array, w: Float64Array): Realisation[] {
  const marginal = new Float64Array(x.length);
  for (const { probability, set } of mixture) for (const e of set) marginal[e] += probability;
  const weights = w.map((weight, e) => (marginal[e] > x[e] ? (weight * x[e]) / marginal[e] : weight));
  const realisations = mixture.map((part) => ({ ...part, weights }));
  x.forEach((mass, e) => {
    const shortfall = mass - marginal[e];
    if (w[e] > 0 && shortfall > 1e-10 * mass) realisations.push({ probability: shortfall, set: [e], weights });
  });
  return realisations;
}
