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

/** A price, in cents unless it is too small for them. */
export const money = (value: number): string =>
  value > 0 && value < 0.1
    ? amount(value)
    : value.toLocaleString('en', { minimumFractionDigits: 2, maximumFractionDigits: 2 });
