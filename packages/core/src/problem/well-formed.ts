// Says whether an agent with a list of outcomes fits her schema, without making a copy. The schema reads any other
// agent, and words her fault. test/well-formed.test.ts checks that the two agree. With zod's compiled `validate` in
// place of this file, parsing 100,000 or 1,000,000 agents took 15 to 19% more processor time.
import type * as z from 'zod/mini';
import { type agent, MAX_VALUE } from './schema';

type Fields = Record<string, unknown>;

const isRecord = (input: unknown): input is Fields =>
  typeof input === 'object' && input !== null && !Array.isArray(input);
const isBetween = (input: unknown, low: number, high: number) =>
  typeof input === 'number' && input >= low && input <= high;
const isText = (input: unknown) => input === undefined || typeof input === 'string';
const isTime = (input: unknown) => isText(input) || Number.isFinite(input);

function isListOf(input: unknown, isEntry: (entry: unknown) => boolean): boolean {
  if (!Array.isArray(input)) return false;
  for (let i = 0; i < input.length; i++) if (!isEntry(input[i])) return false;
  return true;
}

function isOutcome(input: unknown): boolean {
  if (!isRecord(input)) return false;
  for (const key in input) if (key !== 'value' && key !== 'probability') return false;
  return isBetween(input.value, -MAX_VALUE, MAX_VALUE) && isBetween(input.probability, 0, 1);
}

function isUse(input: unknown): boolean {
  if (!isRecord(input)) return false;
  for (const key in input) if (key !== 'resource' && key !== 'from' && key !== 'to' && key !== 'units') return false;
  const { resource, from, to, units = 1 } = input;
  return (
    typeof resource === 'string' &&
    isTime(from) &&
    isTime(to) &&
    Number.isInteger(units) &&
    isBetween(units, 1, 2 ** 31 - 1)
  );
}

function isCancel(input: unknown): boolean {
  if (!isRecord(input)) return false;
  for (const key in input) if (key !== 'at' && key !== 'probability') return false;
  return input.at !== undefined && isTime(input.at) && isBetween(input.probability, 0, 1);
}

const AGENT_KEYS = new Set(['id', 'slot', 'at', 'values', 'uses', 'cancels', 'name', 'description']);

export function isAgent(input: unknown): input is z.output<typeof agent> {
  if (!isRecord(input)) return false;
  for (const key in input) if (!AGENT_KEYS.has(key)) return false;
  return (
    typeof input.id === 'string' &&
    input.id !== '' &&
    isText(input.slot) &&
    isTime(input.at) &&
    isListOf(input.values, isOutcome) &&
    (input.uses === undefined || isListOf(input.uses, isUse)) &&
    (input.cancels === undefined || isListOf(input.cancels, isCancel)) &&
    isText(input.name) &&
    isText(input.description)
  );
}
