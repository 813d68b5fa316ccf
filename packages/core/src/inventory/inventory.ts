import type { Constraints } from '@prophet/lp/internal/model';
import { cached } from '@prophet/lp/internal/work';
import { d1, type IndependentSet, independentSet } from '@prophet/matroid';
import type { Hold } from '../problem/bookings';
import type { Market } from '../problem/market';
import { constraintsOf } from '../problem/market';
import type { Booking } from './booking';
import { heldBookings, isSameBooking, type OtherBooking, type Request } from './booking';
import { Pool } from './pool';

/** Why an element cannot be accepted: a resource is full, it conflicts with an accepted one, or the matroid forbids it. */
export type Obstacle = 'sold-out' | 'conflict' | 'matroid';

export const isFree = cached((constraints: Constraints) => d1(constraints.matroid) === 0);

/** What has been accepted, and what is left. This is the one place where feasibility is decided, for every policy. */
export class Inventory {
  constructor(
    readonly constraints: Constraints,
    readonly accepted: number[] = [],
    readonly pools = Array.from(constraints.supply.capacity, (units) => new Pool(units)),
    /** For each element, how many accepted ones are in a listed conflict with it. */
    readonly blocked = constraints.listed && new Int32Array(constraints.size),
    readonly independent: IndependentSet | undefined = isFree(constraints)
      ? undefined
      : independentSet(constraints.matroid),
    /** The bookings that are not the forecast's elements. */
    readonly others: OtherBooking[] = [],
    /** The units that changes of capacity have closed during the run, which are negative where they opened some. */
    readonly closed: Hold[] = [],
    /** The elements whose place a walk-in has taken. A place is taken once. */
    private standIns?: Set<number>,
  ) {}

  obstacle(element: number): Obstacle | undefined {
    const { useStart, useResource, useFrom, useTo, useUnits } = this.constraints.supply;
    for (let use = useStart[element]; use < useStart[element + 1]; use++) {
      if (!this.pools[useResource[use]].hasRoom(useFrom[use], useTo[use], useUnits ? useUnits[use] : 1))
        return 'sold-out';
    }
    return this.barred(element);
  }

  obstacleTo(request: Request): Obstacle | undefined {
    if (request.kind === 'forecast') return this.obstacle(request.element);
    const { holds, element } = request;
    if (!holds.every(({ resource, from, to, units }) => this.pools[resource].hasRoom(from, to, units)))
      return 'sold-out';
    return element === undefined ? undefined : this.placeTaken(element);
  }

  /** What keeps a walk-in from an element's place in the matroid and the conflicts. */
  placeTaken(element: number): Obstacle | undefined {
    return this.barred(element) ?? (this.accepted.includes(element) ? 'conflict' : undefined);
  }

  private barred(element: number): Obstacle | undefined {
    if (this.blocked?.[element]) return 'conflict';
    if (this.independent && !this.independent.canAdd(element)) return 'matroid';
    return this.standIns?.has(element) ? 'conflict' : undefined;
  }

  private count(element: number, change: 1 | -1): void {
    const { supply } = this.constraints;
    for (let use = supply.useStart[element]; use < supply.useStart[element + 1]; use++) {
      this.pools[supply.useResource[use]].add(
        supply.useFrom[use],
        supply.useTo[use],
        change * (supply.useUnits ? supply.useUnits[use] : 1),
      );
    }
    this.bar(element, change);
  }

  private bar(element: number, change: 1 | -1): void {
    const { listed } = this.constraints;
    if (listed && this.blocked) for (const other of listed.neighbours(element)) this.blocked[other] += change;
    if (change > 0) this.independent?.add(element);
    else this.independent?.delete(element);
  }

  /** Accepts an element that has no obstacle. */
  take(element: number): void {
    this.accepted.push(element);
    this.count(element, 1);
  }

