// The shapes of what is sent, which check it and describe it.
import { schema } from '@prophet/core/internal/market';
import * as z from 'zod/mini';
import { HOLD_MINUTES } from '../desk/holds';

const { record, time, value, cancels, useList, uses, capacity } = schema;
const id = z.optional(schema.id);
const values = z.optional(schema.values);
const segment = z.optional(z.string('text'));

export const quote = record('a request such as { "uses": [...] }', {
  ...{ id, agent: id, at: time, uses, cancels, values, segment, value: z.optional(value) },
  bundle: z.optional(schema.list(schema.id, 'a list of item ids')),
});
export const request = record('a request such as { "id": "b1", "uses": [...], "value": 100 }', {
  ...{ id, agent: id, at: time, uses, cancels, values, segment, value: z.optional(value) },
  clauses: z.optional(schema.list(z.looseObject({}, 'the values of some items'), 'a list of clauses')),
});
export const booking = record('a booking such as { "id": "b1", "uses": [...] }', {
  ...{ id: schema.id, agent: id, at: time, uses: useList, cancels, segment, value: z.optional(value) },
});
export const fact = record('a booking such as { "uses": [...], "value": 100 }', {
  ...{ agent: id, at: time, uses: useList, cancels, segment, value: z.optional(value) },
});
const MINUTES = `a number of minutes above 0, and at most ${HOLD_MINUTES.most}`;
export const hold = record('a hold such as { "id": "b1", "uses": [...], "minutes": 15 }', {
  ...{ id: schema.id, agent: id, at: time, uses: useList, cancels, values, segment },
  minutes: z.optional(z.number(MINUTES).check(z.gt(0, MINUTES), z.lte(HOLD_MINUTES.most, MINUTES))),
});
const NAME = 'a name of 1 to 200 characters';
export const resource = record('a resource such as { "resource": "suite", "capacity": 2 }', {
  resource: z.string(NAME).check(z.minLength(1, NAME), z.maxLength(200, NAME)),
  capacity,
});
export const change = record('a change such as { "uses": [...] }', {
  at: time,
  uses: useList,
  cancels,
  values,
  value: z.optional(value),
});
export const capacityChange = record('a capacity such as { "resource": "van", "capacity": 2 }', {
  ...{ resource: z.string('the name of a resource'), capacity, from: time, to: time, at: time },
});
export const moment = record('{}, or a time such as { "at": "2026-03-01" }', { at: time });

const matching = (pattern: RegExp, what: string) => z.optional(z.string().check(z.regex(pattern, what)));
const text = z.optional(z.string());
export const momentQuery = record('a query', { at: text });
const filter = { resource: text, from: text, to: text };
export const capacityQuery = record('a query', filter);
export const importQuery = record('a query', { force: z.optional(z.enum(['true', 'false'], 'true or false')) });
export const calendarQuery = record('a query', {
  ...filter,
  lengths: matching(/^\d+(,\d+)*$/, 'whole numbers such as 1,2,7'),
  nightly: z.optional(z.enum(['true', '1', '', 'false', '0'], 'true or false')),
});
export const bookingsQuery = record('a query', {
  ...filter,
  status: z.optional(z.enum(['booked', 'held', 'cancelled', 'refused'], 'booked, held, cancelled or refused')),
  after: matching(/^-?\d{1,15}$/, 'the "next" of an earlier answer'),
  limit: matching(/^([1-9]\d{0,2}|1000)$/, 'a whole number from 1 to 1000'),
});
