import { ProphetError } from '@prophet/lp';
import { formatCount } from '@prophet/lp/internal/work';
import * as z from 'zod/mini';
import { once } from './once';

/** Control characters, and those that reorder text, which JSON leaves as they are. */
const UNSAFE = /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g;

/** A user's value as it appears in a message: quoted, short, and safe to print. */
export function show(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'object' && value !== null) return 'an object';
  if (typeof value !== 'string') return String(value);
  const quoted = JSON.stringify(value.length > 80 ? `${value.slice(0, 77)}...` : value);
  return quoted.replace(UNSAFE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function invalid(place: string, message: string): ProphetError {
  return new ProphetError('invalid', place ? `${place}: ${message}` : message);
}

export function checkLimit(what: string, count: number, limit: number, cure: string): void {
  if (count <= limit) return;
  throw new ProphetError(
    'too-large',
    `There are ${formatCount(count)} ${what}, and the limit is ${formatCount(limit)}. ${cure}`,
  );
}

/** `agents[3] ("late")`: a position in a list, with the id that stands there. */
export function placeOf(list: string, index: number, entry: unknown): string {
  const id = (entry as { id?: unknown } | null)?.id;
  return typeof id === 'string' ? `${list}[${index}] (${show(id)})` : `${list}[${index}]`;
}

/** A few of the names that would have been right. */
export function choices(names: readonly string[]): string {
  return names.slice(0, 12).map(show).join(', ') + (names.length > 12 ? ', ...' : '');
}

/** A misspelt key also makes the right one missing, and is the cause. Of a union, the form that was meant is at fault. */
function causeAmong(issues: readonly z.core.$ZodIssue[]): z.core.$ZodIssue {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const isInside = ({ code, path }: z.core.$ZodIssue) => path.length > 0 || code === 'unrecognized_keys';
  const meant = issue.code === 'invalid_union' ? issue.errors.find((inner) => inner.some(isInside)) : undefined;
  if (!meant) return issue;
  const cause = causeAmong(meant);
  return { ...cause, path: [...issue.path, ...cause.path] };
}

function describe(issue: z.core.$ZodIssue, input: unknown, root: string): ProphetError {
  let place = root;
  let found = input;
  for (const key of issue.path) {
    found = (found as Record<PropertyKey, unknown> | undefined)?.[key];
    if (typeof key === 'number') place = placeOf(place, key, found);
    else if (/^[A-Za-z_$][\w$]*$/.test(String(key))) place += `${place && '.'}${String(key)}`;
    else place += `[${show(key)}]`;
  }
  if (issue.code === 'unrecognized_keys' || issue.code === 'custom') return invalid(place, issue.message);
  if (found === undefined && place) return invalid(place, `this is missing. Add ${issue.message}.`);
  return invalid(place, `expected ${issue.message}, but found ${show(found)}.`);
}

/** For a schema that is used many times: it is compiled on first use, which makes it several times quicker. */
export function compiled<Schema extends z.ZodMiniType>(schema: Schema): () => Schema {
  return once(() => z.compile(schema));
}

/** Checks `input` against a schema whose messages say what is expected. `place` is called only on a fault. */
export function check<Schema extends z.ZodMiniType>(
  schema: Schema,
  input: unknown,
  place = () => '',
): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  throw describe(causeAmong(result.error.issues), input, place());
}
