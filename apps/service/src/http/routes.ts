// Every route, once: the server and the OpenAPI document are both made from this list.
import type { Time } from '@prophet/core';
import { invalid, show } from '@prophet/core/internal/input';
import { calendarAsCsv } from '@prophet/forecast';
import type { Engine } from '../engine';
import type { Planner } from '../planner';
import type { Entry } from '../records';
import { Refusal } from '../refusal';
import { bookingOf, calendarOf, decisionOf, historyOf, planOf } from '../views';
import type { Metrics } from './metrics';
import { documentOf } from './openapi';
import { PAGE } from './page';
import type { Call, Route } from './route';
import * as schemas from './schemas';

const { answers } = schemas;
const LATEST_EVENTS = 50;
const USUAL_PAGE = 100;

function bookingRoutes(engine: Engine, timeOf: (text?: string) => Time | undefined): Route[] {
  const path = '/v1/bookings/:id';
  return [
    {
      ...{ method: 'POST', path: '/v1/quotes', body: schemas.quote, answer: answers.decision },
      summary: 'Gives a price, and changes nothing',
      run: ({ body }) => engine.read(() => engine.desk.quote(body)),
    },
    {
      ...{ method: 'POST', path: '/v1/requests', body: schemas.request, answer: answers.decision },
      summary: 'Decides. An id that is sent again gets its first answer, or 409 if the body differs',
      run: ({ body }) => engine.write('decide', body),
    },
    {
      ...{ method: 'POST', path: '/v1/bookings', body: schemas.booking, answer: answers.recorded },
      summary: 'Records a booking that was made elsewhere, whatever its price',
      run: ({ body: { id, ...body } }) => engine.write('record', { record: id, ...body }),
    },
    {
      ...{ method: 'GET', path: '/v1/bookings', query: schemas.bookingsQuery, answer: answers.bookings },
      summary: 'Lists the bookings with a status, by default booked, oldest first. Pass "next" as "after" for more',
      async run({ query: { status = 'booked', after, limit = USUAL_PAGE } }) {
        const position = after === undefined ? undefined : Number(after);
        const entries = await engine.read((store) =>
          store.entriesAfter(position, Number(limit), status as Entry['status']),
        );
        const next = entries.length === Number(limit) ? String(entries[entries.length - 1].position) : undefined;
        return { bookings: entries.map((entry) => bookingOf(engine, entry)), next };
      },
    },
    {
      ...{ method: 'GET', path, answer: answers.booking },
      summary: 'Shows one booking, or a request that was refused',
      async run({ id }) {
        const entry = (await engine.read((store) => store.entries([id]))).get(id);
        if (!entry) throw new Refusal(404, `No booking has the id ${show(id)}.`);
        return bookingOf(engine, entry);
      },
    },
    {
      ...{ method: 'PATCH', path, body: schemas.change, answer: answers.decision },
      summary: 'Moves a booking to other uses. When that is refused, it stays as it was',
      run: ({ id, body }) => engine.write('change', { change: id, ...body }),
    },
    {
      ...{ method: 'DELETE', path, query: schemas.momentQuery, answer: answers.cancelled },
      summary: 'Cancels a booking. It may be repeated',
      run: ({ id, query }) => engine.write('cancel', { cancel: id, at: timeOf(query.at) }),
    },
    {
      ...{ method: 'PUT', path: '/v1/capacity', body: schemas.capacityChange, answer: answers.capacity },
      summary: "Sets a resource's capacity for a stretch. No booking is cancelled",
      run: ({ body }) => engine.write('capacity', body),
    },
    {
      ...{ method: 'GET', path: '/v1/decisions', answer: answers.decisions },
      summary: 'The latest decisions, newest first',
      async run() {
        const events = await engine.read((store) => store.latestEvents(LATEST_EVENTS));
        return { decisions: events.filter(({ kind }) => kind === 'decide' || kind === 'change').map(decisionOf) };
      },
    },
    {
      ...{ method: 'GET', path: '/v1/history.csv', answer: 'text/csv' },
      summary: 'Every request, refused ones too, as a log that prophet backtest reads',
      run: async () => historyOf(engine, await engine.read((store) => store.entriesAfter())),
    },
  ];
}

function planRoutes(engine: Engine, planner: Planner, timeOf: (text?: string) => Time | undefined): Route[] {
  const calendar = ({ query: { from, to, lengths } }: Call) =>
    engine.read(() =>
      calendarOf(engine, { from: timeOf(from), to: timeOf(to), lengths: lengths?.split(',').map(Number) }),
    );
  return [
    {
      ...{ method: 'GET', path: '/v1/calendar', query: schemas.calendarQuery, answer: answers.calendar },
      summary: 'The least to accept by resource, start and length, with the units left',
      run: calendar,
    },
    {
      ...{ method: 'GET', path: '/v1/calendar.csv', query: schemas.calendarQuery, answer: 'text/csv' },
      summary: 'The calendar as CSV',
      run: async (call) => calendarAsCsv(await calendar(call)),
    },
    {
      ...{ method: 'GET', path: '/v1/plan', answer: answers.plan },
      summary: 'The plan in force, its certificate, and why a later one failed, if it did',
      run: () => engine.read(() => planOf(engine, planner)),
    },
    {
      ...{ method: 'POST', path: '/v1/plans', body: schemas.moment, answer: answers.plan },
      summary: 'Makes a plan, and answers when it is in force. A later "at" moves the service\'s time there',
      async run({ body }) {
        const at = engine.times.readIf(body.at, 'at');
        if (at !== undefined && at > Math.max(engine.book.end, engine.setup.times === 'date' ? Date.now() : -Infinity))
          throw invalid('at', `${show(body.at)} is beyond the whole plan, and time cannot be turned back. Correct it.`);
        await planner.plan(at);
        return planOf(engine, planner);
      },
    },
  ];
}

export function routesOf(engine: Engine, planner: Planner, metrics: Metrics): Route[] {
  const timeOf = (text?: string) =>
    engine.setup.times === 'number' && text?.trim() && Number.isFinite(Number(text)) ? Number(text) : text;
  const routes: Route[] = [
    ...bookingRoutes(engine, timeOf),
    ...planRoutes(engine, planner, timeOf),
    {
      ...{ method: 'GET', path: '/healthz', answer: answers.health, open: true },
      summary: '503 when the database has just failed. The status is stale when the latest plan did',
      async run() {
        if (await engine.read(() => engine.trouble)) throw new Refusal(503, 'The database is not available.');
        return { status: planner.failure ? 'stale' : 'ok' };
      },
    },
    {
      ...{ method: 'GET', path: '/metrics', answer: 'text/plain; version=0.0.4' },
      summary: "This instance's figures, for Prometheus",
      run: () => metrics.text(engine, planner),
    },
    {
      method: 'GET',
      path: '/openapi.json',
      answer: answers.document,
      open: true,
      summary: 'This document',
      run: () => documentOf(routes),
    },
    {
      method: 'GET',
      path: '/',
      answer: 'text/html',
      open: true,
      summary: 'A page with the prices and the latest decisions',
      run: () => PAGE,
    },
  ];
  return routes;
}
