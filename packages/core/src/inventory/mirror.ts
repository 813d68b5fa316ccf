import { type Hold, usesOf } from '../problem/bookings';
import { type Placement, resourcesInMatroid } from '../problem/divided';
import type { Model } from '../problem/model';
import { type Booking, holdsOf, idOf, type WalkIn } from './booking';
import { type Inventory, openingInventory } from './inventory';

/** What a run holds, as the divided problem sees it. It is only read for prices, and decides nothing. */
export class Mirror {
  private constructor(
    private readonly divided: Model,
    /** By resource of the problem as it is written, whether the matroid has taken it over. */
    private readonly moved: readonly boolean[],
    readonly inventory: Inventory,
    /** What stands for each booking that the divided problem cannot hold as it is, by its element or itself. */
    private readonly twins: Map<number | Booking, WalkIn>,
  ) {}

  static start(written: Model, divided: Model, placement: Placement): Mirror {
    const names = resourcesInMatroid(placement);
    const moved = written.resources.map((name) => names.has(name));
    return new Mirror(divided, moved, openingInventory(divided), new Map());
  }

  isMoved({ resource }: Hold): boolean {
    return this.moved[resource];
  }

  /** Some uses, less those that the matroid has taken over, and with those that stand for the agent's sets. */
  holdsFor(holds: readonly Hold[], element: number | undefined): Hold[] {
    const own = element === undefined ? [] : usesOf(this.divided.supply, element);
    return [
      ...holds.filter(({ resource }) => this.moved[resource] === false),
      ...own.filter(({ resource }) => resource >= this.moved.length),
    ];
  }

  /**
   * Adds a booking, and returns what was added. A run can sell more than the divided problem allows, for instance after
   * a rise in a capacity that the matroid has taken over. Such a booking takes no place in that matroid.
   */
  add(booking: Booking): Booking {
    const { inventory, divided } = this;
    const { element } = booking;
    if (booking.kind === 'forecast' && !inventory.obstacle(booking.element)) {
      inventory.add(booking);
      return booking;
    }
    const twin: WalkIn = {
      kind: 'walk-in',
      id: idOf(divided, booking),
      holds: this.holdsFor(holdsOf(divided, booking), element),
      cancels: [],
      element: element === undefined || inventory.placeTaken(element) ? undefined : element,
      passed: 0,
      slot: 0,
    };
    this.twins.set(keyOf(booking), twin);
    inventory.add(twin);
    return twin;
  }

  /** Removes a booking, and returns what was removed. */
  release(booking: Booking): Booking {
    const twin = this.twins.get(keyOf(booking));
    this.twins.delete(keyOf(booking));
    return this.inventory.release(twin ?? booking);
  }

  fork(): Mirror {
    return new Mirror(this.divided, this.moved, this.inventory.fork(), new Map(this.twins));
  }
}

const keyOf = (booking: Booking) => (booking.kind === 'forecast' ? booking.element : booking);
