// The routes that sell, and those that say what has been sold.
import { show } from '@prophet/core/internal/input';
import type { Body } from '../desk/bodies';
import { cancel, erase, record, restate } from '../desk/facts';
import { hold } from '../desk/holds';
import { change, quote, request } from '../desk/requests';
import type { Entry } from '../records';
import { Refusal } from '../refusal';
import { bookingOf, decisionOf, historyOf, readFilter } from '../views';
import { answers } from './answers';
import type { Call, Route, Service } from './route';
import * as schemas from './schemas';

const LATEST_DECISIONS = 50;
const USUAL_PAGE = 100;
const ONE = '/v1/bookings/:id';

type Named = Call<Body & { readonly id: string }>;

export const bookingRoutes = ({ engine }: Service): Route[] => [
  {
    name: 'quote',
    method: 'POST',
    path: '/v1/quotes',
    summary: 'Gives a price, and changes nothing',
    body: schemas.quote,
    answer: answers.decision,
    run: ({ body }: Call<Body>) => engine.read((state) => quote(state, body)),
  },
  {
    name: 'hold',
    method: 'POST',
    path: '/v1/holds',
    summary: 'Keeps units for some minutes. Until then, a request with that id, those uses and that price is accepted',
    body: schemas.hold,
    answer: answers.hold,
    run: ({ body }: Named) => engine.write([body.id], (batch) => hold(batch, body)),
  },
  {
    name: 'request',
    method: 'POST',
    path: '/v1/requests',
    summary: 'Decides. An id that is sent again gets its first answer, or 409 if the body differs',
    body: schemas.request,
    answer: answers.decision,
    run: ({ body }: Call<Body>) => engine.write([body.id ?? body.agent ?? ''], (batch) => request(batch, body)),
  },
  {
    name: 'recordBooking',
    method: 'POST',
    path: '/v1/bookings',
    summary: 'Records a booking that was made elsewhere, whatever its price',
    body: schemas.booking,
    answer: answers.recorded,
    run: ({ body }: Named) => engine.write([body.id], (batch) => record(batch, body)),
  },
  {
    name: 'listBookings',
    method: 'GET',
    path: '/v1/bookings',
    summary:
      'Lists the bookings with a status, by default booked, that use a resource between two times. Pass "next" as "after" for more',
    query: schemas.bookingsQuery,
    answer: answers.bookings,
    run: ({ query }) =>
      engine.read(async (state, store) => {
        const status = (query.status ?? 'booked') as Entry['status'];
        const after = query.after === undefined ? undefined : Number(query.after);
        const limit = Number(query.limit ?? USUAL_PAGE);
        const entries = await store.page({ ...readFilter(state, query), status, after }, limit);
        const next = entries.length === limit ? String(entries[limit - 1].position) : undefined;
        return { bookings: entries.map((entry) => bookingOf(state, entry)), next };
      }),
  },
  {
    name: 'getBooking',
    method: 'GET',
    path: ONE,
    summary: 'Shows one booking, a hold, or a request that was refused',
    answer: answers.booking,
    run: ({ id }) =>
      engine.read(async (state, store) => {
        const entry = (await store.entries([id])).get(id);
        if (!entry) throw new Refusal(404, `No booking has the id ${show(id)}.`);
        return bookingOf(state, entry);
      }),
  },
  {
    name: 'changeBooking',
    method: 'PATCH',
    path: ONE,
    summary: 'Asks to move a booking to other uses. When that is refused, it stays as it was',
    body: schemas.change,
    answer: answers.decision,
    run: ({ id, body }: Call<Body>) => engine.write([id], (batch) => change(batch, id, body)),
  },
  {
    name: 'putBooking',
    method: 'PUT',
    path: ONE,
    summary: 'States a fact: the booking is now this, whatever it was, and whatever its price',
    body: schemas.fact,
    answer: answers.recorded,
    run: ({ id, body }: Call<Body>) => engine.write([id], (batch) => restate(batch, id, body)),
  },
  {
    name: 'cancelBooking',
    method: 'DELETE',
    path: ONE,
    summary: 'Cancels a booking, or gives up a hold. It may be repeated',
    query: schemas.momentQuery,
    answer: answers.cancelled,
    run: ({ id, query }) => engine.write([id], (batch) => cancel(batch, id, batch.state.times.fromText(query.at))),
  },
  {
    name: 'listDecisions',
    method: 'GET',
    path: '/v1/decisions',
    summary: 'The latest decisions, newest first',
    answer: answers.decisions,
    run: async () => ({
      decisions: (await engine.read((_, store) => store.latestDecisions(LATEST_DECISIONS))).map(decisionOf),
    }),
  },
  {
    name: 'getHistory',
    method: 'GET',
    path: '/v1/history.csv',
    summary: 'Every request, refused ones too, as a log that prophet backtest reads',
    answer: 'text/csv',
    run: async () => historyOf(engine, await engine.read((_, store) => store.page({}))),
  },
  {
    name: 'erase',
    method: 'DELETE',
    path: '/v1/history/:id',
    summary: 'Erases a request from the history and from every answer, and frees its units',
    answer: answers.erased,
    run: async ({ id }) => {
      const further = await engine.read((_, store) => store.furtherRowsOf(id));
      return engine.write([id, ...further], (batch) => erase(batch, id, further));
    },
  },
];
