import type { Matroid } from '../matroid';
import { fromRank } from './oracle';

/** Each is sparse paving: every set of `rank` elements is a basis, except those listed. */
const NAMED = {
  fano: { size: 7, rank: 3, dependent: '012 034 056 135 146 236 245' },
  'non-fano': { size: 7, rank: 3, dependent: '012 034 056 135 146 236' },
  vamos: { size: 8, rank: 4, dependent: '0123 0145 0167 2345 2367' },
  pappus: { size: 9, rank: 3, dependent: '012 345 678 046 136 057 237 158 248' },
  k4: { size: 6, rank: 3, dependent: '013 024 125 345' },
};

/** A matroid that every course uses. The edges of K4 are in the order 01, 02, 03, 12, 13, 23. */
export function named(name: 'fano' | 'non-fano' | 'vamos' | 'pappus' | 'k4'): Matroid {
  if (!Object.hasOwn(NAMED, name))
    throw new RangeError(`there is no matroid ${name}: use ${Object.keys(NAMED).join(', ')}`);
  const { size, rank, dependent } = NAMED[name];
  const listed = new Set(dependent.split(' '));
  return fromRank(size, (set) => (listed.has(set.toSorted().join('')) ? rank - 1 : Math.min(set.length, rank)));
}
