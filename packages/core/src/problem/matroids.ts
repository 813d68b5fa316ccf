import { free, laminar, type Matroid, MatroidError, partition, uniform } from '@prophet/matroid';
import { invalid, show } from './faults';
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

export function buildMatroid(data: MatroidData, names: Names): Matroid {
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
  }
}
