// The settings file: the flags that read a log and give its capacity, by the names that they have in camel case.
import { decodeUnicode, invalid, parseJson, show } from '@prophet/core/internal/input';
import type { FitOptions, LogOptions } from '@prophet/forecast';
import { overruled } from '@prophet/forecast/internal/flags';
import type { Option } from 'commander';
import * as z from 'zod/mini';
import { readFile } from './files/read';

const VERSION = 1;
const ROLES = ['at', 'start', 'end', 'value', 'resource'] as const;

export type Settings = Omit<LogOptions, 'columns'> &
  Partial<Record<`${(typeof ROLES)[number]}Column`, string>> &
  Partial<Pick<FitOptions, 'capacity' | 'upgrades' | 'loggedCapacity' | 'cycle' | 'smoothing'>>;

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

function kindOf(option: Option): [schema: z.ZodMiniType, expected: string] {
  const units = z.int().check(z.minimum(1));
  const capacity = z.union([units, z.record(z.string(), units)]);
  const either = 'a whole number of at least 1, or one for each resource, as in {"van": 3}';
  const name = option.attributeName();
  if (name === 'capacity') return [capacity, either];
  if (name === 'loggedCapacity') return [z.union([capacity, z.literal('none')]), `"none", ${either}`];
  if (name === 'smoothing') return [z.int().check(z.minimum(0)), 'a whole number'];
  if (name === 'cycle')
    return [z.union([z.enum(['year', 'week', 'day']), z.number().check(z.positive())]), 'year, week, day or a length'];
  if (option.argChoices) return [z.enum(option.argChoices), `one of ${option.argChoices.join(', ')}`];
  if (!option.required) return [z.boolean(), 'true or false'];
  return option.parseArg ? [z.array(z.string()), 'a list of texts'] : [z.string(), 'a text'];
}

/** `options` are the flags that a file may hold. */
export const schemaOf = (options: readonly Option[]) =>
  z.strictObject({
    $schema: z.optional(z.string()),
    version: z.literal(VERSION),
    ...Object.fromEntries(options.map((option) => [option.attributeName(), z.optional(kindOf(option)[0])])),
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

/** Settings as a file holds them. `$schema` is only for an editor. */
export type SettingsFile = Settings & { $schema?: string };

export const readSettings = (path: string, options: readonly Option[]): SettingsFile =>
  readFile(path, (bytes) => {
    const data = parseJson(bytes) as Record<string, unknown> | null;
    if (typeof data?.version === 'number' && data.version > VERSION)
      throw invalid('version', `${data.version} needs a newer release of Prophet.`);
    const [issue] = schemaOf(options).safeParse(data).error?.issues ?? [];
    if (!issue) {
      const twice = repeatedKey(decodeUnicode(bytes) ?? '');
      if (twice !== undefined)
        throw invalid('', `${show(twice)} is there twice. Keep one, and put several conditions in one list.`);
      const { version, ...settings } = data ?? {};
      return settings;
    }
    const [key] = issue.path;
    if (issue.code === 'unrecognized_keys')
      throw invalid(
        '',
        `there is no setting ${show(issue.keys[0])}. Each is a flag in camel case, as in "valueColumn".`,
      );
    const option = options.find((one) => one.attributeName() === key);
    if (key === 'version' && data?.version !== undefined)
      throw invalid('version', `expected the number ${VERSION}, but found ${show(data.version)}.`);
    if (!option)
      throw invalid('', `this is not a settings file, which has "version": ${VERSION}. prophet init writes one.`);
    throw invalid(String(key), `expected ${kindOf(option)[1]}, but found ${show(data?.[key as string])}.`);
  });

/** One setting on each line, in the order of the flags. */
export function settingsText({ $schema, ...settings }: SettingsFile, options: readonly Option[]): string {
  const lines = options.flatMap((option) => {
    const name = option.attributeName() as keyof Settings;
    return settings[name] === undefined ? [] : `,\n  "${name}": ${JSON.stringify(settings[name])}`;
  });
  const schema = $schema === undefined ? '' : `\n  "$schema": ${JSON.stringify($schema)},`;
  return `{${schema}\n  "version": ${VERSION}${lines.join('')}\n}\n`;
}
