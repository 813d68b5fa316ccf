// What selection problems and auctions share: named elements, with their resources, conflicts and matroid.

import type { Graph } from '@prophet/graph';
import { buildConstraints, listEdges, MAX_CONFLICTS, type Supply } from '@prophet/lp/internal/model';
import { cached } from '@prophet/lp/internal/work';
import type { Matroid } from '@prophet/matroid';
import { checkOptions } from '../base/arguments';
import { check, checkLimit, choices, invalid, show } from '../base/faults';
import type { ListLimits } from '../base/long-lists';
import { asJson } from '../base/text';
import type { Time } from '../base/time';
import { Clock, type TimeKind } from '../base/time';
import type { Use } from './file';
import { buildMatroid, checkOwnMatroid, type Names } from './matroids';
import { type MarketHead, type MatroidData, market as marketSchema } from './schema';

export const MAX_ELEMENTS = 2_000_000;
export const PROBLEM_LISTS: ListLimits = {
  agents: { most: MAX_ELEMENTS, cure: 'Price a shorter horizon.' },
  conflicts: { most: MAX_CONFLICTS, cure: 'Give overlaps in time as uses of a resource.' },
};

/** Constraints that a file cannot describe. Elements are numbered in the order that the problem lists them. */
export interface ParseOptions {
  /** A matroid, in place of the file's. */
  matroid?: Matroid;
  /** Conflicts, in addition to the file's. */
  graph?: Graph;
}

export interface Market {
  readonly noun: 'agent' | 'item';
  readonly ids: readonly string[];
  readonly resources: readonly string[];
  readonly timeKind?: TimeKind;
  /** A zone other than UTC that its times are written in, as milliseconds ahead of UTC. */
  readonly offset?: number;
  readonly supply: Supply;
  readonly matroid: MatroidData | { type: 'custom'; matroid: Matroid };
}

/** A use in numbers. */
export interface Hold {
  readonly resource: number;
  readonly from: number;
  readonly to: number;
}

export function usesOf({ useStart, useResource, useFrom, useTo }: Supply, element: number): Hold[] {
  const holds: Hold[] = [];
  for (let i = useStart[element]; i < useStart[element + 1]; i++)
    holds.push({ resource: useResource[i], from: useFrom[i], to: useTo[i] });
  return holds;
}

const positions = (names: readonly string[]) => new Map(names.map((name, i) => [name, i]));

/** The position of each id. The reader leaves its own index here, so that it is built only once. */
const indexes = new WeakMap<readonly string[], Map<string, number>>();
export function indexOf(names: readonly string[]): Map<string, number> {
  const index = indexes.get(names) ?? positions(names);
  indexes.set(names, index);
  return index;
}

export function namesOf({ ids, noun }: Pick<Market, 'ids' | 'noun'>): Names {
  const index = indexOf(ids);
  return {
    ids,
    find(id, place) {
      const element = index.get(id);
      if (element === undefined)
        throw invalid(place(), `no ${noun} has the id ${show(id)}. Correct it, or add that ${noun}.`);
      return element;
    },
  };
}

const matroidOf = cached((market: Market) =>
  market.matroid.type === 'custom'
    ? checkOwnMatroid(market.matroid.matroid, market.ids)
    : buildMatroid(market.matroid, namesOf(market)),
);

export const constraintsOf = cached((market: Market) => buildConstraints(market.supply, matroidOf(market)));

export function readUses(
  uses: readonly Use[],
  resources: readonly string[],
  clock: Clock,
  place: () => string,
): Hold[] {
  const index = indexOf(resources);
  const holds = uses.map((use, i) => {
    const here = () => `${place()}${place() && '.'}uses[${i}]`;
    const resource = index.get(use.resource);
    if (resource === undefined) {
      const known = resources.length > 0 ? `, or use one of ${choices(resources)}` : '';
      throw invalid(here(), `there is no resource ${show(use.resource)}. Add it to the problem's "resources"${known}.`);
    }
    const from = use.from === undefined ? -Infinity : clock.read(use.from, here);
    const to = use.to === undefined ? Infinity : clock.read(use.to, here);
    if (from >= to)
      throw invalid(here(), `it runs from ${show(use.from)} to ${show(use.to)}. Make "to" later than "from".`);
    return { resource, from, to };
  });
  if (holds.length > 1) {
    const sorted = holds.toSorted((a, b) => a.resource - b.resource || (a.from < b.from ? -1 : 1));
    const twice = sorted.find(
      (hold, i) => i > 0 && hold.resource === sorted[i - 1].resource && hold.from < sorted[i - 1].to,
    );
    if (twice) {
      throw invalid(
        place(),
        `it uses ${show(resources[twice.resource])} twice at once. A request holds one unit of a resource at a time: join the two uses.`,
      );
    }
  }
  return holds;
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
  private readonly clock = new Clock();
  private readonly ids: string[] = [];
  private readonly index = indexOf(this.ids);
  private readonly resources: string[];
  private readonly slotOf: number[] = [];
  private readonly useStart = [0];
  private readonly useResource: number[] = [];
  private readonly useFrom: number[] = [];
  private readonly useTo: number[] = [];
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

  add(id: string, slot: number, uses: readonly Use[] | undefined, place: () => string): void {
    this.index.set(id, this.ids.length);
    this.ids.push(id);
    if (this.index.size < this.ids.length)
      throw invalid(place(), `an earlier ${this.noun} has the same id. Give each its own.`);
    checkLimit(`or more ${this.noun}s`, this.ids.length, MAX_ELEMENTS, 'Price a shorter horizon.');
    this.slotOf.push(slot);
    for (const { resource, from, to } of uses ? readUses(uses, this.resources, this.clock, place) : []) {
      this.useResource.push(resource);
      this.useFrom.push(from);
      this.useTo.push(to);
    }
    this.useStart.push(this.useResource.length);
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
    const supply = {
      slotOf: new Int32Array(this.slotOf),
      capacity: Int32Array.from(head.resources?.values() ?? []),
      useStart: new Int32Array(this.useStart),
      useResource: new Int32Array(this.useResource),
      useFrom: new Float64Array(this.useFrom),
      useTo: new Float64Array(this.useTo),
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
      matroid: data,
    };
    matroidOf(market); // Building the matroid checks it.
    return market;
  }
}
