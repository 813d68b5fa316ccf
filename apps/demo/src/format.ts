const whole = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const precise = new Intl.NumberFormat('en', { maximumSignificantDigits: 4 });

export function amount(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e12 || (size > 0 && size < 1e-4)) return value.toExponential(2);
  return (size >= 1000 ? whole : precise).format(value);
}

export const percent = (share: number): string => (Number.isFinite(share) ? `${(100 * share).toFixed(1)}%` : '–');

export const count = (number: number, noun: string): string =>
  `${whole.format(number)} ${noun}${number === 1 ? '' : 's'}`;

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
