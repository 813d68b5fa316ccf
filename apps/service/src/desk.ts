// Turns what a caller sends into a step of the run, an answer, and what to store. It never waits for anything.
import { isDeepStrictEqual } from 'node:util';
import { type CancelSpec, ProphetError, type Time, type Use } from '@prophet/core';
import { invalid, show } from '@prophet/core/internal/input';
import { chancesOf, goneAt, madeAt } from '@prophet/forecast/internal/planning';
import { type Book, idOf } from './book';
import type { Answer, Clock, Entry, Event, Hold, Setup, Step } from './records';
import { Refusal } from './refusal';
import type { Times } from './times';

/** A body that has been checked, with its id under the key that `decide` has for its kind. */
export interface Body extends Step {
  readonly at?: Time;
  readonly uses?: readonly Use[];
  readonly cancels?: readonly CancelSpec[];
  readonly value?: number;
  readonly agent?: string;
  readonly segment?: string;
  readonly from?: Time;
  readonly to?: Time;
}

export type Kind = Exclude<Event['kind'], 'plan'>;

/** With no event, nothing has changed. */
export interface Outcome {
  readonly answer: Answer;
  readonly event?: Pick<Event, 'kind' | 'replay' | 'clock' | 'step' | 'answer'>;
  readonly entry?: Omit<Entry, 'position'>;
}

export class Desk {
  constructor(
    private readonly setup: Setup,
    private readonly times: Times,
    private readonly book: Book,
    private readonly clock: Clock,
  ) {}

  /** When something is taken to happen. In a log of days, a day's requests come at noon, and its cancellations last. */
  private momentOf(body: Body) {
    const { times, setup, book } = this;
    const ofForecast = body.agent !== undefined && body.uses === undefined;
    const given = ofForecast ? undefined : (times.readIf(body.at, 'at') ?? times.wall(this.clock));
    const wholeDay = setup.forecast?.wholeDay ?? 0;
    let asked = given;
    if (given !== undefined && wholeDay > 0 && (given + times.offsetAt(given)) % wholeDay === 0) {
      const row = { at: given, cancelledAt: given, offset: times.offsetAt(given), end: Infinity };
      asked = 'cancel' in body ? goneAt(row, wholeDay) : madeAt(row, wholeDay);
    }
    const clock = times.advance(this.clock, asked, book.end);
    const isDoubted = asked !== undefined && !(asked <= (clock.time ?? -Infinity));
    return {
      clock,
      ofForecast,
      isDoubted,
      isMoved: asked !== clock.time,
      logged: isDoubted ? clock.time : (given ?? clock.time),
    };
  }

  /** A plan from a log has numbers for times, and forecasts each request's cancelling. */
  private numericStep({ segment, ...body }: Body, holds: readonly Hold[] | undefined, at: number): Step {
    const { times } = this;
    if (body.agent !== undefined)
      throw invalid('agent', 'a plan from a log has no lasting agents. Give "uses" instead.');
    if ('capacity' in body)
      return { ...body, at, from: times.readIf(body.from, 'from'), to: times.readIf(body.to, 'to') };
    if (!holds) return { ...body, at };
    if (holds.length === 0 || holds.some(({ from, to }) => from === undefined || to === undefined))
      throw invalid('uses', 'expected at least one use, each with a "from" and a "to".');
    const start = Math.min(...holds.map(({ from }) => from as number));
    const cancels =
      body.cancels
        ?.map((cancel, i) => ({ ...cancel, at: times.read(cancel.at, `cancels[${i}].at`) }))
        .filter((cancel) => cancel.at > at) ?? chancesOf(this.book.plan.cancelling, { start, segment }, at).cancels;
    return { ...body, at, uses: holds, cancels: cancels.length > 0 ? cancels : undefined };
  }

  private laterStep(body: Body, time: number): Step {
    const cancels = body.cancels?.filter((cancel, i) => this.times.read(cancel.at, `cancels[${i}].at`) > time);
    return {
      ...body,
      at: this.setup.times === 'date' ? new Date(time).toISOString() : time,
      ...(cancels && { cancels }),
    };
  }

