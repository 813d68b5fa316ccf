// Facts tell what has happened at the front desk, or in the booking system. They are always recorded, with a word if
// they overbook. Each function throws before it changes anything.
import type { Time } from '@prophet/core';
import { invalid, show } from '@prophet/core/internal/input';
import type { Batch } from '../batch';
import { extraOf } from '../ledger';
import { type Entry, stands } from '../records';
import { Refusal } from '../refusal';
import { type Body, checkId, checkResource, readMoment, readStay, readStretch } from './bodies';
import { ended } from './holds';
import { draftOf, findBooking, isRepeat } from './requests';

const MOST_RESOURCES = 10_000;

const warning = (excess: number) => (excess > 0 ? { overbooked: excess } : {});

/** Makes a booking what a body says, whatever it was. `keep` gives what is kept for when the body is sent again. */
function book(batch: Batch, id: string, body: Body, keep?: (answer: object) => Pick<Entry, 'first'>) {
  const { state } = batch;
  const known = batch.entry(id);
  const own = stands(known) ? known : undefined;
  if (!known) checkId(id);
  const { stay, moment } = readStay(state, { segment: known?.segment, ...body });
  if (!state.setup.planning) state.prices.checkRecord(stay, moment.clock.time);
  const { agent = own?.status === 'booked' && state.prices.market?.noun === 'agent' ? own.agent : undefined } = body;
  if (agent !== own?.agent && agent !== undefined) {
    const { reason } = state.prices.quote({ uses: [], agent }, moment.clock.time);
    if (reason === 'matroid' || reason === 'conflict')
      throw invalid(
        'agent',
        `the matroid or the conflicts leave no place for ${show(agent)}. Leave it out, to record the units alone.`,
      );
  }

  const { notice } = moment;
  const answer = {
    id,
    recorded: true,
    ...warning(state.ledger.excess(stay.uses, own?.uses)),
    ...(notice && { notice }),
  };
  const wasRequested = known && known.status !== 'held' && known.status !== 'expired';
  const { first, imported } = known ?? {};
  batch.put(
    { kind: 'fact' },
    {
      ...draftOf(state, id, { ...stay, agent }, moment),
      ...(wasRequested && body.at === undefined && { at: known.at }),
      status: 'booked',
      value: body.value ?? known?.value ?? 0,
      first,
      imported,
      ...keep?.(answer),
    },
    moment.clock,
  );
  return answer;
}

export const restate = (batch: Batch, id: string, body: Body): object => book(batch, id, body);

/** Records a booking that was made elsewhere. Its id may be that of a hold, or of something cancelled or refused. */
export function record(batch: Batch, { id, ...given }: Body & { readonly id: string }): object {
  const body = { record: id, ...given };
  const known = batch.entry(id);
  if (known?.status !== 'booked') return book(batch, id, given, (answer) => ({ first: { body, answer } }));
  if (isRepeat(known.first, body)) return known.first.answer;
  throw new Refusal(409, `The id ${show(id)} is booked already. Give this its own, or replace that with PUT.`);
}

export function cancel(batch: Batch, id: string, at: Time | undefined): object {
  const entry = findBooking(batch, id);
  if (!stands(entry)) return { id, cancelled: true };
  const { clock, logged, notice } = readMoment(batch.state, at, 'cancellation');
  const cancelled = { ...entry, status: 'cancelled', cancelledAt: logged } as const;
  batch.put({ kind: 'cancel' }, entry.status === 'held' ? ended(entry) : cancelled, clock);
  return { id, cancelled: true, ...(notice && { notice }) };
}

/** `further` has the ids of the other rows of its booking code. */
export function erase(batch: Batch, id: string, further: readonly string[]): object {
  const entry = batch.entry(id);
  if (!entry) throw new Refusal(404, `Nothing in the history has the id ${show(id)}.`);
  for (const one of [entry, ...further.flatMap((other) => batch.entry(other) ?? [])]) batch.erase(one);
  return { id, erased: true };
}

export interface CapacityBody {
  readonly resource: string;
  readonly capacity: number;
  readonly from?: Time;
  readonly to?: Time;
  readonly at?: Time;
}

export function setCapacity(batch: Batch, body: CapacityBody): object {
  const { state } = batch;
  const { resource, capacity } = body;
  checkResource(state, resource, 'resource');
  const stretch = { resource, ...readStretch(state, body, '') };
  const { clock, notice } = readMoment(state, body.at);
  batch.change({ kind: 'capacity', ...stretch, capacity }, clock);
  // Nights that have passed can no longer be overbooked.
  const since = state.setup.planning ? state.times.midnight(state.now ?? 0) : undefined;
  const coming = since === undefined ? [stretch] : extraOf([stretch], [{ resource, to: since }]);
  const excess = Math.max(...coming.map((span) => -state.ledger.left(span)));
  return { resource, capacity, ...warning(excess), ...(notice && { notice }) };
}

export function addResource(batch: Batch, { resource, capacity }: CapacityBody): object {
  const { setup } = batch.state;
  if (!setup.planning) throw new Refusal(409, 'A fixed policy has its own resources. Price the problem again.');
  const known = setup.resources.find(({ name }) => name === resource);
  if (known && known.capacity !== capacity)
    throw new Refusal(409, `There is a resource ${show(resource)} already. Change it with PUT /v1/capacity.`);
  if (!known && setup.resources.length >= MOST_RESOURCES)
    throw invalid('resource', `there may be at most ${MOST_RESOURCES.toLocaleString('en-US')} resources.`);
  const resources = [...setup.resources, { name: resource, capacity, added: true as const }];
  if (!known) batch.change({ kind: 'setup', setup: { ...setup, resources } });
  return { resource, capacity };
}
