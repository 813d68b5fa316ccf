// What a log suggests of the house: the units of each resource, and which types may serve which.
// A type's own peak counts the guests who were given a better one, so the peaks add up to more than there is. The units
// of a type are therefore what it adds to the peak of the types above it.
import { DAY } from '../base/zones';
import { groupByResource, type Log, type LoggedRequest, MOST_TYPES, peakOf, says, wordsOf } from '../requests';
import type { Capacity } from './capacities';
import { sizeOf } from './model';
import { outsizeAmong } from './strays';
import { poolsOf, type Upgrades, upgradesOf } from './upgrades';

export interface ResourceFacts {
  readonly name: string;
  readonly requests: number;
  /** The mean value of one unit for a day, or for 1 of the log's plain numbers. Not a number if none was sold. */
  readonly rate: number;
  readonly peak: number;
}

export interface House {
  /** From the lowest rate up. */
  readonly resources: readonly ResourceFacts[];
  /** `alike` are single units with about the same rates, such as numbered rooms, which are better sold as one pool. */
  readonly kind: 'pools' | 'types' | 'units' | 'alike';
  readonly settings: { capacity: Capacity; upgrades?: string[]; merge?: string[] };
  /** The rows that are left out because they name no resource, if one pool would have held them. */
  readonly untyped?: number;
}

/** A type with less than this share of the requests is too rare to forecast. */
const RARE = 0.01;
/** Types have an order when their rates span this factor. Single units differ when the middle three fifths of them do. */
const SPAN = { types: 1.05, units: 1.15 };

type Groups = ReadonlyMap<string, readonly LoggedRequest[]>;

const joined = (groups: Groups, names: readonly string[]) => names.flatMap((name) => groups.get(name) ?? []);

/** For each resource, the fewest units with which every pool holds its peak, if the better ones get theirs first. */
function unitsFor(groups: Groups, upgrades: Upgrades): Map<string, number> {
  const units = new Map(upgrades.names.map((name) => [name, 0]));
  const depth = new Map(upgrades.names.map((name, r) => [name, upgrades.members[r].length]));
  for (const { resources } of poolsOf(upgrades, {}).sort((a, b) => a.resources.length - b.resources.length)) {
    const lacking = resources.reduce((rest, name) => rest - (units.get(name) ?? 0), peakOf(joined(groups, resources)));
    const lowest = resources.reduce((a, b) => ((depth.get(b) ?? 0) > (depth.get(a) ?? 0) ? b : a));
    if (lacking > 0) units.set(lowest, (units.get(lowest) ?? 0) + lacking);
  }
  return units;
}

const atLeastOne = (units: Iterable<readonly [string, number]>) =>
  Object.fromEntries(Array.from(units, ([name, count]) => [name, Math.max(count, 1)]));

const spelling = (name: string) => name.toLowerCase().replace(/\s+/g, '');

/** The types, with those whose names differ only in case or spacing joined under the commonest. */
function withOneSpelling(facts: readonly ResourceFacts[]) {
  return facts.flatMap((own) => {
    const alike = facts.filter(({ name }) => spelling(name) === spelling(own.name));
    const [commonest, ...others] = alike.sort((a, b) => b.requests - a.requests);
    const requests = alike.reduce((sum, one) => sum + one.requests, 0);
    return commonest === own ? { ...own, requests, merged: others.map(({ name }) => name) } : [];
  });
}

