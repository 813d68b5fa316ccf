// Reads the part of a file that selection problems and auctions share.

import type { Graph } from '@prophet/graph';
import { listEdges, MAX_CONFLICTS } from '@prophet/lp/internal/model';
import type { Matroid } from '@prophet/matroid';
import { checkOptions } from '../base/arguments';
import { check, checkLimit, invalid, placeOf, show } from '../base/faults';
import type { ListLimits } from '../base/long-lists';
import { indexOf } from '../base/positions';
import { asJson } from '../base/text';
import type { Time } from '../base/time';
import { Clock } from '../base/time';
import type { Held, Hold } from './bookings';
import { readCancels, readUses } from './bookings';
import { peakOf, readCalendar, stretchesOf } from './capacity';
import type { Use } from './file';
import type { Market } from './market';
import { matroidOf, namesOf } from './market';
import { type MarketHead, market as marketSchema } from './schema';

export const MAX_ELEMENTS = 2_000_000;
export const PROBLEM_LISTS: ListLimits = {
  agents: { most: MAX_ELEMENTS, cure: 'Price a shorter horizon.' },
  held: { most: MAX_ELEMENTS, cure: 'Price a shorter horizon.' },
  conflicts: { most: MAX_CONFLICTS, cure: 'Give overlaps in time as uses of a resource.' },
};

/** Constraints that a file cannot describe. Elements are numbered in the order that the problem lists them. */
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

/** Collects a {@link Market}, an element at a time. */
export class MarketReader {
  readonly clock = new Clock();
  private readonly ids: string[] = [];
  private readonly index = indexOf(this.ids);
  private readonly resources: string[];
  private readonly slotOf: number[] = [];
  private readonly useStart = [0];
  private readonly useResource: number[] = [];
  private readonly useFrom: number[] = [];
  private readonly useTo: number[] = [];
  private readonly useUnits: number[] = [];
  private latest = -Infinity;

  constructor(
    private readonly head: MarketHead,
    private readonly noun: Market['noun'],
  ) {
    this.resources = [...(head.resources?.keys() ?? [])];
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
    this.index.set(id, this.ids.length);
    this.ids.push(id);
    if (this.index.size < this.ids.length)
      throw invalid(place(), `an earlier ${this.noun} has the same id. Give each its own.`);
    checkLimit(`or more ${this.noun}s`, this.ids.length, MAX_ELEMENTS, 'Price a shorter horizon.');
    this.slotOf.push(slot);
    const holds = uses ? readUses(uses, this.resources, this.clock, place) : [];
    for (const { resource, from, to, units } of holds) {
      this.useUnits.push(units);
      this.useResource.push(resource);
      this.useFrom.push(from);
      this.useTo.push(to);
    }
    this.useStart.push(this.useResource.length);
    return holds;
  }

  private held(): Held[] {
    const seen = new Set<string>();
    return (this.head.held ?? []).map((booking, i) => {
      const place = () => placeOf('held', i, booking);
      if (seen.has(booking.id) || this.index.has(booking.id))
        throw invalid(place(), `another booking or an ${this.noun} has the same id. Give each its own.`);
      seen.add(booking.id);
      const holds = readUses(booking.uses, this.resources, this.clock, place);
      return {
        id: booking.id,
        holds,
        cancels: readCancels(booking.cancels ?? [], -Infinity, holds, this.clock, place),
      };
    });
  }

  private conflicts(edges: readonly number[]): Int32Array {
    const names = namesOf({ ids: this.ids, noun: this.noun });
    const listed = (this.head.conflicts ?? []).flatMap((pair, i) => {
      const place = () => `conflicts[${i}]`;
      if (pair[0] === pair[1])
        throw invalid(place(), `${show(pair[0])} cannot conflict with itself. Name two different ids.`);
      return pair.map((id) => names.find(id, place));
    });
    return Int32Array.from(listed.concat(edges));
  }

  finish(options: ParseOptions): Market {
    checkOptions(options, ['matroid', 'graph']);
    const { matroid, graph } = options;
    const { head, noun, ids, resources } = this;
    const edges = graph ? listEdges(graph) : [];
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
    const calendars = Array.from(head.resources ?? [], ([name, spec]) =>
      readCalendar(spec, this.clock, () => `resources[${show(name)}]`),
    );
    const held = this.held();
    const supply = {
      slotOf: new Int32Array(this.slotOf),
      capacity: Int32Array.from(calendars, peakOf),
      useStart: new Int32Array(this.useStart),
      useResource: new Int32Array(this.useResource),
      useFrom: new Float64Array(this.useFrom),
      useTo: new Float64Array(this.useTo),
      useUnits: this.useUnits.some((units) => units > 1) ? new Int32Array(this.useUnits) : undefined,
      stretches: stretchesOf(calendars, held),
      conflicts: this.conflicts(edges),
    };
    const data: Market['matroid'] = matroid ? { type: 'custom', matroid } : (head.matroid ?? { type: 'free' });
    const market = {
      noun,
      ids,
      resources,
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
