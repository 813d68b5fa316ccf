// What a header says of an amount: that it is a total or a rate, and how plainly.
import { unitOf } from '../table/lengths';
import type { Meaning } from '../table/vocabulary';
import { placeIn, reads, says, saysOnly, type Words } from '../table/words';
import type { Profile } from './profile';
import type { Preference, Rule } from './rules';

type Header = Pick<Profile, 'words'>;

/** Words for the whole of what a request is worth; for a price, which may be that of one night; and for a takings. */
const WHOLE: Meaning[] = ['value', 'revenue', 'total'];
const PRICE: Meaning[] = ['amount', 'price', 'earnings', 'fee', 'cost'];
const TAKINGS: Meaning[] = ['paid', 'income', 'money'];
export const MONEY = [...WHOLE, ...PRICE, ...TAKINGS];
/** Words that say what an amount is of, and change nothing. */
const OF: Meaning[] = ['stay', 'job', 'booking', 'thing', 'things'];
const PLAIN: Meaning[] = [...WHOLE, ...PRICE, ...OF, 'income', 'money', 'taxed', 'whole'];
/** Words that may make it less than the whole, the least likely to first. */
const QUALIFIERS: Meaning[] = ['planned', 'paid', 'unknown', 'net', 'due'];

const isQualified = (words: Words) =>
  saysOnly(words, [...PLAIN, ...QUALIFIERS, ...(says(words, 'total') ? ['rate' as const] : [])]);
/** A fee for something, such as a booking fee, is only a part of the price. */
const isSideFee = (words: Words) => says(words, 'fee') && says(words, 'unknown', 'booking');
/** "Total" is of money only if the other words are, or change nothing: "total energy" is not. */
const isOfMoney = (words: Words) =>
  !says(words, 'unknown') || says(words, 'value', 'revenue', ...PRICE, 'paid', 'income');
const isMeasured = ({ aside }: Words) => aside.has('measure');

const naming = (why: string, test: (words: Words) => boolean): Rule<Header> => ({
  why,
  test: ({ words }) => !isMeasured(words) && test(words),
});

export const TOTAL_NAMES: Rule<Header>[] = [
  naming('its header names a total', (words) => reads(words, WHOLE, PLAIN) && !isSideFee(words)),
  naming(
    'its header names a total',
    (words) => says(words, ...WHOLE) && isQualified(words) && isOfMoney(words) && !isSideFee(words),
  ),
  naming('its header names a price', (words) => reads(words, PRICE, PLAIN) && !isSideFee(words)),
  naming(
    'its header names a price',
    (words) => says(words, ...PRICE) && isQualified(words) && (!isSideFee(words) || says(words, 'total')),
  ),
  naming('its header names a payment', (words) => reads(words, TAKINGS, PLAIN)),
  { why: 'its header names a total', test: ({ words }) => reads(words, WHOLE, PLAIN) },
];

export const TOTAL_PREFERENCES: Preference<Header>[] = [
  ({ words }) => placeIn(words, [...WHOLE]),
  ({ words }) => QUALIFIERS.findLastIndex((meaning) => says(words, meaning)),
  ({ words }) => (says(words, ...WHOLE) ? 0 : placeIn(words, MONEY)),
  ({ words }) => !says(words, 'whole'),
  ({ words }) => says(words, ...OF),
  ({ words }) => (says(words, ...PRICE) ? placeIn(words, PRICE) : -1),
];

export const namesTotal = (header: Header): boolean => TOTAL_NAMES.some(({ test }) => test(header));

/** Whether a header leaves it open that an amount is for one night. */
export const mayBeRate = ({ words }: Header): boolean =>
  says(words, 'amount', 'price', 'cost') && !says(words, ...WHOLE, 'whole', 'paid', 'stay');

/** Whether a header has no word against its being an amount of money. */
export const mayBeMoney = ({ words }: Header): boolean =>
  !isMeasured(words) && saysOnly(words, [...PLAIN, ...QUALIFIERS]) && !reads(words, OF) && !isSideFee(words);

const RATE: Meaning[] = ['rate', 'price', 'amount', 'cost', 'revenue', 'value', 'fee', 'earnings'];
const PER: Meaning[] = ['night', 'day', 'hour', 'minute', 'week', 'per', 'average'];

/** "Price per room" is a total, unless it is an average over the nights. */
export function namesRate({ words }: Header): boolean {
  const beside: Meaning[] = [...PER, ...OF, 'money', 'taxed', 'whole', 'net'];
  return unitOf(words)
    ? reads(words, RATE, [...beside, 'unknown'])
    : says(words, 'rate', 'average') && reads(words, RATE, beside);
}

export const RATE_PREFERENCES: Preference<Header>[] = [
  ({ words }) => !unitOf(words) || says(words, 'unknown'),
  ({ words }) => says(words, 'net', 'week'),
  ({ words }) => placeIn(words, RATE),
  ({ words }) => says(words, ...OF),
];
