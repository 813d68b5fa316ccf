// The settings file: the flags that read a log and describe its house, by the names that they have in camel case.
import { decodeUnicode, invalid, parseJson, show } from '@prophet/core/internal/input';
import * as z from 'zod/mini';
import { CHOICES, type LogOptions, overruled } from '../base/options';
import type { FitOptions } from '../demand/fit';

const VERSION = 1;
const ROLES = ['at', 'start', 'end', 'value', 'resource'] as const;

export type Settings = Omit<LogOptions, 'columns' | 'isUpdate'> &
  Partial<Record<`${(typeof ROLES)[number]}Column`, string>> &
  Partial<Pick<FitOptions, 'capacity' | 'upgrades' | 'loggedCapacity' | 'cycle' | 'smoothing'>>;

/** Settings as a file holds them. `$schema` is only for an editor. */
export type SettingsFile = Settings & { $schema?: string };

/** Settings as the library's options, in which the main columns are together. */
export function nested(settings: Settings): LogOptions {
  const { atColumn, startColumn, endColumn, valueColumn, resourceColumn, ...rest } = settings;
  return { ...rest, columns: Object.fromEntries(ROLES.map((role) => [role, settings[`${role}Column`]])) };
}

export const flat = ({ columns = {}, ...rest }: LogOptions): Settings => ({
  ...Object.fromEntries(Object.entries(columns).map(([role, name]) => [`${role}Column`, name])),
  ...rest,
});

/** Later settings overrule earlier ones, and those that say the same thing in another way. */
export const overruledBy = (earlier: Settings, later: Settings): Settings =>
  flat(overruled(nested(earlier), nested(later)));

interface Kind {
  readonly schema: z.ZodMiniType;
  readonly expected: string;
  readonly choices?: readonly string[];
}

const oneOf = (choices: readonly string[]): Kind => ({
  schema: z.enum(choices),
  expected: `one of ${choices.join(', ')}`,
  choices,
});
const TEXT: Kind = { schema: z.string(), expected: 'a text' };
export const LIST: Kind = { schema: z.array(z.string()), expected: 'a list of texts' };
export const SWITCH: Kind = { schema: z.boolean(), expected: 'true or false' };
const UNITS = z.int().check(z.minimum(1));
const CAPACITY: Kind = {
  schema: z.union([UNITS, z.record(z.string(), UNITS)]),
  expected: 'a whole number of at least 1, or one for each resource, as in {"van": 3}',
};

/** In the order in which a file has them. */
export const KINDS: Record<keyof Settings, Kind> = {
  capacity: CAPACITY,
  upgrades: LIST,
  loggedCapacity: { schema: z.union([CAPACITY.schema, z.literal('none')]), expected: `"none", ${CAPACITY.expected}` },
  cycle: {
    schema: z.union([z.enum(['year', 'week', 'day']), z.number().check(z.positive())]),
    expected: 'year, week, day or a length',
  },
  smoothing: { schema: z.int().check(z.minimum(0)), expected: 'a whole number' },
  atColumn: TEXT,
  noticeColumn: TEXT,
  startColumn: TEXT,
  dateColumns: LIST,
  endColumn: TEXT,
  lengthColumns: LIST,
  zoneColumn: TEXT,
  valueColumn: TEXT,
  rateColumn: TEXT,
  unitsColumn: TEXT,
  resourceColumn: TEXT,
  codeColumn: TEXT,
  repeats: oneOf(CHOICES.repeats),
  cancelledAtColumn: TEXT,
  where: LIST,
  cancelled: LIST,
  served: LIST,
  blocked: LIST,
  merge: LIST,
  rate: TEXT,
  dayUse: SWITCH,
  sheet: TEXT,
  timeZone: TEXT,
  timeUnit: oneOf(CHOICES.timeUnit),
  lengthUnit: oneOf(CHOICES.lengthUnit),
  dateOrder: oneOf(CHOICES.dateOrder),
  decimal: oneOf(CHOICES.decimal),
};

export const NAMES = Object.keys(KINDS) as (keyof Settings)[];

export const settingsSchema = () =>
  z.strictObject({
    $schema: z.optional(z.string()),
    version: z.literal(VERSION),
    ...Object.fromEntries(NAMES.map((name) => [name, z.optional(KINDS[name].schema)])),
  });

/** A key that valid JSON has twice in one object. Parsing would keep the last, and drop the other in silence. */
function repeatedKey(json: string): string | undefined {
  const open: Set<string>[] = [];
  for (const [token, text, colon] of json.matchAll(/("[^"\\]*(?:\\.[^"\\]*)*")\s*(:)?|[{}]/g)) {
    if (token === '{') open.push(new Set());
    else if (token === '}') open.pop();
    if (!colon) continue;
    const key: string = JSON.parse(text);
    if (open.at(-1)?.has(key)) return key;
    open.at(-1)?.add(key);
  }
  return undefined;
}

export function parseSettings(bytes: Uint8Array): SettingsFile {
  const data = parseJson(bytes) as Record<string, unknown> | null;
  if (typeof data?.version === 'number' && data.version > VERSION)
    throw invalid('version', `${data.version} needs a newer release of Prophet.`);
  const [issue] = settingsSchema().safeParse(data).error?.issues ?? [];
  if (!issue) {
    const twice = repeatedKey(decodeUnicode(bytes) ?? '');
    if (twice !== undefined)
      throw invalid('', `${show(twice)} is there twice. Keep one, and put several conditions in one list.`);
    const { version, ...settings } = data ?? {};
    return settings;
  }
  const [key] = issue.path;
  if (issue.code === 'unrecognized_keys')
    throw invalid('', `there is no setting ${show(issue.keys[0])}. Each is a flag in camel case, as in "valueColumn".`);
  if (key === 'version' && data?.version !== undefined)
    throw invalid('version', `expected the number ${VERSION}, but found ${show(data.version)}.`);
  const name = NAMES.find((one) => one === key);
  if (!name)
    throw invalid('', `this is not a settings file, which has "version": ${VERSION}. prophet init writes one.`);
  throw invalid(name, `expected ${KINDS[name].expected}, but found ${show(data?.[name])}.`);
}

/** One setting on each line. */
export function settingsText({ $schema, ...settings }: SettingsFile): string {
  const lines = NAMES.flatMap((name) =>
    settings[name] === undefined ? [] : `,\n  "${name}": ${JSON.stringify(settings[name])}`,
  );
  const schema = $schema === undefined ? '' : `\n  "$schema": ${JSON.stringify($schema)},`;
  return `{${schema}\n  "version": ${VERSION}${lines.join('')}\n}\n`;
}
