// Requests ask, and may be refused. Each function throws before it changes anything.
import { isDeepStrictEqual } from 'node:util';
import { invalid, show } from '@prophet/core/internal/input';
import type { Market } from '@prophet/core/internal/market';
import type { Batch, Draft } from '../batch';
import { type Moment, momentOf } from '../clock';
import { extraOf } from '../ledger';
import { spansOfTurn } from '../policy';
import type { Asked, Offer } from '../prices';
import type { Decision, Entry, Exchange } from '../records';
import { Refusal } from '../refusal';
import type { State } from '../state';
import { type Body, checkId, checkNotPast, readStay } from './bodies';
import { offerFor, withLowestRate } from './offers';

export const idTaken = (id: string): Refusal =>
  new Refusal(409, `The id ${show(id)} has been used for another request. Give this one its own.`);

export const isRepeat = (earlier: Exchange | undefined, body: object): earlier is Exchange =>
  earlier !== undefined && isDeepStrictEqual(earlier.body, body);

/** The booking or hold with an id. */
export function findBooking(batch: Batch, id: string): Entry {
  const entry = batch.entry(id);
  if (!entry || entry.status === 'refused') throw new Refusal(404, `No booking has the id ${show(id)}.`);
  return entry;
}

/** A new entry for a stay. */
export function draftOf(
  { times }: State,
  id: string,
  { uses, cancels, segment, agent }: Asked,
  { logged }: Moment,
): Omit<Draft, 'status' | 'value'> {
  return { id, at: logged, offset: times.offsetAt(uses[0]?.from ?? 0), uses, cancels, segment, agent };
}

/** Whether a body is one of a fixed policy's own agents, who has her uses in the policy. */
const isTurn = ({ setup }: State, { agent, uses }: Body) =>
  !setup.planning && agent !== undefined && uses === undefined;

function decisionOf(id: string, offer: Offer, accepted: boolean): Decision {
  const refusal = offer.price === null ? offer.reason : 'below-price';
  return { id, accepted, ...offer, reason: accepted ? 'accepted' : refusal };
}

const meets = (value: number, { price }: Offer) => price !== null && value > 0 && value >= price;

function checkOnlyForTurns(body: object): void {
  const key = ['bundle', 'clauses'].find((name) => name in body);
  if (key) throw invalid(key, 'only a bidder of an auction has this. Leave it out.');
}

export function quote(state: State, { value: _, ...body }: Body): Decision {
  if (isTurn(state, body)) {
    const { segment: __, ...asked } = body;
    const { id, ...offer } = state.prices.answerTurn(asked, false);
    const uses = spansOfTurn(state.prices.market as Market, { agent: body.agent as string, bundle: offer.bundle });
    return { id, accepted: false, ...withLowestRate(state, offer, uses) };
  }
  checkOnlyForTurns(body);
  const { stay, moment } = readStay(state, body);
  checkNotPast(state, stay.uses, moment);
  return { id: body.id ?? body.agent ?? '', accepted: false, ...offerFor(state, stay, moment) };
}

function takeTurn(batch: Batch, id: string, body: Body): Decision {
  const { state } = batch;
  const { segment, ...asked } = body;
  const advised = state.prices.answerTurn(asked, true);
  const turn = { agent: body.agent as string, bundle: advised.bundle };
  const uses = spansOfTurn(state.prices.market as Market, turn);
  const value = body.value ?? advised.value ?? 0;
  let decision = advised as Decision;
  if (advised.accepted && !state.ledger.fits(uses)) {
    decision = { id, accepted: false, price: null, reason: 'sold-out', ...(turn.bundle && { bundle: [] }) };
  } else if (!turn.bundle) {
    const offer = withLowestRate(state, advised, uses);
    decision = { ...offer, ...decisionOf(id, { price: offer.price, reason: offer.reason }, meets(value, offer)) };
  }
  const moment = momentOf(state);
  const draft = draftOf(state, id, { uses, segment, agent: turn.agent }, moment);
  batch.put(
    { kind: 'request', decision, offer: body.value, turn: { ...turn, bundle: decision.bundle } },
    { ...draft, status: decision.accepted ? 'booked' : 'refused', value, first: { body, answer: decision } },
    moment.clock,
  );
  return decision;
}

