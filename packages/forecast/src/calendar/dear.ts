import type { Night } from './nights';

export type Dear = Night & { readonly price: number; readonly usual: number };

/** A floor that is less than this far above the usual rate is within the error of both. */
const ABOVE = 1.01;
export const isDear = (night: Night): night is Dear => (night.price ?? 0) > ABOVE * (night.usual ?? Infinity);

export const highestOf = (rows: readonly Pick<Night, 'price'>[]): number =>
  rows.reduce((most, { price }) => Math.max(most, price ?? 0), 0);
