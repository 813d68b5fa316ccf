import { cached } from '@prophet/lp/internal/work';

/**
 * A pricing as it was when this was first called with it, which is when it was made or first given to a policy.
 * A typed array cannot be frozen, so policies read this copy, and whatever a caller does to the original is harmless.
 */
export const privateCopy = cached((pricing: object) => {
  const copies = Object.entries(pricing).map(([key, part]) => {
    if (key === 'detail') return [key, part];
    if (key === 'problem') return [key, { ...part }];
    return [key, part instanceof Float64Array ? part.slice() : structuredClone(part)];
  });
  return Object.fromEntries(copies);
}) as <Pricing extends object>(pricing: Pricing) => Pricing;

/** Takes the private copy of a pricing that is about to be handed out. */
export function handOut<Pricing extends object>(pricing: Pricing): Pricing {
  privateCopy(pricing);
  return pricing;
}
