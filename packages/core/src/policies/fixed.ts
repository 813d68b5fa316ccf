import type { Pricer } from '../run/pricer';

/** Prices that never change. */
export function fixedPricer(price: (agent: number) => number): Pricer {
  const pricer: Pricer = { price, accept() {}, fork: () => pricer, key: () => '', footprint: 0 };
  return pricer;
}