  /** Puts a body to the run, at the service's time. */
  private put(body: Body, act: (step: Step) => Answer, ends = Infinity) {
    const { clock, ofForecast, isDoubted, isMoved, logged } = this.momentOf(body);
    const holds = body.uses && this.times.holdsOf(body.uses);
    const { segment: _, ...plain } = body;
    let step: Step = plain;
    if (this.setup.forecast) step = this.numericStep(body, holds, Math.min(clock.time as number, ends));
    else if (!ofForecast && isMoved)
      step =
        clock.time === undefined
          ? { ...plain, at: undefined, ...(holds && { cancels: undefined }) }
          : this.laterStep(plain, clock.time);

    let answer: Answer;
    try {
      answer = act(step);
    } catch (error) {
      // The run may be further on, by its agents' turns, or may find the service's time too late for this booking.
      if (!(error instanceof ProphetError && step.at !== undefined && (isMoved || error.code === 'out-of-order')))
        throw error;
      if (error.code !== 'out-of-order' && !error.message.startsWith('at:')) throw error;
      step = { ...step, at: undefined, ...(holds && { cancels: undefined }) };
      answer = act(step);
    }
    const notice = `"at" is far ahead of the service's time, so this was taken as made now.`;
    return { step, clock, holds, logged, answer: isDoubted ? { ...answer, notice } : answer };
  }

  quote({ value: _, ...body }: Body): Answer {
    const { id, ...quote } = this.put(body, (step) => this.book.quote(step)).answer;
    return { id, accepted: false, ...quote };
  }

  private enter(kind: 'decide' | 'record', body: Body, known: Entry | undefined): Outcome {
    const id = idOf(body);
    if (known) {
      if (known.first && isDeepStrictEqual(known.first.body, body)) return { answer: known.first.answer };
      throw new Refusal(409, `The id ${show(id)} has been used for another request. Give this one its own.`);
    }
    const { step, clock, holds = [], logged, answer } = this.put(body, (step) => this.book.take(step));
    const booked = kind === 'record' || answer.accepted === true;
    const { agent, segment, value = (answer.value as number | undefined) ?? 0 } = body;
    const offset = this.times.offsetAt(holds[0]?.from ?? 0);
    return {
      answer,
      event: { kind, replay: booked || agent !== undefined, clock, step, answer },
      entry: {
        id: id as string,
        status: booked ? 'booked' : 'refused',
        at: logged,
        offset,
        holds,
        value,
        agent,
        segment,
        first: { body, answer },
      },
    };
  }

  private change(body: Body, known: Entry): Outcome {
    if (known.changed && isDeepStrictEqual(known.changed.body, body)) return { answer: known.changed.answer };
    if (known.status === 'cancelled' || !this.book.holds(known.id))
      throw new Refusal(409, `${show(known.id)} has ended or been cancelled. Make a new request.`);
    const {
      step,
      clock,
      holds = [],
      answer,
    } = this.put({ segment: known.segment, ...body }, (step) => this.book.take(step));
    const moved = answer.accepted === true;
    const entry = moved ? { ...known, holds, value: body.value ?? known.value, changed: { body, answer } } : undefined;
    return { answer, event: { kind: 'change', replay: moved, clock, step, answer }, entry };
  }

  private cancel(body: Body, known: Entry): Outcome {
    if (known.status === 'cancelled') return { answer: { id: known.id, cancelled: true } };
    const ends = known.holds.reduce((last, { to = Infinity }) => Math.max(last, to), -Infinity);
    const { step, clock, logged, answer } = this.put(body, (step) => this.book.take(step), ends);
    return {
      answer,
      event: { kind: 'cancel', replay: true, clock, step, answer },
      entry: { ...known, status: 'cancelled', cancelledAt: logged },
    };
  }

  /** `known` is what is stored under the body's id. When this throws a refusal, nothing has changed. */
  handle(kind: Kind, body: Body, known: Entry | undefined): Outcome {
    if (kind === 'decide' || kind === 'record') return this.enter(kind, body, known);
    if (kind === 'capacity') {
      const { step, clock, answer } = this.put(body, (step) => this.book.take(step));
      return { answer, event: { kind, replay: true, clock, step, answer } };
    }
    if (!known || known.status === 'refused') throw new Refusal(404, `No booking has the id ${show(idOf(body))}.`);
    return kind === 'change' ? this.change(body, known) : this.cancel(body, known);
  }
}
