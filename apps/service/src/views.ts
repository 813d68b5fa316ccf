// What the service shows of its state.
import type { Time } from '@prophet/core';
import type { PriceCalendar } from '@prophet/forecast';
import { checkLengths, csvOf, quoteCalendar, startsOf } from '@prophet/forecast/internal/planning';
import type { Engine } from './engine';
import { rowsOf } from './plan';
import type { Planner } from './planner';
import type { Entry, Event } from './records';
import { Refusal } from './refusal';

/** A calendar is made between transactions, so a larger one would keep other requests waiting. */
const MAX_PRICES = 20_000;

export function calendarOf(
  engine: Engine,
  asked: { from?: Time; to?: Time; lengths?: readonly number[] },
): PriceCalendar {
  const { setup, times, book, clock } = engine;
  if (!setup.pattern)
    throw new Refusal(404, "This policy prices only its forecast's own agents, so it has no calendar.");
  const now = Math.max(clock.time ?? -Infinity, times.wall(clock) ?? -Infinity);
  const pattern = { ...setup.pattern, lengths: checkLengths(asked.lengths ?? setup.pattern.lengths) };
  const first = Math.max(times.readIf(asked.from, 'from') ?? (setup.forecast ? now : book.start), now);
  const starts = startsOf(pattern, setup.offset, first, times.readIf(asked.to, 'to'));
  const { desk } = engine;
  return quoteCalendar(setup, pattern, starts, MAX_PRICES, (hold) => {
    const [use] = times.usesOf([hold]);
    return {
      price: desk.quote({ uses: [use] }).price as number | null,
      left: book.unitsLeft(setup.forecast ? hold : use),
    };
  });
}

const stamp = (time: number) => new Date(time).toISOString();

export function planOf({ book, times, clock, setup }: Engine, { busy, failure }: Planner) {
  const { seq, made, now, notes } = book.plan;
  return {
    number: seq,
    policy: book.policyName,
    fixed: !setup.forecast,
    made: stamp(made),
    ageSeconds: Math.max(Math.round((Date.now() - made) / 1000), 0),
    from: times.write(now),
    time: times.write(clock.time),
    certificate: book.certificate,
    notes,
    planning: busy,
    failure: failure && { error: failure.message, at: stamp(failure.at) },
  };
}

export function bookingOf(
  { times }: Engine,
  { id, status, at, cancelledAt, holds, value, agent, segment, first }: Entry,
) {
  return {
    id,
    status,
    at: times.write(at),
    cancelledAt: times.write(cancelledAt),
    uses: times.usesOf(holds),
    value,
    agent,
    bundle: first?.answer.bundle,
    segment,
  };
}

export const decisionOf = ({ seq, received, step, answer }: Event) => ({
  number: seq,
  received: stamp(received),
  value: step?.value,
  ...answer,
});

const COLUMNS = [
  'booking_id',
  'booked',
  'start',
  'end',
  'resource',
  'quantity',
  'value',
  'status',
  'cancelled_on',
  'segment',
];
const STATUS = { booked: 'confirmed', cancelled: 'cancelled', refused: 'declined' };

/** Every request as a log that `backtest` reads, a page at a time. */
export async function* historyOf(engine: Engine, first: readonly Entry[]): AsyncIterable<string> {
  const { times } = engine;
  yield csvOf([COLUMNS]);
  for (let page = first; page.length > 0; ) {
    yield csvOf(
      page.flatMap((entry) =>
        rowsOf(entry).map(({ id, at, start, end, resource, units, value, cancelledAt, segment }) => [
          ...[id, times.write(at), times.write(start), times.write(end), resource, units, value],
          ...[STATUS[entry.status], times.write(cancelledAt), segment],
        ]),
      ),
    );
    const { position } = page[page.length - 1];
    page = await engine.read((store) => store.entriesAfter(position));
  }
}
