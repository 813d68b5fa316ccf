// Every route, once: the server and the OpenAPI document are both made from this list.
import { ProphetError, type Time } from '@prophet/core';
import { invalid, show } from '@prophet/core/internal/input';
import { calendarAsCsv } from '@prophet/forecast';
import { withFlags } from '@prophet/forecast/internal/flags';
import { calendarOf } from '../calendar';
import { addResource, type CapacityBody, setCapacity } from '../desk/facts';
import { applyMerge } from '../imports/apply';
import { describeImport } from '../imports/report';
import { checkTakesImports } from '../opening/start';
import { messageOf, Refusal } from '../refusal';
import type { State } from '../state';
import { DAY } from '../times';
import { capacityOf, planOf } from '../views';
import { answers } from './answers';
import { bookingRoutes } from './booking-routes';
import type { Metrics } from './metrics';
import { documentOf } from './openapi';
import type { Call, Route, Service } from './route';
import * as schemas from './schemas';

/** Imports take turns, since each is compared with the one before. */
function importer({ engine, children, db, log }: Service) {
  let queue: Promise<unknown> = Promise.resolve();
  async function run({ body: bytes, query }: Call<Uint8Array>) {
    const { setup, now = 0 } = await engine.read((state) => state);
    const merge = await children.run('readExport', { db, setup, now, bytes }).catch((error) => {
      if (!(error instanceof ProphetError)) throw new Refusal(503, `The export could not be read: ${messageOf(error)}`);
      const message = withFlags(error.message);
      throw invalid(
        '',
        message === error.message ? message : `${message} Such options are given when the service is started.`,
      );
    });
    const report = await applyMerge(
      engine,
      merge,
      query.force === 'true' ? undefined : 'If it is the same, add ?force=true.',
    );
    const { summary, warnings } = describeImport(report);
    log('info', summary);
    for (const warning of warnings) log('warn', warning);
    return report;
  }
  return (call: Call<Uint8Array>) => {
    checkTakesImports(engine.state);
    const done = queue.then(() => run(call));
    queue = done.catch(() => {});
    return done;
  };
}

const houseRoutes = (service: Service, { engine } = service): Route[] => [
  {
    name: 'importExport',
    method: 'POST',
    path: '/v1/imports',
    summary: 'Merges an export of the booking system. Sending it again changes nothing',
    body: 'file',
    query: schemas.importQuery,
    answer: answers.imported,
    run: importer(service),
  },
  {
    name: 'getCapacity',
    method: 'GET',
    path: '/v1/capacity',
    summary: 'The capacity of each resource, in stretches of time',
    query: schemas.capacityQuery,
    answer: answers.capacities,
    run: ({ query }) => engine.read((state) => capacityOf(state, query)),
  },
  {
    name: 'setCapacity',
    method: 'PUT',
    path: '/v1/capacity',
    summary: "Sets a resource's capacity for a stretch. No booking is cancelled",
    body: schemas.capacityChange,
    answer: answers.capacity,
    run: ({ body }: Call<CapacityBody>) => engine.write([], (batch) => setCapacity(batch, body)),
  },
  {
    name: 'addResource',
    method: 'POST',
    path: '/v1/resources',
    summary: 'Adds a resource',
    body: schemas.resource,
    answer: answers.capacity,
    run: ({ body }: Call<CapacityBody>) => engine.write([], (batch) => addResource(batch, body)),
  },
];

/** The time that a replay is asked to move on to. */
function readJump({ times, setup, prices, now = 0 }: State, given: Time | undefined): number | undefined {
  const at = times.readIf(given, 'at');
  const end = Number.isFinite(prices.end) ? prices.end : now + 366 * setup.day;
  if (setup.clock === 'live' || at === undefined || at <= Math.max(end, setup.times === 'date' ? Date.now() : end))
    return at;
  throw invalid('at', `${show(given)} is beyond the whole plan, and time cannot be turned back. Correct it.`);
}

const planRoutes = ({ engine, planner }: Service): Route[] => [
  {
    name: 'getCalendar',
    method: 'GET',
    path: '/v1/calendar',
    summary:
      'The lowest price to accept by resource, start and length, with the units left. With nightly=true, the floors of the whole plan',
    query: schemas.calendarQuery,
    answer: answers.calendar,
    run: ({ query }) => calendarOf(engine, query),
  },
  {
    name: 'getCalendarCsv',
    method: 'GET',
    path: '/v1/calendar.csv',
    summary: 'The calendar as CSV',
    query: schemas.calendarQuery,
    answer: 'text/csv',
    run: async ({ query }) => calendarAsCsv(await calendarOf(engine, query)),
  },
  {
    name: 'getPlan',
    method: 'GET',
    path: '/v1/plan',
    summary: 'The plan in force, its certificate, and its health',
    answer: answers.plan,
    run: () => engine.read((state, store) => planOf(state, store, planner)),
  },
  {
    name: 'makePlan',
    method: 'POST',
    path: '/v1/plans',
    summary: 'Makes a plan, and answers when it is in force. In a replay, a later "at" moves the time there',
    body: schemas.moment,
    answer: answers.plan,
    async run({ body }: Call<{ at?: Time }>) {
      const at = await engine.read((state) => readJump(state, body.at));
      await planner.plan(at);
      const plan = await engine.read((state, store) => planOf(state, store, planner));
      const isIgnored = plan.clock === 'live' && at !== undefined && at > Date.now() + DAY;
      return isIgnored ? { ...plan, notice: 'The clock is live, so "at" did not move it.' } : plan;
    },
  },
];

export function routesOf(service: Service, metrics: Metrics): Route[] {
  const { engine, planner } = service;
  const routes: Route[] = [
    ...bookingRoutes(service),
    ...houseRoutes(service),
    ...planRoutes(service),
    {
      name: 'getHealth',
      method: 'GET',
      path: '/healthz',
      summary: '503 when the database has just failed. Otherwise, whether the plan is ok, stale or empty',
      answer: answers.health,
      open: true,
      async run() {
        if (await engine.read(() => engine.trouble)) throw new Refusal(503, 'The database is not available.');
        return { status: planner.health.status };
      },
    },
    {
      name: 'getMetrics',
      method: 'GET',
      path: '/metrics',
      summary: "This instance's figures, for Prometheus",
      answer: 'text/plain; version=0.0.4',
      run: () => metrics.text(engine, planner),
    },
    {
      name: 'getOpenApi',
      method: 'GET',
      path: '/openapi.json',
      summary: 'This document',
      answer: answers.document,
      open: true,
      run: () => documentOf(routes),
    },
    {
      name: 'getPage',
      method: 'GET',
      path: '/',
      summary: 'A page with the nightly floors, the health of the plan and the latest decisions',
      answer: 'text/html',
      open: true,
      run: () => service.page.html,
    },
  ];
  return routes;
}
