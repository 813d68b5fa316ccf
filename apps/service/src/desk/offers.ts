// The price of a stay: the ledger says whether it fits, the plan names a price, and the lowest rate holds that up.
import type { Moment } from '../clock';
import { extraOf } from '../ledger';
import type { Asked, Offer } from '../prices';
import type { Entry, Rate, Span } from '../records';
import type { State } from '../state';

const PER_DAY: Record<Rate['per'], number> = { night: 1, day: 1, hour: 24, minute: 1440 };

/** Nights are the midnights that a use crosses, and at least one. A use with an open end counts once. */
function lengthOf({ setup, times }: State, { from, to }: Span, per: Rate['per']): number {
  if (from === undefined || to === undefined) return 1;
  return per === 'night' ? Math.max(times.dayOf(to) - times.dayOf(from), 1) : (PER_DAY[per] * (to - from)) / setup.day;
}

export function withLowestRate<Priced extends Offer>(state: State, offer: Priced, uses: readonly Span[]): Priced {
  const { lowestRates } = state.setup;
  if (!lowestRates || offer.price === null) return offer;
  const lowest = uses.reduce((sum, use) => {
    const rate = lowestRates.find(({ resource = use.resource }) => resource === use.resource);
    return rate ? sum + rate.amount * (use.units ?? 1) * lengthOf(state, use, rate.per) : sum;
  }, 0);
  // Three nights at 79.90 are 239.70, and not a hair more.
  return lowest > offer.price ? { ...offer, price: Number(lowest.toPrecision(14)) } : offer;
}

/** The offer for a stay, in place of what a booking or a hold has now if one is given. */
export function offerFor(state: State, stay: Asked, { clock, notice }: Moment, own?: Entry): Offer {
  const { ledger, prices } = state;
  let offer: Offer = { price: null, reason: 'sold-out' };
  if (ledger.fits(stay.uses, own?.uses)) {
    offer = prices.quote(stay, clock.time, own?.position);
    // A night that it already has may be overbooked. It keeps that, and the plan prices what it adds.
    if (own && offer.reason === 'sold-out')
      offer = prices.quote({ ...stay, uses: extraOf(stay.uses, own.uses) }, clock.time, own.position);
  }
  return withLowestRate(state, notice ? { ...offer, notice } : offer, stay.uses);
}
