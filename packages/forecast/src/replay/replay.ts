// Offers a window's requests to policies in the order that they were made, and tells them of each cancellation.
import type { HeldSpec, LiveRun, Policy, PolicyName, PolicyOptions, Pricing } from '@prophet/core';
import { parseProblem, price, startRun } from '@prophet/core';
import { bisect, checkMade } from '@prophet/core/internal/input';
import { cached, Pacer } from '@prophet/lp/internal/work';
import type { CancelModel } from '../demand/cancelling';
import { chancesOf } from '../demand/cancelling';
import type { Frame } from '../demand/frame';
import { goneAt, knownWhen, madeAt, uncancelled } from '../demand/knowledge';
import { type Outlook, outlookOf } from '../demand/outlook';
import { isOnBooks } from '../demand/present';
import { heldOf, planPolicy, pricePlan, usesOf } from '../demand/problem';
import { splitStrays } from '../demand/strays';
import { specsOf } from '../demand/upgrades';
import { reachOf } from '../demand/window';
import type { LoggedRequest } from '../requests';
import { pricesUnderFloors, type Refresh } from './floors';

export type Entry = PolicyName | ((pricing: Pricing) => Policy | Promise<Policy>);

/** A log, split at the window. */
export interface World {
  readonly frame: Frame;
  /** The requests that start before the window. */
  readonly history: readonly LoggedRequest[];
  /** Those that start in it, in the order that they were made. */
  readonly requests: readonly LoggedRequest[];
  /** The time between plans, or undefined for one plan from the whole history. */
  readonly replan?: number;
  /** Only every so many of those plans are made. By default all. */
  readonly stride?: number;
  /** Present when policies act through nightly floors. */
  readonly refresh?: Refresh;
}

export interface Replayed {
  readonly taken: Uint8Array;
  /** The policy that was in force when the window opened. */
  readonly policy: Policy;
}

interface Seller {
  readonly entry: Entry;
  readonly taken: Uint8Array;
  policy?: Policy;
  run?: LiveRun;
  cancelling?: CancelModel;
  /** Under floors, what each request must pay until they are next set. */
  asks?: Map<number, number>;
}

interface Timed {
  readonly made: number;
  readonly gone: number;
}

/** A log has only days for as long as no request so far has had a time of day. */
function timesOf({ frame, history, requests }: World): Timed[] {
  const { day } = frame.window;
  const firstTimed = [...history, ...requests].reduce(
    (first, { at, offset }) => ((at + offset) % day === 0 ? first : Math.min(first, at)),
    Infinity,
  );
  let latest = -Infinity;
  return requests.map((request) => {
    const wholeDay = request.at < firstTimed ? day : 0;
    latest = Math.max(latest, madeAt(request, wholeDay));
    return { made: latest, gone: Math.max(goneAt(request, wholeDay), latest) };
  });
}

/**
 * Before the window opens few of its requests are made, and each plan covers all of it. So one is made only once the
 * history and those requests have grown by these factors. On the resort hotel more plans gained a tenth of a point.
 */
const GROWTH = { history: 1.25, requests: 2 };

/** The time of the plan that is in force for each request. */
export function planTimes({ frame, history, requests, replan, stride = 1 }: World): (number | undefined)[] {
  if (replan === undefined) return requests.map(() => undefined);
  const { from } = frame.window;
  let due = -Infinity;
  let latest = { now: -Infinity, begun: -1, offered: 0 };
  return requests.map(({ at }, offered) => {
    const now = from + Math.floor((at - from) / (stride * replan)) * stride * replan;
    if (now === due) return latest.now;
    due = now;
    const begun = now < from ? history.filter((request) => Math.max(request.at, request.start) < now).length : Infinity;
    const hasGrown =
      begun >= GROWTH.history ** stride * latest.begun && begun > 0 && offered >= GROWTH.requests * latest.offered;
    if (now >= from || hasGrown || latest.begun < 0) latest = { now, begun, offered };
    return latest.now;
  });
}

