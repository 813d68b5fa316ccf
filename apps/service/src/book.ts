// A run of the plan in force. It can be made again from the events since that plan, without the database.
import { type Certificate, type LiveRun, loadPolicy, startRun } from '@prophet/core';
import { parseJson } from '@prophet/core/internal/input';
import { horizonOf } from '@prophet/core/internal/market';
import { loadAuctionPolicy, startAuction } from '@prophet/xos';
import type { Answer, Event, Plan, Step } from './records';

type AnyRun = Pick<LiveRun, 'journal'> & Partial<Pick<LiveRun, 'unitsLeft'>> & { quote(request: never): object };

/** A policy of either kind. */
export function openPolicy(text: string) {
  const file = Object(parseJson(text)) as { problem?: { kind?: string }; checksum: string };
  if (file.problem?.kind === 'auction') {
    const policy = loadAuctionPolicy(file);
    return { checksum: file.checksum, policy, start: (): AnyRun => startAuction(policy) };
  }
  const policy = loadPolicy(file);
  return { checksum: file.checksum, policy, start: (): AnyRun => startRun(policy) };
}

export const idOf = (step: Step) =>
  (step.id ?? step.record ?? step.change ?? step.cancel ?? step.agent) as string | undefined;

export class Book {
  readonly plan: Omit<Plan, 'policy'>;
  readonly policyName: string;
  readonly certificate: Certificate;
  /** The start of the first use that the plan foresees, and the end of the last. */
  readonly start: number;
  readonly end: number;
  private readonly open: ReturnType<typeof openPolicy>;
  private readonly events: Event[] = [];
  private run: AnyRun;
  /** The ids that the run has had. A plan leaves out the bookings that ended before it. */
  private ids: Set<string>;

  constructor({ policy, ...plan }: Plan) {
    this.plan = plan;
    this.open = openPolicy(policy);
    const { name, pricing } = this.open.policy;
    const { from, to } = horizonOf(pricing.problem.model);
    this.start = Number.isFinite(from) ? from : 0;
    [this.policyName, this.certificate, this.end] = [name, pricing.certificate, to > -Infinity ? to : Infinity];
    [this.run, this.ids] = this.fresh();
  }

  private fresh(): [AnyRun, Set<string>] {
    return [this.open.start(), new Set(this.open.policy.pricing.problem.model.held.map(({ id }) => id))];
  }

  holds(id: string): boolean {
    return this.ids.has(id);
  }

  quote(step: Step): Answer {
    return this.run.quote(step as never) as Answer;
  }

  unitsLeft(use: Parameters<LiveRun['unitsLeft']>[0]): number {
    return this.run.unitsLeft?.(use) ?? 0;
  }

  /** Changes the run, by a new answer or a recorded one. Until its event is noted, `undo` takes it back. */
  take(step: Step, recorded?: Answer): Answer {
    const id = idOf(step) as string;
    if ('cancel' in step && !this.holds(id)) return { id, cancelled: true };
    if ('change' in step && recorded && !this.holds(id))
      return recorded.accepted ? this.take({ record: id, at: step.at, uses: step.uses }) : recorded;
    const answer = this.run.journal.takeOnce(step, recorded) as Answer;
    if (answer.accepted || answer.recorded) this.ids.add(id);
    return answer;
  }

  /** Notes an event that has been taken, and is now in the database. */
  note(event: Event): void {
    if (event.replay) this.events.push(event);
  }

  replay(event: Event): void {
    if (event.step) this.take(event.step, event.answer);
    this.note(event);
  }

  undo(): void {
    [this.run, this.ids] = this.fresh();
    for (const event of this.events.splice(0)) this.replay(event);
  }

  /** A book of another plan, with the events that it was not made from. */
  under(plan: Plan): Book {
    const book = new Book(plan);
    for (const event of this.events) if (event.seq > plan.basis) book.replay(event);
    return book;
  }
}
