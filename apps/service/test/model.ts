// Sends a seeded sequence of every route to some instances of the service and to a plain ledger, and holds them together.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { seeded } from '../../../test/support/rentals';
import { prophet } from '../../cli/test/support';
import { PlainLedger } from './plain-ledger';
import { dayAfter, exportOf, hotelRows } from './support';

/** Stays lie in these nights, so that they compete. A replay's time never gets that far. */
const NIGHTS = { from: 40, to: 48 };

/** `first` is the date of night 0, on which the log ends. Returns how often each thing happened. */
export async function playAgainstLedger({ serve, save, db, instances, seed, steps, first }) {
  const random = seeded(seed);
  const whole = (low, high) => low + Math.floor(random() * (high - low + 1));
  const pick = (list) => list[whole(0, list.length - 1)];
  const date = (night) => dayAfter(first, night);
  const written = (uses) => uses.map((use) => ({ ...use, from: date(use.from), to: date(use.to) }));
  const seen = {};
  const note = (what) => {
    seen[what] = (seen[what] ?? 0) + 1;
  };

  const ledger = new PlainLedger();
  const resources = ['single', 'double'];
  ledger.capacities.push({ resource: 'single', capacity: 3 }, { resource: 'double', capacity: 2 });
  function someUse() {
    const from = whole(NIGHTS.from, NIGHTS.to - 1);
    return { resource: pick(resources), from, to: Math.min(from + whole(1, 3), NIGHTS.to), units: pick([1, 1, 1, 2]) };
  }
  function someUses() {
    const [one, other] = [someUse(), someUse()];
    return random() < 0.2 && one.resource !== other.resource ? [one, other] : [one];
  }

  /** The booking system's own table. */
  const table = hotelRows(resources, random);
  let rowCount = 0;
  const addRow = () =>
    table.push({ id: `X${++rowCount}`, at: 0, use: someUse(), value: pick([90, 200, undefined]), status: 'booked' });
  for (let i = 0; i < 3; i++) addRow();
  const file = () => save(`export-${seed}.csv`, exportOf(first, table));
  const flags = ['--replan', 'never', '--db', db];
  const opening = ['--capacity', 'single=3,double=2', '--resource-column', 'room type'];
  const upgrades = () => ['--upgrades', ledger.hasUpgrades ? 'single<double' : ''];
  ledger.hasUpgrades = seed % 2 === 0;
  ledger.merge(table);
  const services = [];
  for (let i = 0; i < instances; i++) services.push(await serve([file(), ...opening, ...upgrades(), ...flags]));
  const send = (...call) => pick(services).send(...call);

  let idCount = 0;
  const newId = () => `r${++idCount}`;
  const idsWith = (...statuses) =>
    [...ledger.entries].flatMap(([id, { status }]) => (statuses.includes(status) && !id.startsWith('P') ? id : []));
  const someId = () => pick(idsWith('booked', 'booked', 'held', 'cancelled', 'refused')) ?? newId();
  const pathOf = (id) => `/v1/bookings/${id}`;
  /** Now and then a wrong date: three weeks ahead, a century ahead, or last month. */
  const someAt = () => pick([undefined, undefined, undefined, date(whole(0, 21)), date(36_500), date(-30)]);

  function expectDecision({ status, body }, id, uses) {
    expect([status, body.reason === 'sold-out'], JSON.stringify(body)).toEqual([200, !ledger.fits(id, uses)]);
    note(body.reason);
    return body;
  }

  async function putHold(minutes) {
    const id = pick([newId(), newId(), ...idsWith('held')]);
    const uses = someUses();
    const answer = expectDecision(await send('POST', '/v1/holds', { id, uses: written(uses), minutes }), id, uses);
    if (answer.held) ledger.entries.set(id, { status: 'held', uses, price: answer.price });
    return answer;
  }

  async function stateFact(method, id, known) {
    const uses = someUses();
    const body = { uses: written(uses), value: 1, at: someAt() };
    const answer = await (method === 'PUT'
      ? send(method, pathOf(id), body)
      : send(method, '/v1/bookings', { id, ...body }));
    if (method === 'POST' && known?.status === 'booked' && answer.status === 409) return;
    expect([answer.status, answer.body.overbooked ?? 0]).toEqual([200, ledger.excess(id, uses)]);
    if (answer.body.overbooked) note('overbooked');
    ledger.entries.set(id, { status: 'booked', uses, value: 1 });
  }

  function editTable() {
    const coming = table.flatMap((row, i) => (row.id.startsWith('X') ? i : []));
    for (let edits = whole(0, 3); edits > 0; edits--) {
      const i = pick(coming);
      const edit = pick([
        { status: 'cancelled', value: 90 },
        { status: 'booked', use: someUse() },
        { value: whole(50, 300) },
      ]);
      table[i] = { ...table[i], ...edit };
    }
    if (random() < 0.5) addRow();
  }

  const actions = {
    async request() {
      const [id, uses, value] = [newId(), someUses(), pick([0.01, 0.01, 5000, 5000, 5000])];
      const body = { id, uses: written(uses), value, at: someAt() };
      const answer = expectDecision(await send('POST', '/v1/requests', body), id, uses);
      ledger.entries.set(id, { status: answer.accepted ? 'booked' : 'refused', uses, value });
      if (random() < 0.2) expect((await send('POST', '/v1/requests', body)).body).toEqual(answer);
    },
    async race() {
      const uses = someUses();
      const ids = [newId(), newId(), newId(), newId()];
      const answers = await Promise.all(
        ids.map((id) => send('POST', '/v1/requests', { id, uses: written(uses), value: 1e5 })),
      );
      for (const { body } of answers.toSorted((a, b) => b.body.accepted - a.body.accepted)) {
        expect(body.accepted).toBe(ledger.fits(body.id, uses));
        ledger.entries.set(body.id, { status: body.accepted ? 'booked' : 'refused', uses, value: 1e5 });
      }
    },
    async quote() {
      const uses = someUses();
      expectDecision(await send('POST', '/v1/quotes', { uses: written(uses), at: someAt() }), '', uses);
    },
    async mistype() {
      const wrong = pick([
        { to: '2207-01-01' },
        { from: '2006-01-01' },
        { to: date(0) },
        { from: date(-40), to: date(-38) },
        { resource: 'tent' },
      ]);
      const body = { id: newId(), uses: [{ ...written([someUse()])[0], ...wrong }] };
      const answer = await (random() < 0.5
        ? send('POST', '/v1/holds', body)
        : send('POST', '/v1/requests', { ...body, value: 5000 }));
      expect(answer).toEqual({
        status: 400,
        body: { error: expect.stringMatching(/^uses\[0\]\.\w+: \D*(\d{1,4}\D+)*$/) },
      });
    },
    hold: () => putHold(600),
    async abandon() {
      const { id, held, expires } = await putHold(0.0001);
      if (!held) return;
      await sleep(Date.parse(expires) - Date.now() + 2);
      ledger.entries.delete(id);
      // Any write gives up what has expired.
      await send('DELETE', pathOf('nobody'));
      note('expired');
    },
    async pay() {
      const id = pick(idsWith('held'));
      if (!id) return;
      const { uses, price } = ledger.entries.get(id);
      const value = pick([price, price, price - 1]);
      expect((await send('POST', '/v1/requests', { id, uses: written(uses), value })).body.accepted).toBe(
        value === price,
      );
      if (value === price) ledger.entries.set(id, { status: 'booked', uses, value });
      note('paid');
    },
    async change() {
      const id = pick(idsWith('booked'));
      if (!id) return;
      const entry = ledger.entries.get(id);
      const [use] = entry.uses;
      const uses = pick([
        someUses(),
        [{ ...use, to: Math.max(use.to - 1, use.from + 1) }],
        [{ ...use, to: use.to + 1 }],
      ]);
      const answer = expectDecision(await send('PATCH', pathOf(id), { uses: written(uses), at: someAt() }), id, uses);
      if (answer.accepted) ledger.entries.set(id, { ...entry, uses });
    },
    put: () => stateFact('PUT', pick([newId(), someId(), someId()])),
    record() {
      const id = pick([newId(), someId()]);
      return stateFact('POST', id, ledger.entries.get(id));
    },
    async cancel() {
      const id = someId();
      const entry = ledger.entries.get(id);
      const at = someAt();
      const { status } = await send('DELETE', `${pathOf(id)}${at ? `?at=${at}` : ''}`);
      expect(status).toBe(!entry || entry.status === 'refused' ? 404 : 200);
      if (entry?.status === 'held') ledger.entries.delete(id);
      else if (status === 200) entry.status = 'cancelled';
    },
    async erase() {
      const id = someId();
      expect((await send('DELETE', `/v1/history/${id}`)).status).toBe(ledger.entries.has(id) ? 200 : 404);
      ledger.erase(id);
      for (const path of ['/v1/history.csv', '/v1/decisions'])
        expect(JSON.stringify((await send('GET', path)).body)).not.toMatch(new RegExp(`[n"]${id}[,"]`));
    },
    async capacity() {
      const { resource, from, to } = someUse();
      const stretch = pick([{}, { from }, { from, to }, { from, to }]);
      const capacity = whole(stretch.to ? 0 : 2, 5);
      const dates = Object.fromEntries(Object.entries(stretch).map(([key, night]) => [key, date(night)]));
      expect((await send('PUT', '/v1/capacity', { resource, capacity, ...dates })).status).toBe(200);
      ledger.capacities.push({ resource, capacity, ...stretch });
    },
    async resource() {
      expect((await send('POST', '/v1/resources', { resource: 'suite', capacity: 2 })).status).toBe(200);
      if (resources.includes('suite')) return;
      resources.push('suite');
      ledger.capacities.push({ resource: 'suite', capacity: 2 });
    },
    async plan() {
      const { status, body } = await send('POST', '/v1/plans', pick([{}, { at: date(whole(0, 21)) }]));
      expect([status, body.health]).toEqual([200, { status: 'ok' }]);
    },
    async import() {
      editTable();
      const report =
        random() < 0.7
          ? (await send('POST', '/v1/imports', exportOf(first, table), { 'content-type': 'text/csv' })).body
          : JSON.parse(prophet(['import', file(), '--db', db, '--json']).stdout);
      expect(report.added + report.changed, JSON.stringify(report)).toBe(ledger.merge(table));
    },
    async restart() {
      const i = whole(0, instances - 1);
      await services[i].stop(pick(['SIGKILL', 'SIGTERM']));
      const withLog = random() < 0.3;
      if (withLog) {
        addRow();
        ledger.merge(table);
      }
      const isChanged = random() < 0.3;
      if (isChanged) ledger.hasUpgrades = !ledger.hasUpgrades;
      services[i] = await serve([...(withLog ? [file(), ...opening] : []), ...(isChanged ? upgrades() : []), ...flags]);
    },
  };
  const weights = {
    request: 12,
    race: 2,
    quote: 3,
    mistype: 3,
    hold: 5,
    abandon: 3,
    pay: 5,
    change: 8,
    put: 5,
    record: 2,
    cancel: 22,
    erase: 5,
    capacity: 3,
    resource: 1,
    plan: 2,
    import: 2,
    restart: 2,
  };
  const deck = Object.entries(weights).flatMap(([name, count]) => Array(count).fill(name));

  const played = [];
  for (let step = 0; step < steps; step++) {
    const name = pick(deck);
    played.push(name);
    note(name);
    try {
      await actions[name]();
      ledger.rememberStays();
      for (const service of services) {
        const { prices } = await service.get(
          `/v1/calendar?from=${date(NIGHTS.from)}&to=${date(NIGHTS.to + 2)}&lengths=1`,
        );
        const nights = Array.from({ length: NIGHTS.to + 2 - NIGHTS.from }, (_, i) => NIGHTS.from + i);
        const left = resources.flatMap((resource) => nights.map((night) => Math.max(ledger.left(resource, night), 0)));
        expect(prices.map((price) => [price.left, price.price === null])).toEqual(
          left.map((units) => [units, units === 0]),
        );
      }
    } catch (error) {
      error.message = `Seed ${seed}, step ${step}, after ${played.slice(-8).join(', ')}: ${error.message}`;
      throw error;
    }
  }
  const { bookings } = await pick(services).get(`/v1/bookings?from=${date(NIGHTS.from)}&limit=1000`);
  const stored = Object.fromEntries(bookings.map(({ id, value }) => [id, value]));
  expect(stored).toEqual(Object.fromEntries(idsWith('booked').map((id) => [id, ledger.entries.get(id).value])));
  for (const service of services) expect(service.stderr()).not.toContain('ERROR');
  await Promise.all(services.map((service) => service.stop()));
  return seen;
}

/** What a sequence must have met, if it is to prove anything. */
export const EVERYTHING = [
  'accepted',
  'below-price',
  'sold-out',
  'held',
  'expired',
  'paid',
  'overbooked',
  'race',
  'erase',
  'capacity',
  'plan',
  'import',
  'restart',
];