const idOf = (position: number) => `#${position}`;

/** The window's blocks, which every seller knows of from the first. */
export const blocksOf = ({ blocks, window }: Frame): HeldSpec[] =>
  blocks
    .filter(({ start, end }) => end > window.from && start < window.to)
    .map((block, i) => ({ id: `block ${i}`, uses: usesOf(block) }));

const refusalOf = cached((request: LoggedRequest): LoggedRequest => ({ ...uncancelled(request), refused: true }));

/**
 * What a seller knows at `now`, having had the first `count` requests. It never learns whether one that it refused
 * would have cancelled.
 */
function situation({ history, requests }: World, taken: Uint8Array, count: number, now: number) {
  const own = requests.slice(0, count).map((request, i) => (taken[i] ? request : refusalOf(request)));
  const hasHappened = (time: number) => time < now;
  const held = own.flatMap((request, i) =>
    taken[i] && knownWhen([request], hasHappened).some((then) => isOnBooks(then, now))
      ? { ...request, id: idOf(i) }
      : [],
  );
  return { known: knownWhen(history.concat(own), hasHappened), held };
}

class Replaying {
  private readonly sellers: Seller[];
  private readonly times: Timed[];

  constructor(
    private readonly world: World,
    entries: readonly Entry[],
    private readonly options: PolicyOptions,
    private readonly onOutlook?: (outlook: Outlook, now: number) => void,
  ) {
    this.sellers = entries.map((entry) => ({ entry, taken: new Uint8Array(world.requests.length) }));
    this.times = timesOf(world);
  }

  private async start(seller: Seller, pricing: Pricing, now: number, outlook?: Outlook): Promise<void> {
    const { entry } = seller;
    const { signal, onNotice } = this.options;
    const policy = await (typeof entry === 'function'
      ? entry(pricing)
      : planPolicy(pricing, entry, outlook, { signal, onNotice }));
    checkMade(policy, 'policy');
    seller.run = startRun(policy);
    if (!seller.policy || now <= this.world.frame.window.from) seller.policy = policy;
  }

  /** Gives each seller a plan, after the first `count` requests. Those who have taken the same ones share it. */
  private async plan(sellers: readonly Seller[], count: number, now: number | undefined): Promise<void> {
    const { world } = this;
    const [first, ...rest] = sellers;
    if (!first) return;
    const isAlike = ({ taken }: Seller) => taken.every((accepted, i) => accepted === first.taken[i]);
    const { known, held } =
      now === undefined ? { known: world.history, held: [] } : situation(world, first.taken, count, now);
    const { window } = world.frame;
    const { usual } = splitStrays(known, window.day);
    // It needs only as much of the window as the bookings up to the next plan can reach.
    const until = Math.max(now ?? Infinity, window.from) + (world.stride ?? 1) * (world.replan ?? 0);
    const to = Math.min(window.to, until + reachOf(usual, window.day));
    const outlook = outlookOf({ ...world.frame, window: { ...window, to } }, usual, now);
    if (first === this.sellers.find(needsPlan)) this.onOutlook?.(outlook, now ?? window.from);
    const standing = [...blocksOf(world.frame), ...heldOf(held, outlook)];
    const pricing = await pricePlan(specsOf(world.frame), outlook, standing, { signal: this.options.signal });
    for (const seller of sellers.filter(isAlike)) {
      await this.start(seller, pricing, now ?? -Infinity, outlook);
      seller.cancelling = outlook.demand.cancelling;
    }
    await this.plan(
      rest.filter((seller) => !isAlike(seller)),
      count,
      now,
    );
  }

