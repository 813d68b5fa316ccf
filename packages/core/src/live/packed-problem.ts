// A problem as version 2 of a policy file has it: a problem file whose agents are in columns, and are not checked again.

import type { TimeKind } from '../base/time';
import type { MarketFile, WithCalendars } from '../problem/file';
import type { Model, Values } from '../problem/model';
import type { Problem } from '../problem/problem';
import { MarketReader, readHead } from '../problem/reader';
import { writeMarket } from '../problem/write';
import { damaged, packFloats, packIntegers, unpackFloats, unpackIntegers } from './columns';

type PackedValues = { start: string; value: string; probability: string; spreads?: Values['distributions'] };

const packValues = ({ outcomes, distributions }: Values): PackedValues => ({
  start: packIntegers(outcomes.start),
  value: packFloats(outcomes.value),
  probability: packFloats(outcomes.probability),
  spreads: distributions,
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
  const { ids, timeKind, offset, supply, at, cancels, values, virtual, divided } = problem.model;
  const agents = {
    ids,
    resources: problem.model.written.names,
    times: timeKind,
    offset,
    slot: packIntegers(supply.slotOf),
    at: packFloats(at),
    values: packValues(virtual ?? values),
    revenue: virtual && { asks: packFloats(virtual.asks), values: packValues(values) },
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

function unpackValues({ spreads, ...packed }: PackedValues, size: number): Values {
  const values = listsOf(packed, size, 'values');
  return {
    outcomes: { start: values.start, value: values.floats('value'), probability: values.floats('probability') },
    distributions: spreads,
  };
}

function unpackObjective({ values, revenue, ids }: PackedAgents): Pick<Model, 'values' | 'virtual'> {
  const counted = unpackValues({ ...values }, ids.length);
  if (!revenue) return { values: counted };
  const asks = unpackFloats(revenue.asks, counted.outcomes.value.length, 'problem.agents.revenue');
  return { values: unpackValues({ ...revenue.values }, ids.length), virtual: { outcomes: counted.outcomes, asks } };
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
  const cancels = agents.cancels && listsOf(agents.cancels, ids.length, 'cancels');
  const model = Object.assign(reader.finish({}, { ids: [...ids], supply }), {
    ...unpackObjective(agents),
    divided: agents.divided,
    slotStart: slotStarts(supply.slotOf),
    at: unpackFloats(agents.at, ids.length, 'problem.agents.at'),
    cancels: cancels && { start: cancels.start, at: cancels.floats('at'), probability: cancels.floats('probability') },
  });
  return { kind: 'selection', name: head.name, description: head.description, ids: [...ids], model };
}