  private countHolds(holds: readonly Hold[], change: 1 | -1): void {
    for (const { resource, from, to, units } of holds) this.pools[resource].add(from, to, change * units);
  }

  /** Adds a booking, even past the capacity. The matroid and the conflicts must leave it a place. */
  add(booking: Booking): void {
    if (booking.kind === 'forecast') {
      this.take(booking.element);
      return;
    }
    this.others.push(booking);
    this.countHolds(booking.holds, 1);
    if (booking.element === undefined) return;
    this.bar(booking.element, 1);
    this.standIns = (this.standIns ?? new Set<number>()).add(booking.element);
  }

  has(booking: Booking): boolean {
    if (booking.kind === 'forecast') return this.accepted.includes(booking.element);
    return this.others.some((other) => isSameBooking(other, booking));
  }

  /** Frees all that a booking holds, and returns it as it was added. */
  release(booking: Booking): Booking {
    if (booking.kind === 'forecast') {
      this.putBack(booking.element);
      return booking;
    }
    const { others } = this;
    let position = others.lastIndexOf(booking);
    if (position < 0) position = others.findIndex((other) => isSameBooking(other, booking));
    const [own] = others.splice(position, 1);
    this.countHolds(own.holds, -1);
    if (own.element !== undefined) {
      this.bar(own.element, -1);
      this.standIns?.delete(own.element);
    }
    return own;
  }

  /** Changes the capacity by closing some units. They then count as in use. */
  close(holds: readonly Hold[]): void {
    for (const hold of holds) this.closed.push(hold);
    this.countHolds(holds, 1);
  }

  /** A copy in which a request has been accepted too. */
  with(request: Request): Inventory {
    const inventory = this.fork();
    inventory.add(request);
    return inventory;
  }

  /** Takes the elements in turn, and stops at the first obstacle. What it took until then stays taken. */
  takeAll(elements: readonly number[]): Obstacle | undefined {
    for (const element of elements) {
      const obstacle = this.obstacle(element);
      if (obstacle) return obstacle;
      this.take(element);
    }
    return undefined;
  }

  /** What stands in the way of accepting these elements together. It changes nothing. */
  obstacleToAll(elements: readonly number[]): Obstacle | undefined {
    const before = this.accepted.length;
    const obstacle = this.takeAll(elements);
    while (this.accepted.length > before) this.putBack();
    return obstacle;
  }

  /** Undoes a `take`, by default the latest. */
  putBack(element = this.accepted[this.accepted.length - 1]): void {
    this.accepted.splice(this.accepted.lastIndexOf(element), 1);
    this.count(element, -1);
  }

  /** About how many numbers a fork copies. */
  get footprint(): number {
    const arrays = this.blocked || this.independent ? this.constraints.size : 0;
    return this.pools.reduce((sum, { timeline }) => sum + 20 + 2 * timeline.steps, this.accepted.length + arrays);
  }

  fork(): Inventory {
    const pools = this.pools.map((pool) => pool.fork());
    return new Inventory(
      this.constraints,
      this.accepted.slice(),
      pools,
      this.blocked?.slice(),
      this.independent?.clone(),
      this.others.slice(),
      this.closed.slice(),
      this.standIns && new Set(this.standIns),
    );
  }
}

const withCalendarsAndHeld = cached((market: Market) => {
  const inventory = new Inventory(constraintsOf(market));
  const { stretches, capacity } = market.supply;
  stretches?.resource.forEach((resource, s) => {
    const closed = capacity[resource] - stretches.capacity[s];
    if (closed > 0) inventory.pools[resource].add(stretches.from[s], stretches.to[s], closed);
  });
  for (const booking of heldBookings(market)) inventory.add(booking);
  return inventory;
});

/** The inventory at the start of a run. Units that a calendar closes count as in use. */
export const openingInventory = (market: Market): Inventory =>
  market.supply.stretches || market.held.length > 0
    ? withCalendarsAndHeld(market).fork()
    : new Inventory(constraintsOf(market));
