// The shapes of a problem file. Each message names what is expected, to follow "expected" or "Add".
import * as z from 'zod/mini';
import { choices, compiled, show } from '../base/faults';

/** An object with exactly these keys. */
export function record<Shape extends z.core.$ZodLooseShape>(what: string, shape: Shape) {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `unknown key ${show(issue.keys[0])}. Remove it, or use one of ${choices(Object.keys(shape))}.`
        : what,
  });
}

/** A collection of up to this many is checked only once, and three levels of them have few enough faults to list. */
const FEW = 16;

/** The entries up to the first bad one. Zod lists every fault, which takes seconds and then overflows the stack. */
function upToFirstFault<Entry>(entries: Entry[], isValid: (entry: Entry) => boolean): Entry[] {
  const bad = entries.length > FEW ? entries.findIndex((entry) => !isValid(entry)) : -1;
  return bad < 0 ? entries : entries.slice(0, bad + 1);
}

/** A list of any length. */
export function list<Item extends z.ZodMiniType>(item: Item, what: string, ...checks: z.core.$ZodCheck<unknown[]>[]) {
  const fast = compiled(item);
  const isValid = (entry: unknown) => z.validate(fast(), entry);
  const shortened = z.transform((input: unknown) => (Array.isArray(input) ? upToFirstFault(input, isValid) : input));
  return z.pipe(shortened, z.array(item, what).check(...checks));
}

const isObject = (input: unknown): input is object =>
  typeof input === 'object' && input !== null && !Array.isArray(input);

/** An object with any keys, read as a map so that `__proto__` is a key like any other. */
export function dictionary<Value extends z.ZodMiniType>(what: string, value: Value) {
  const fast = compiled(value);
  const isValid = (entry: [unknown, unknown]) => typeof entry[0] === 'string' && z.validate(fast(), entry[1]);
  const entries = z.transform((input: unknown) =>
    isObject(input)
      ? new Map(upToFirstFault(input instanceof Map ? [...input] : Object.entries(input), isValid))
      : input,
  );
  return z.pipe(entries, z.map(z.string(), value, what));
}

const between = (what: string, low: number, high: number) => z.number(what).check(z.gte(low, what), z.lte(high, what));
export const whole = (what: string, low: number, high = 2 ** 31 - 1) =>
  z.int(what).check(z.gte(low, what), z.lte(high, what));

/** Large enough for any currency, and small enough that sums of squares stay finite. */
export const MAX_VALUE = 1e100;

export const text = z.optional(z.string('text'));
export const id = z.string('an id in quotes').check(z.minLength(1, 'an id that is not empty'));
export const value = between('a number (no larger than 1e100)', -MAX_VALUE, MAX_VALUE);
export const probability = between('a probability from 0 to 1', 0, 1);
const moment = z.union([z.number(), z.string()], 'a number or an ISO 8601 time such as "2026-03-01T14:00"');
export const time = z.optional(moment);
const units = whole('a whole number of units, at least 1', 1);
export const capacity = whole('a whole number of units, at least 0', 0);

const use = record('a use such as { "resource": "van", "from": 0, "to": 1 }', {
  resource: z.string('the name of a resource'),
  from: time,
  to: time,
  units: z.optional(units),
});
export const useList = list(use, 'a list of uses');
export const uses = z.optional(useList);

const cancel = record('a chance of cancelling such as { "at": 3, "probability": 0.2 }', { at: moment, probability });
export const cancels = z.optional(list(cancel, 'a list such as [{ "at": 3, "probability": 0.2 }]'));

const calendarEntry = record('a stretch such as { "from": 5, "to": 7, "capacity": 6 }', {
  from: time,
  to: time,
  capacity,
});
const resourceWithCalendar = record('a resource such as { "capacity": 8, "calendar": [...] }', {
  capacity,
  calendar: z.optional(list(calendarEntry, 'a list of stretches')),
  upgradesTo: z.optional(list(z.string('the name of a resource'), 'a list of resources such as ["suite"]')),
});
const resource = z.union([units, resourceWithCalendar], 'a whole number of units, at least 1');

const held = record('a booking such as { "id": "b1", "uses": [...] }', { id, uses: useList, cancels });

const outcome = record('an outcome such as { "value": 80, "probability": 0.4 }', { value, probability });