  /** Sets the floors for the requests from `first` on that come before they are next set, and returns the end of those. */
  private setFloors(refresh: Refresh, first: number, at: number): number {
    const { requests } = this.world;
    const setAt = this.floorTime(refresh, first);
    const end = bisect(first, requests.length, (i) => this.floorTime(refresh, i) === setAt);
    for (const seller of this.sellers.filter(needsPlan)) {
      const prices = pricesUnderFloors(
        refresh,
        seller.run as LiveRun,
        seller.cancelling,
        requests.slice(first, end),
        at,
      );
      seller.asks = new Map(prices.map((ask, i) => [first + i, ask]));
    }
    return end;
  }

  /** When the floors that a request meets were due. */
  private floorTime({ every }: Refresh, position: number): number {
    const { from } = this.world.frame.window;
    return from + Math.floor((this.times[position].made - from) / every) * every;
  }

  private offer(position: number): void {
    const request = this.world.requests[position];
    const { made } = this.times[position];
    const uses = usesOf(request);
    const { value } = request;
    for (const { run, taken, cancelling, asks } of this.sellers) {
      const { cancels } = chancesOf(cancelling, request, made);
      const booking = { id: idOf(position), at: made, uses, value, ...(cancels.length > 0 && { cancels }) };
      const ask = asks?.get(position);
      if (ask === undefined) {
        taken[position] = run?.decide(booking).accepted ? 1 : 0;
      } else if (
        run &&
        value > 0 &&
        value >= ask &&
        uses.every(({ units = 1, ...use }) => run.unitsLeft(use) >= units)
      ) {
        run.record(booking);
        taken[position] = 1;
      }
    }
  }

  async play(stage: string): Promise<Replayed[]> {
    const { world, sellers, times } = this;
    const { requests, frame } = world;
    const plans = planTimes(world);
    const pacer = new Pacer(this.options);
    const nothing = await price(
      parseProblem({ version: 1, resources: specsOf(frame), held: blocksOf(frame), agents: [] }),
      { rough: true },
    );
    for (const seller of sellers.filter((each) => !needsPlan(each))) await this.start(seller, nothing, -Infinity);
    const leaving = [...requests.keys()]
      .filter((i) => requests[i].cancelled)
      .sort((a, b) => times[a].gone - times[b].gone || a - b);
    let planned: number | undefined;
    let next = 0;
    /** Tells the sellers of the cancellations up to a time, among the first `count` requests. */
    function cancelUntil(time: number, count: number, now: number | undefined): void {
      for (; leaving[next] < count && times[leaving[next]].gone <= time; next++) {
        const position = leaving[next];
        const { cancelledAt = Infinity, end } = requests[position];
        // A plan does not hold what had ended, or been cancelled, before it was made.
        const isHeld = (seller: Seller) =>
          !needsPlan(seller) || now === undefined || requests[position].at >= now || (cancelledAt >= now && end > now);
        for (const seller of sellers)
          if (seller.taken[position] && isHeld(seller))
            seller.run?.cancel(idOf(position), Math.min(times[position].gone, end));
      }
    }
    for (let i = 0, floored = 0; i < requests.length; i++) {
      const now = plans[i];
      if (i === 0 || now !== planned) await this.plan(sellers.filter(needsPlan), i, now);
      planned = now;
      if (world.refresh && i === floored) {
        const at = Math.max(this.floorTime(world.refresh, i), now ?? -Infinity);
        cancelUntil(at, i, now);
        floored = this.setFloors(world.refresh, i, at);
      }
      cancelUntil(times[i].made, i, now);
      this.offer(i);
      if (pacer.due) await pacer.pause(stage, i / requests.length);
    }
    return sellers.map(({ taken, policy }) => ({ taken, policy: policy as Policy }));
  }
}

const needsPlan = ({ entry }: Seller) => entry !== 'first-come';

/** Replays the window under each policy. `onOutlook` sees each forecast of the first one that makes any. */
export const replay = (
  world: World,
  entries: readonly Entry[],
  stage: string,
  options: PolicyOptions,
  onOutlook?: (outlook: Outlook, now: number) => void,
) => new Replaying(world, entries, options, onOutlook).play(stage);
