// A problem as version 2 of a policy file has it: a problem file whose agents are in columns, and are not checked again.
import type { TimeKind } from '../base/time';
import type { MarketFile, WithCalendars } from '../problem/file';
import type { Model } from '../problem/model';
import type { Problem } from '../problem/problem';
import { MarketReader, readHead } from '../problem/reader';
import { writeMarket } from '../problem/write';
import { damaged, packFloats, packIntegers, unpackFloats, unpackIntegers } from './columns';

type PackedValues = { start: string; value: string; probability: string; spreads?: Model['spreads'] };

const packValues = ({ demand, spreads }: Pick<Model, 'demand' | 'spreads'>): PackedValues => ({
  start: packIntegers(demand.start),
  value: packFloats(demand.value),
  probability: packFloats(demand.probability),
  spreads,
});

interface PackedAgents {
  ids: readonly string[];
  /** In the order that numbers them, which the keys of an object do not keep when some are whole numbers. */
  resources: readonly string[];
  times?: TimeKind;
  offset?: number;
  slot: string;
  at: string;
  values: PackedValues;
  /** When `values` are virtual: the price to ask for each, and the buyers' own values. */
  revenue?: { asks: string; values: PackedValues };
  divided?: true;
  uses: { start: string; resource: string; from: string; to: string; units?: string };
  cancels?: { start: string; at: string; probability: string };
}

export type PackedProblem = WithCalendars<MarketFile> & { kind: 'selection'; agents: PackedAgents };

export function packProblem(problem: Problem): PackedProblem {
  const { ids, timeKind, offset, supply, at, cancels, revenue, divided } = problem.model;
  const agents = {
    ids,
    resources: problem.model.resources,
    times: timeKind,
    offset,
    slot: packIntegers(supply.slotOf),
    at: packFloats(at),
    values: packValues(problem.model),
    revenue: revenue && { asks: packFloats(revenue.asks), values: packValues(revenue) },
    divided,
    uses: {
      start: packIntegers(supply.useStart),
      resource: packIntegers(supply.useResource),
      from: packFloats(supply.useFrom),
      to: packFloats(supply.useTo),
      units: supply.useUnits && packIntegers(supply.useUnits),
    },
    cancels: cancels && {
      start: packIntegers(cancels.start),
      at: packFloats(cancels.at),
      probability: packFloats(cancels.probability),
    },
  };
  return { ...writeMarket(problem.model, problem), kind: 'selection', agents };
}

/** The lists of `size` agents, laid end to end: where each starts, and a reader of their other columns. */
function listsOf<Key extends string>(
  packed: { start: string } & { [key in Key]?: string },
  size: number,
  name: string,
) {
  const place = `problem.agents.${name}`;
  const start = unpackIntegers(packed?.start, size + 1, `${place}.start`);
  if (start.some((first, t) => (t === 0 ? first !== 0 : first < start[t - 1]))) throw damaged(`${place}.start`);
  return {
    start,
    floats: (key: Key) => unpackFloats(packed[key] as string, start[size], `${place}.${key}`),
    integers: (key: Key) => unpackIntegers(packed[key] as string, start[size], `${place}.${key}`),
  };
}

function unpackValues({ spreads, ...packed }: PackedValues, size: number): Pick<Model, 'demand' | 'spreads'> {
  const values = listsOf(packed, size, 'values');
  return {
    demand: { start: values.start, value: values.floats('value'), probability: values.floats('probability') },
    spreads,
  };
}

function slotStarts(slotOf: Int32Array): Int32Array {
  const starts = new Int32Array(slotOf.length + 1);
  let slots = 0;
  for (let t = 0; t < slotOf.length; t++) {
    if (slotOf[t] === slots) starts[slots++] = t;
    else if (slots === 0 || slotOf[t] !== slots - 1) throw damaged('problem.agents.slot');
  }
  starts[slots] = slotOf.length;
  return starts.subarray(0, slots + 1);
}

export function unpackProblem({ agents, ...rest }: PackedProblem): Problem {
  if (!Array.isArray(agents?.ids) || !Array.isArray(agents.resources)) throw damaged('problem.agents');
  const { ids } = agents;
  const head = readHead({ ...rest, agents: [] });
  const resources = new Map(agents.resources.map((name) => [name, head.resources?.get(name) ?? 0]));
  const reader = new MarketReader({ ...head, resources }, 'agent');
  reader.clock.kind = agents.times;
  reader.clock.offset = agents.offset;

  const uses = listsOf(agents.uses, ids.length, 'uses');
  const supply = {
    slotOf: unpackIntegers(agents.slot, ids.length, 'problem.agents.slot'),
    useStart: uses.start,
    useResource: uses.integers('resource'),
    useFrom: uses.floats('from'),
    useTo: uses.floats('to'),
    useUnits: agents.uses.units === undefined ? undefined : uses.integers('units'),
  };
  const values = unpackValues({ ...agents.values }, ids.length);
  const cancels = agents.cancels && listsOf(agents.cancels, ids.length, 'cancels');
  const model = Object.assign(reader.finish({}, { ids: [...ids], supply }), {
    ...values,
    revenue: agents.revenue && {
      asks: unpackFloats(agents.revenue.asks, values.demand.value.length, 'problem.agents.revenue'),
      ...unpackValues({ ...agents.revenue.values }, ids.length),
    },
    divided: agents.divided,
    slotStart: slotStarts(supply.slotOf),
    at: unpackFloats(agents.at, ids.length, 'problem.agents.at'),
    cancels: cancels && { start: cancels.start, at: cancels.floats('at'), probability: cancels.floats('probability') },
  });
  return { kind: 'selection', name: head.name, description: head.description, ids: [...ids], model };
}