/** A hold's price is honoured for its own uses, whatever has happened since. */
function offerOnHold(state: State, stay: Asked, moment: Moment, held: Entry, value: number) {
  const isSame = extraOf(stay.uses, held.uses).length + extraOf(held.uses, stay.uses).length === 0;
  if (isSame && held.hold) {
    const offer: Offer = { price: held.hold.price, reason: 'quoted' };
    return { offer, accepted: value >= held.hold.price };
  }
  checkNotPast(state, stay.uses, moment);
  const offer = offerFor(state, stay, moment, held);
  return { offer, accepted: meets(value, offer) };
}

export function request(batch: Batch, body: Body): object {
  const { state } = batch;
  const id = body.id ?? (isTurn(state, body) ? body.agent : undefined);
  if (id === undefined) throw invalid('id', 'this is missing. Give each request an id of its own.');
  checkId(id);
  const known = batch.entry(id);
  if (isRepeat(known?.first, body)) return known.first.answer;
  const held = known?.status === 'held' ? known : undefined;
  if (known && known.status !== 'expired' && !(held && body.uses)) throw idTaken(id);
  if (isTurn(state, body)) return takeTurn(batch, id, body);

  checkOnlyForTurns(body);
  const { stay, moment } = readStay(state, { segment: held?.segment, agent: held?.agent, ...body });
  const { value } = body;
  if (value === undefined) throw invalid('value', 'this is missing. A decision needs a number; a quote does not.');
  let decision: Decision;
  if (held) {
    const { offer, accepted } = offerOnHold(state, stay, moment, held, value);
    decision = decisionOf(id, offer, accepted);
  } else {
    checkNotPast(state, stay.uses, moment);
    const offer = offerFor(state, stay, moment);
    decision = decisionOf(id, offer, meets(value, offer));
  }

  const change = { kind: 'request', decision, offer: value } as const;
  // A refusal leaves a hold standing, so that the guest can still pay its price.
  if (held && !decision.accepted) {
    batch.note(change, held, moment.clock);
  } else {
    const status = decision.accepted ? 'booked' : 'refused';
    const first = { body, answer: decision };
    batch.put(change, { ...draftOf(state, id, stay, moment), status, value, first }, moment.clock);
  }
  return decision;
}

/** Moves a booking. Only what it adds can be refused, so a shorter stay or a lower value is always accepted. */
export function change(batch: Batch, id: string, given: Body): object {
  const { state } = batch;
  const body = { change: id, ...given };
  const booking = findBooking(batch, id);
  if (booking.status !== 'booked')
    throw new Refusal(409, `${show(id)} is ${booking.status}, not booked. Make a request, or state a fact with PUT.`);
  if (isRepeat(booking.changed, body)) return booking.changed.answer;
  const { stay, moment } = readStay(state, { segment: booking.segment, ...given });
  const extra = extraOf(stay.uses, booking.uses);
  // What it already has may lie in the past.
  const added = stay.uses.map((use) => extraOf([use], booking.uses)[0] ?? { resource: use.resource });
  checkNotPast(state, added, moment);
  const offer = offerFor(state, stay, moment, booking);
  const fits = offer.price !== null || offer.reason === 'declined';
  const { value } = given;
  const decision = decisionOf(id, offer, extra.length === 0 || (value === undefined ? fits : meets(value, offer)));

  const event = { kind: 'change', decision, offer: value } as const;
  if (decision.accepted) {
    const { uses, cancels } = stay;
    const changed = { body, answer: decision };
    batch.put(event, { ...booking, uses, cancels, value: value ?? booking.value, changed }, moment.clock);
  } else {
    batch.note(event, booking, moment.clock);
  }
  return decision;
}
