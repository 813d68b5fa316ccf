// Reads the part of a file that selection problems and auctions share.

import type { Graph } from '@prophet/graph';
import { listEdges, MAX_CONFLICTS, type Supply } from '@prophet/lp/internal/model';
import type { Matroid } from '@prophet/matroid';
import { checkOptions } from '../base/arguments';
import { check, checkLimit, invalid, placeOf, show } from '../base/faults';
import { NameList, NumberList } from '../base/lists';
import type { ListLimits } from '../base/long-lists';
import { asJson } from '../base/text';
import type { Time } from '../base/time';
import { Clock } from '../base/time';
import type { Held, Hold } from './bookings';
import { readCancels, readUses } from './bookings';
import { peakOf, poolCalendars, readCalendar, stretchesOf } from './capacity';
import type { Use } from './file';
import { matchLabels } from './labels';
import type { Market } from './market';
import { matroidOf, namesOf } from './market';
import { type MarketHead, market as marketSchema } from './schema';
import { poolNames, readUpgrades, type Upgrades } from './upgrades';

export const MAX_ELEMENTS = 2_000_000;
export const PROBLEM_LISTS: ListLimits = {
  agents: { most: MAX_ELEMENTS, cure: 'Price a shorter horizon.' },
  held: { most: MAX_ELEMENTS, cure: 'Price a shorter horizon.' },
  conflicts: { most: MAX_CONFLICTS, cure: 'Give overlaps in time as uses of a resource.' },
};

/**
 * Constraints that a file cannot describe. Elements are numbered in the order that the problem lists them, unless
 * their labels are the problem's ids: then they are matched by label. Labels of which only some are ids are refused,
 * unless those stand in the ids' own positions.
 */
export interface ParseOptions {
  /** A matroid, in place of the file's. */
  matroid?: Matroid;
  /** Conflicts, in addition to the file's. */
  graph?: Graph;
}

/** Checks all of a file but its agents. The version comes first, since a later one may have other keys. */
export function readHead(source: unknown): MarketHead {
  const file = asJson(source, PROBLEM_LISTS);
  if ((file as { format?: unknown } | null)?.format === 'prophet-policy')
    throw invalid('', 'This is a policy file, not a problem. It is for decide, or for loadPolicy.');
  const version = (file as { version?: unknown } | null)?.version;
  if (version !== undefined) check(marketSchema.shape.version, version, () => 'version');
  for (const [key, { most, cure }] of Object.entries(PROBLEM_LISTS))
    if (Array.isArray(Object(file)[key])) checkLimit(key, Object(file)[key].length, most, cure);
  return check(marketSchema, file);
}

/** The elements' own part of a market. */
export interface Elements {
  readonly ids: readonly string[];
  readonly supply: Pick<Supply, 'slotOf' | 'useStart' | 'useResource' | 'useFrom' | 'useTo' | 'useUnits'>;
}

/** Collects a {@link Market}, an element at a time. */
export class MarketReader {
  readonly clock = new Clock();
  private readonly ids: NameList;
  private readonly upgrades: Upgrades;
  private readonly lists: Record<keyof Elements['supply'], NumberList>;
  private latest = -Infinity;

  constructor(
    private readonly head: MarketHead,
    private readonly noun: Market['noun'],
  ) {
    this.upgrades = readUpgrades(
      [...(head.resources?.keys() ?? [])],
      (name) => Object(head.resources?.get(name)).upgradesTo,
      (name) => `resources[${show(name)}].upgradesTo`,
    );
    this.ids = new NameList(head.agents.length);
    const list = () => new NumberList(head.agents.length);
    this.lists = {
      slotOf: list(),
      useStart: list(),
      useResource: list(),
      useFrom: list(),
      useTo: list(),
      useUnits: list(),
    };
    this.lists.useStart.push(0);
  }

  /** The time at which an agent asks, or NaN when it is not given. */
  arrival(at: Time | undefined, place: () => string): number {
    if (at === undefined) return Number.NaN;
    const time = this.clock.read(at, () => `${place()}.at`);
    if (time < this.latest) {
      throw invalid(
        place(),
        `"at" is ${show(at)}, which is before an earlier agent's. List the agents in order of arrival.`,
      );
    }
    this.latest = time;
    return time;
  }

