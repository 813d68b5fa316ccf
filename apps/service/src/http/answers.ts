// The shapes of what is answered. They only describe it, for the OpenAPI document.
import * as z from 'zod/mini';

const string = z.string();
const number = z.number();
const text = z.optional(string);
const price = z.nullable(number);
/** An ISO 8601 date or time, or one of the log's own numbers. */
const time = z.union([string, number]);
const stretch = { resource: string, from: z.optional(time), to: z.optional(time) };
const outsideForecast = z.optional(z.literal(true));
const overbooked = z.optional(number);
const ids = z.array(string);

const REASONS = ['accepted', 'below-price', 'quoted', 'held', 'sold-out', 'conflict', 'matroid', 'declined'] as const;
const offer = { id: string, price, reason: z.enum(REASONS), outsideForecast, notice: text };
const decision = { ...offer, accepted: z.boolean() };
const booking = z.looseObject({
  id: string,
  status: z.enum(['booked', 'held', 'expired', 'cancelled', 'refused']),
  at: z.optional(time),
  cancelledAt: z.optional(time),
  expires: text,
  uses: z.array(z.object({ ...stretch, units: z.optional(number) })),
  value: number,
  segment: text,
});
const status = z.enum(['ok', 'stale', 'empty']);
const unit = z.enum(['nights', 'hours', 'steps']);
const cell = { resource: string, start: time, left: number, price, outsideForecast };
const calendar = z.object({ unit, prices: z.array(z.object({ ...cell, end: time, length: number })) });
const floors = z.object({
  unit,
  nights: z.array(
    z.object({
      ...cell,
      booked: number,
      expected: number,
      usual: price,
      lastYear: z.nullable(z.object({ sold: number, rate: price })),
    }),
  ),
  stretches: z.array(z.object({ resource: string, first: time, last: time, advice: string })),
});

export const answers = {
  decision: z.looseObject(decision),
  decisions: z.object({
    decisions: z.array(z.looseObject({ ...decision, number, received: string, value: z.optional(number) })),
  }),
  hold: z.looseObject({ ...offer, held: z.boolean(), expires: z.nullable(string) }),
  booking,
  bookings: z.object({ bookings: z.array(booking), next: text }),
  recorded: z.looseObject({ id: string, recorded: z.literal(true), overbooked, notice: text }),
  cancelled: z.looseObject({ id: string, cancelled: z.literal(true), notice: text }),
  erased: z.object({ id: string, erased: z.literal(true) }),
  imported: z.object({
    rows: number,
    added: number,
    changed: number,
    unchanged: number,
    skipped: z.array(z.object({ line: number, reason: string })),
    unvalued: z.array(number),
    moved: ids,
    outdated: ids,
    overbooked: ids,
    missing: ids,
    warnings: z.array(string),
  }),
  capacity: z.looseObject({ resource: string, capacity: number, overbooked, notice: text }),
  capacities: z.object({ capacity: z.array(z.object({ ...stretch, capacity: number })) }),
  calendar: z.union([calendar, floors]),
  plan: z.looseObject({
    number,
    made: string,
    ageSeconds: number,
    from: z.optional(time),
    until: z.optional(time),
    clock: z.enum(['live', 'replay']),
    time: z.optional(time),
    health: z.object({ status, reason: text }),
    certificate: z.looseObject({ upperBound: number, floor: number }),
    notes: z.array(string),
    warnings: z.array(string),
    strays: ids,
    planning: z.boolean(),
    notice: text,
  }),
  health: z.object({ status }),
  document: z.looseObject({ openapi: string }),
  error: z.object({ error: string }),
};
