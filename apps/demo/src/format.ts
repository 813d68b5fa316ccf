import { amount, percent } from '@prophet/views';

/** A gain, by default as a percentage. */
export const signed = (gain: number, write = percent): string => `${gain > 0 ? '+' : ''}${write(gain)}`;

export const shorten = (text: string, length: number): string =>
  text.length <= length ? text : length < 3 ? '' : `${text.slice(0, length - 1)}…`;

/** Plain words for the policies, and a colour for each from a palette that suits colour-blind people. */
const POLICIES: Record<string, [label: string, colour: string]> = {
  guarded: ['Adaptive, guarded', 'blue'],
  adaptive: ['Adaptive', 'sky'],
  threshold: ["The paper's prices", 'green'],
  'bid-price': ['Bid prices', 'pink'],
  'first-come': ['First come', 'orange'],
  'start-over': ['Start over', 'red'],
  optimal: ['Best online', 'grey'],
  prophet: ['Prophet', 'grey'],
  hindsight: ['Best in hindsight', 'ink'],
};
export const policyLabel = (name: string): string => POLICIES[name][0];
export const policyColour = (name: string): string => `var(--${POLICIES[name][1]})`;

/** A simulated mean with its error. Runs that all gave the same do not show that it is exact. */
export const withMargin = ({ mean, margin }: { mean: number; margin: number }): string =>
  `${amount(mean)} ${margin > 0 ? `± ${amount(Number(margin.toPrecision(2)))}` : 'in every run'}`;