  add(id: string, slot: number, uses: readonly Use[] | undefined, place: () => string): Hold[] {
    const { ids, lists, noun } = this;
    const isNew = ids.add(id);
    if (!isNew) throw invalid(place(), `an earlier ${noun} has the same id. Give each its own.`);
    if (ids.names.length > MAX_ELEMENTS)
      checkLimit(`or more ${noun}s`, ids.names.length, MAX_ELEMENTS, 'Price a shorter horizon.');
    lists.slotOf.push(slot);
    const holds = uses ? readUses(uses, this.upgrades, this.clock, place) : [];
    for (const { resource, from, to, units } of holds) {
      lists.useUnits.push(units);
      lists.useResource.push(resource);
      lists.useFrom.push(from);
      lists.useTo.push(to);
    }
    lists.useStart.push(lists.useResource.length);
    return holds;
  }

  private elements(): Elements {
    const { slotOf, useStart, useResource, useFrom, useTo, useUnits } = this.lists;
    const supply = {
      slotOf: slotOf.integers(),
      useStart: useStart.integers(),
      useResource: useResource.integers(),
      useFrom: useFrom.floats(),
      useTo: useTo.floats(),
      useUnits: useUnits.floats().some((units) => units > 1) ? useUnits.integers() : undefined,
    };
    return { ids: this.ids.names, supply };
  }

  private held(): Held[] {
    const seen = new Set<string>();
    return (this.head.held ?? []).map((booking, i) => {
      const place = () => placeOf('held', i, booking);
      if (seen.has(booking.id) || this.ids.has(booking.id))
        throw invalid(place(), `another booking or an ${this.noun} has the same id. Give each its own.`);
      seen.add(booking.id);
      const holds = readUses(booking.uses, this.upgrades, this.clock, place);
      return {
        id: booking.id,
        holds,
        cancels: readCancels(booking.cancels ?? [], -Infinity, holds, this.clock, place),
      };
    });
  }

  private conflicts(ids: readonly string[], edges: readonly number[]): Int32Array {
    const names = namesOf({ ids, noun: this.noun });
    const listed = (this.head.conflicts ?? []).flatMap((pair, i) => {
      const place = () => `conflicts[${i}]`;
      if (pair[0] === pair[1])
        throw invalid(place(), `${show(pair[0])} cannot conflict with itself. Name two different ids.`);
      return pair.map((id) => names.find(id, place));
    });
    return Int32Array.from(listed.concat(edges));
  }

  /** The market of the elements that were added, or of some that were checked before and stored. */
  finish(options: ParseOptions, elements = this.elements()): Market {
    checkOptions(options, ['matroid', 'graph']);
    const { matroid, graph } = options;
    const { head, noun, upgrades } = this;
    const { ids } = elements;
    const ownEdges = graph ? listEdges(graph) : [];
    for (const [what, part] of Object.entries({ matroid, graph })) {
      if (part && part.size !== ids.length) {
        throw invalid(
          '',
          `The ${what} has ${part.size} elements, but the problem has ${ids.length} ${noun}s. Give it one for each.`,
        );
      }
    }
    if (matroid && head.matroid && head.matroid.type !== 'free') {
      throw invalid('matroid', 'a matroid is given here and as an option too. Keep one of them.');
    }
    const own = matchLabels({ ids, noun }, options, ownEdges);
    const ownCalendars = Array.from(head.resources ?? [], ([name, spec]) =>
      readCalendar(spec, this.clock, () => `resources[${show(name)}]`),
    );
    const calendars = poolCalendars(upgrades, ownCalendars);
    const held = this.held();
    const supply = {
      ...elements.supply,
      capacity: Int32Array.from(calendars, peakOf),
      stretches: stretchesOf(calendars, held),
      conflicts: this.conflicts(ids, own.edges),
    };
    const data: Market['matroid'] = own.matroid
      ? { type: 'custom', matroid: own.matroid }
      : (head.matroid ?? { type: 'free' });
    const market = {
      noun,
      ids,
      resources: poolNames(upgrades),
      written: { ...upgrades, calendars: ownCalendars },
      timeKind: this.clock.kind,
      offset: this.clock.offset,
      supply,
      calendars,
      held,
      matroid: data,
    };
    matroidOf(market); // Building the matroid checks it.
    return market;
  }
}
