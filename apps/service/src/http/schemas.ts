// The shapes of what is sent, which check it and describe it, and of what is answered, which only describe.
import { schema } from '@prophet/core/internal/market';
import * as z from 'zod/mini';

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
export const calendarQuery = record('a query', {
  from: text,
  to: text,
  lengths: matching(/^\d+(,\d+)*$/, 'whole numbers such as 1,2,7'),
});
export const bookingsQuery = record('a query', {
  status: z.optional(z.enum(['booked', 'cancelled', 'refused'], 'booked, cancelled or refused')),
  after: matching(/^-?\d{1,15}$/, 'the "next" of an earlier answer'),
  limit: matching(/^([1-9]\d{0,2}|1000)$/, 'a whole number from 1 to 1000'),
});

const [string, number, price] = [z.string(), z.number(), z.nullable(z.number())];
const written = z.union([string, number]);
const decision = z.looseObject({ id: string, accepted: z.boolean(), price, reason: string, notice: text });
const held = z.looseObject({
  id: string,
  status: string,
  uses: z.array(z.looseObject({ resource: string })),
  value: number,
});
const overbooked = z.optional(number);

export const answers = {
  decision,
  decisions: z.object({ decisions: z.array(decision) }),
  booking: held,
  bookings: z.object({ bookings: z.array(held), next: text }),
  recorded: z.looseObject({ id: string, recorded: z.literal(true), overbooked }),
  cancelled: z.looseObject({ id: string, cancelled: z.literal(true) }),
  capacity: z.looseObject({ resource: string, capacity: number, overbooked }),
  calendar: z.object({
    unit: string,
    prices: z.array(z.object({ resource: string, start: written, end: written, length: number, price, left: number })),
  }),
  plan: z.looseObject({
    number,
    made: string,
    ageSeconds: number,
    certificate: z.looseObject({ upperBound: number, floor: number }),
    planning: z.boolean(),
  }),
  health: z.object({ status: z.enum(['ok', 'stale']) }),
  document: z.looseObject({ openapi: string }),
  error: z.object({ error: string }),
};
