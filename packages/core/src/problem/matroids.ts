import { inMatroid } from '@prophet/lp/internal/solvers';
import {
  checkAxioms,
  d1,
  directSum,
  free,
  fromBases,
  graphic,
  laminar,
  linear,
  type Matroid,
  MatroidError,
  partition,
  restriction,
  transversal,
  uniform,
} from '@prophet/matroid';
import { checkLimit, choices, invalid, show } from '../base/faults';
import type { QuotaSpec } from './file';
import type { MatroidData } from './schema';

/** The ids of a problem's elements. */
export interface Names {
  readonly ids: readonly string[];
  /** The element with this id. Throws, naming the place, when there is none. */
  find(id: string, place: () => string): number;
}

function fromQuotas(
  build: typeof laminar,
  list: string,
  quotas: readonly QuotaSpec[],
  names: Names,
  cure: string,
): Matroid {
  const sets = quotas.map(({ members, capacity }, i) => ({
    members: members.map((id) => names.find(id, () => `${list}[${i}].members`)),
    capacity,
  }));
  try {
    return build(names.ids.length, sets);
  } catch (error) {
    if (!(error instanceof MatroidError)) throw error;
    const [a, b] = error.sets;
    throw invalid(`${list}[${b}]`, `${show(names.ids[error.elements[0]])} is also in ${list}[${a}]${cure}`);
  }
}

/** The plan of a matroid that is not laminar takes about the cube of this many steps. */
const MAX_GENERAL = 2_000;
/** Checking the exchange axiom, and each later test of independence, goes through all the bases. */
const MAX_BASES = 100_000;

/** Each mentioned element's position among the ids that a matroid mentions. */
function mentioned(place: string, ids: readonly string[], names: Names): Map<number, number> {
  checkLimit(`ids in ${place}`, ids.length, MAX_GENERAL, 'Only a uniform, partition or laminar matroid can be larger.');
  return new Map(ids.map((id, i) => [names.find(id, () => place), i]));
}

/** A matroid on the elements with these ids, extended to all the others, which it does not limit. */
function extend(place: string, ids: readonly string[], names: Names, build: () => Matroid): Matroid {
  const position = mentioned(place, ids, names);
  const matroid = build();
  if (names.ids.every((id, e) => id === ids[e])) return matroid;
  let unlimited = ids.length;
  return restriction(
    directSum(matroid, free(names.ids.length - ids.length)),
    names.ids.map((_, e) => position.get(e) ?? unlimited++),
  );
}

/** Each element's names as text, so that 1 and "1" are the same. One that is not mentioned gets two of its own. */
function labels(place: string, table: ReadonlyMap<string, readonly (string | number)[]>, names: Names): unknown[][] {
  mentioned(place, [...table.keys()], names);
  return names.ids.map((id, e) => table.get(id)?.map(String) ?? [e, ~e]);
}

function fromVectors(vectors: ReadonlyMap<string, number[]>, field: number | 'rational'): Matroid {
  const ids = [...vectors.keys()];
  const lists = [...vectors.values()];
  const odd = lists.findIndex((vector) => vector.length !== lists[0].length);
  if (odd >= 0) {
    throw invalid(
      'matroid.vectors',
      `the vectors of ${show(ids[0])} and ${show(ids[odd])} differ in length. Give all the same number of entries.`,
    );
  }
  try {
    return linear(lists, field);
  } catch {
    throw invalid('matroid.field', `${field} is not a prime. Use a prime, or "rational".`);
  }
}

function fromListedBases(members: readonly string[], bases: readonly (readonly string[])[]): Matroid {
  checkLimit('bases', bases.length, MAX_BASES, 'Describe the matroid by another type.');
  const position = new Map(members.map((id, i) => [id, i]));
  const lists = bases.map((basis, i) =>
    basis.map((id) => {
      const element = position.get(id);
      if (element === undefined) throw invalid(`matroid.bases[${i}]`, `${show(id)} is not in "members". Add it there.`);
      return element;
    }),
  );
  try {
    return fromBases(members.length, lists);
  } catch (error) {
    if (!(error instanceof MatroidError)) throw error;
    const [a, b] = error.sets;
    const [element] = error.elements;
    const fault =
      element === undefined
        ? `its size is not that of bases[${a}]`
        : `none of its ids can replace ${show(members[element])} in bases[${a}]`;
    throw invalid(
      `matroid.bases[${b}]`,
      `${fault}, so these are not the bases of a matroid. List pairs that exclude each other under "conflicts".`,
    );
  }
}

/** The caller's own matroid, unless a quick check shows that it is not one. */
export function checkOwnMatroid(matroid: Matroid, ids: readonly string[]): Matroid {
  if (matroid.forest) return matroid;
  checkLimit('elements in the matroid', matroid.size, MAX_GENERAL, 'Only a laminar matroid can be larger.');
  const fault = inMatroid(() => checkAxioms(matroid, { trials: 20 }));
  if (!fault) return matroid;
  const [small, large] = fault.sets.map((set) => `{${choices(set.map((e) => ids[e]))}}`);
  throw invalid(
    'matroid',
    `${small} and ${large} break the ${fault.axiom} axiom, so this is not a matroid. Pass pairs that exclude each other as a graph.`,
  );
}

function describedBy(data: MatroidData, names: Names): Matroid {
  const size = names.ids.length;
  switch (data.type) {
    case 'free':
      return free(size);
    case 'uniform':
      return uniform(size, data.rank);
    case 'partition':
      return fromQuotas(
        partition,
        'matroid.parts',
        data.parts,
        names,
        '. The parts of a partition are disjoint: for nested sets, use "laminar".',
      );
    case 'laminar':
      return fromQuotas(
        laminar,
        'matroid.sets',
        data.sets,
        names,
        ', and neither set holds the other. The sets of a laminar matroid are nested or disjoint: make a limit that crosses them a resource.',
      );
    case 'graphic':
      return graphic(labels('matroid.edges', data.edges, names) as [unknown, unknown][]);
    case 'transversal':
      return transversal(labels('matroid.options', data.options, names));
    case 'linear':
      return extend('matroid.vectors', [...data.vectors.keys()], names, () => fromVectors(data.vectors, data.field));
    case 'bases': {
      const members = [...new Set(data.members)];
      return extend('matroid.members', members, names, () => fromListedBases(members, data.bases));
    }
  }
}

export function buildMatroid(data: MatroidData, names: Names): Matroid {
  const matroid = describedBy(data, names);
  return matroid.forest || d1(matroid) === 1 ? matroid : free(matroid.size);
}