/** One chain of all the types. One that is rare, or needs no unit of its own, joins the nearest in rate, under the commoner name. */
function chainOf(all: Groups, facts: readonly ResourceFacts[], mayMerge: boolean): House['settings'] {
  const total = facts.reduce((sum, { requests }) => sum + requests, 0);
  let types = mayMerge ? withOneSpelling(facts) : facts.map((own) => ({ ...own, merged: [] as string[] }));
  for (;;) {
    const names = types.map(({ name }) => name);
    const upgrades = names.length > 1 ? [names.join('<')] : undefined;
    const groups = new Map(types.map(({ name, merged }) => [name, joined(all, [name, ...merged])]));
    const units = unitsFor(groups, upgradesOf(names, upgrades));
    const [least] = types
      .filter(({ name, requests }) => mayMerge && upgrades && (requests < RARE * total || units.get(name) === 0))
      .sort((a, b) => a.requests - b.requests);
    if (!least) {
      const merge = types.flatMap(({ name, merged }) => (merged.length > 0 ? `${name}=${merged.join('|')}` : []));
      return { capacity: atLeastOne(units), upgrades, merge: merge.length > 0 ? merge : undefined };
    }
    types = types.filter((type) => type !== least);
    const distance = ({ rate }: ResourceFacts) => Math.abs(rate - least.rate) || 0;
    const common = types.filter(({ requests }) => requests >= RARE * total);
    const nearest = common.reduce((a, b) => (distance(b) < distance(a) ? b : a), common[0] ?? types[0]);
    const [name, other] = least.requests > nearest.requests ? [least.name, nearest.name] : [nearest.name, least.name];
    nearest.name = name;
    nearest.merged.push(other, ...least.merged);
    nearest.requests += least.requests;
  }
}

/** Each resource's own peak. Of many, one number stands for all: what most have, or else the largest. */
function ownPeaks(facts: readonly ResourceFacts[]): Capacity {
  const peaks = facts.map(({ peak }) => Math.max(peak, 1)).sort((a, b) => a - b);
  const isMany = facts.length > MOST_TYPES;
  if (facts.length > 1 && !isMany && peaks.at(-1) !== 1) return atLeastOne(facts.map(({ name, peak }) => [name, peak]));
  const middle = peaks[peaks.length >> 1];
  return 2 * peaks.filter((peak) => peak === middle).length > peaks.length ? middle : (peaks.at(-1) ?? 1);
}

/** `given` is what the user has already said. */
export function suggestHouse(log: Log, given: { upgrades?: readonly string[]; merge?: readonly string[] } = {}): House {
  const groups = groupByResource(log.requests.concat(log.blocks ?? []));
  const day = log.times === 'date' ? DAY : 1;
  const outsize = groups.size > 1 ? outsizeAmong(log.requests, day) : undefined;
  const resources = Array.from(groups, ([name, own]): ResourceFacts => {
    const sold = own.filter((request) => request.value > 0 && !request.cancelled && !outsize?.has(request));
    const size = sold.reduce((sum, request) => sum + sizeOf(request), 0);
    const rate = (day * sold.reduce((sum, { value }) => sum + value, 0)) / size;
    return { name, requests: own.length, rate, peak: peakOf(own) };
  }).sort((a, b) => (a.rate || 0) - (b.rate || 0));
  const names = resources.map(({ name }) => name);
  if (given.upgrades?.some(Boolean)) {
    const capacity = atLeastOne(unitsFor(groups, upgradesOf(names, given.upgrades)));
    return { resources, kind: 'types', settings: { capacity } };
  }

  const rates = resources.map(({ rate }) => rate).filter(Number.isFinite);
  const spanOf = (trimmed: number) => rates[rates.length - 1 - trimmed] / rates[trimmed];
  const settings = { capacity: ownPeaks(resources) };
  if (names.length > 1 && settings.capacity === 1)
    return { resources, kind: spanOf(Math.floor(rates.length / 5)) >= SPAN.units ? 'units' : 'alike', settings };
  const isOrdered =
    given.upgrades === undefined &&
    names.length <= MOST_TYPES &&
    spanOf(0) >= SPAN.types &&
    !says(wordsOf(log.columns.resource ?? ''), 'place') &&
    !names.some((name) => /[<|=]/.test(name));
  if (!isOrdered) return { resources, kind: 'pools', settings };
  return { resources, kind: 'types', settings: chainOf(groups, resources, given.merge === undefined) };
}
