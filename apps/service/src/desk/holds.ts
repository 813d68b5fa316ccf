// A hold keeps units and their price while a guest pays. It expires by the clock on the wall, in a replay too.
// Only a write gives one up, so two instances whose clocks differ still agree on what is held.
import type { Batch } from '../batch';
import type { Entry } from '../records';
import { stampOf } from '../times';
import { type Body, checkId, checkNotPast, readStay } from './bodies';
import { offerFor } from './offers';
import { draftOf, idTaken, isRepeat } from './requests';

/** In minutes: a usual checkout, and 30 days. */
export const HOLD_MINUTES = { usual: 15, most: 43_200 };

export function hold(batch: Batch, given: Body & { readonly id: string; readonly minutes?: number }): object {
  const { state } = batch;
  const { id, minutes = HOLD_MINUTES.usual } = given;
  const body = { hold: id, ...given };
  checkId(id);
  const known = batch.entry(id);
  const own = known?.status === 'held' ? known : undefined;
  if (isRepeat(own?.changed, body)) return own.changed.answer;
  if (known && !own && known.status !== 'expired') throw idTaken(id);
  const { stay, moment } = readStay(state, given);
  checkNotPast(state, stay.uses, moment);
  const offer = offerFor(state, stay, moment, own);
  const { price } = offer;
  if (price === null) return { id, held: false, ...offer, expires: null };

  const expires = Math.ceil(Date.now() + 60_000 * minutes);
  const answer = { id, held: true, ...offer, reason: 'held', expires: stampOf(expires) };
  const terms = { value: price, hold: { price, expires }, changed: { body, answer } };
  batch.put({ kind: 'hold' }, { ...draftOf(state, id, stay, moment), status: 'held', ...terms }, moment.clock);
  return answer;
}

/** A hold that has ended was never a booking, so it is no part of the history, and its id is free again. */
export const ended = ({ hold: _, changed: __, ...entry }: Entry): Entry => ({ ...entry, status: 'expired' });

export function expire(batch: Batch, entry: Entry): void {
  if (entry.hold && entry.hold.expires <= Date.now()) batch.put({ kind: 'expiry' }, ended(entry));
}