const positive = z.number('a number above 0').check(z.gt(0, 'a number above 0'), z.lte(MAX_VALUE, 'at most 1e100'));
const shaped = <Name extends string, Shape extends z.core.$ZodLooseShape>(name: Name, shape: Shape) =>
  record('a distribution', { distribution: z.literal(name), ...shape, probability: z.optional(probability) });
const distribution = z.discriminatedUnion(
  'distribution',
  [
    shaped('uniform', { min: value, max: value }),
    shaped('exponential', { mean: positive }),
    shaped('normal', { mean: value, sd: positive }),
    shaped('lognormal', { mu: value, sigma: positive }),
    shaped('pareto', {
      scale: positive,
      shape: z.number('a number above 1').check(z.gt(1, 'a number above 1, or the mean is infinite')),
    }),
    shaped('samples', { samples: list(value, 'a list of numbers', z.minLength(1, 'at least one sample')) }),
  ],
  'a "distribution" of uniform, exponential, normal, lognormal, pareto or samples',
);
const OUTCOMES = 'a list of outcomes such as [{ "value": 80, "probability": 0.4 }]';
export const values = z.union(
  [list(outcome, OUTCOMES), distribution],
  `${OUTCOMES}, or a distribution such as { "distribution": "exponential", "mean": 80 }`,
);

export const agent = record('an agent such as { "id": "a", "values": [...] }', {
  id,
  slot: z.optional(z.string('the name of a slot, in quotes')),
  at: time,
  values,
  uses,
  cancels,
  name: text,
  description: text,
});

const count = whole('a whole number of at least 0', 0);
const label = z.union([z.string(), z.number()], 'a name');
const ids = list(id, 'a list of ids');
const quotas = list(
  record('a set such as { "members": ["a"], "capacity": 1 }', { members: ids, capacity: count }),
  'a list of sets',
);
const family = <Type extends string, Shape extends z.core.$ZodLooseShape>(type: Type, shape: Shape) =>
  record('a matroid', { type: z.literal(type), ...shape });

const matroid = z.discriminatedUnion(
  'type',
  [
    family('free', {}),
    family('uniform', { rank: count }),
    family('partition', { parts: quotas }),
    family('laminar', { sets: quotas }),
    family('graphic', {
      edges: dictionary('edges by id', z.tuple([label, label], 'a pair of nodes such as ["u", "v"]')),
    }),
    family('transversal', { options: dictionary('options by id', list(label, 'a list of names')) }),
    family('linear', {
      field: z.union([z.int(), z.literal('rational')], 'a prime or "rational"'),
      vectors: dictionary('vectors by id', list(z.int('a whole number'), 'a list of whole numbers')),
    }),
    family('bases', {
      members: ids,
      bases: list(ids, 'a list of bases', z.minLength(1, 'at least one basis')),
    }),
  ],
  'a matroid "type": free, uniform, partition, laminar, graphic, transversal, linear or bases',
);
export type MatroidData = z.output<typeof matroid>;

/** A whole file, but for its agents: they are checked one at a time, so that a large file is never copied. */
export const market = record('a problem such as { "version": 1, "agents": [...] }', {
  $schema: text,
  version: z.literal(1, 'version 1 (a later one needs a newer release of Prophet)'),
  kind: z.optional(z.enum(['selection', 'auction'], '"selection" or "auction"')),
  name: text,
  description: text,
  resources: z.optional(dictionary('capacities by name, such as { "van": 2 }', resource)),
  held: z.optional(list(held, 'a list of bookings')),
  agents: z.custom<unknown[]>(Array.isArray, 'expected a list of agents, such as "agents": [{ "id": "a", ... }].'),
  conflicts: z.optional(list(z.tuple([id, id], 'a pair of ids such as ["a", "b"]'), 'a list of pairs of ids')),
  matroid: z.optional(matroid),
});
export type MarketHead = z.output<typeof market>;

/** The parts from which the other packages build their own schemas. */
export const schema = {
  values,
  value,
  capacity,
  useList,
  cancels,
  record,
  list,
  dictionary,
  whole,
  id,
  text,
  time,
  probability,
  uses,
  slot: agent.shape.slot,
  MAX_VALUE,
};
