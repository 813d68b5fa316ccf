import { type Pricer, quoteAgent } from '../pricer';

/** Advice that is proven to reach the floor by itself. It needs no accounts, and is never overridden. */
export function trusted(advice: Pricer): Pricer {
  return {
    price: (agent) => advice.price(agent),
    quote: (agent) => ({ ...quoteAgent(advice, agent), overridden: false }),
    quoteWalkIn: (walkIn) => ({ ...advice.quoteWalkIn(walkIn), overridden: false }),
    update: (booking, change, passed) => advice.update(booking, change, passed),
    resize: (closed, passed) => advice.resize?.(closed, passed),
    fork: (inventory) => trusted(advice.fork(inventory)),
    key: (slot) => advice.key(slot),
    get footprint() {
      return advice.footprint;
    },
  };
}
