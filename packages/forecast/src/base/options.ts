// The options that say how to read a log, and how a message names an option.

/** The order of day, month and year in a date that is all digits. */
export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** The decimal mark of a log's numbers. */
export type Decimal = 'point' | 'comma';

/** What a log's plain numbers count. */
export type TimeUnit = 'days' | 'hours' | 'minutes' | 'seconds' | 'milliseconds';

const TIME_UNITS: readonly TimeUnit[] = ['days', 'hours', 'minutes', 'seconds', 'milliseconds'];

/** The values of the options that take one of a few words. */
export const CHOICES = {
  dateOrder: ['dmy', 'mdy', 'ymd'],
  decimal: ['point', 'comma'],
  repeats: ['units', 'parts'],
  timeUnit: TIME_UNITS,
  lengthUnit: TIME_UNITS,
} as const;

/** The header of each column of a log. A role that is worked out is described, as in "arrival + nights". */
export interface Columns {
  /** When the request was made. Without it, a request is made when it starts. */
  at?: string;
  start: string;
  end: string;
  /** What the whole request is worth: a total, not a rate. */
  value: string;
  /** Which pool it draws on. Without it there is one, named `default`. */
  resource?: string;
}

/** What to tell {@link readLog} when the file does not settle it. For any column, `''` means that there is none. */
export interface LogOptions {
  /** Headers, in any case or spacing. Those not given are chosen by their words and their cells. */
  columns?: Partial<Columns>;
  /** The year, month and day of the start, when each has its own column. */
  dateColumns?: readonly [year: string, month: string, day: string];
  /** In place of an end: columns whose sum is the length. */
  lengthColumns?: readonly string[];
  /** What a length counts, where its header does not say. */
  lengthUnit?: TimeUnit;
  /** In place of a total: a price for each unit and each night, or each hour or minute if its header says so. */
  rateColumn?: string;
  /** For a log with no values: a price for each unit and each stretch of time, such as `80/night` or `1/minute`. */
  rate?: string;
  /** In place of a booking time: how many days before its start a request was made. */
  noticeColumn?: string;
  /** The time zone of each row. */
  zoneColumn?: string;
  /** The booking's code. Rows with the same code, times and resource are one request. */
  codeColumn?: string;
  /** What such rows are: a unit each, or the nights or payments of one stay. */
  repeats?: 'units' | 'parts';
  /** How many units each row takes. */
  unitsColumn?: string;
  /** When a booking was cancelled. */
  cancelledAtColumn?: string;
  /** More rows that are cancelled, each `COLUMN=VALUE` or `COLUMN!=VALUE`. With `''` among them, only those are. */
  cancelled?: readonly string[];
  /** Rows that were served whatever their status says, written the same way. */
  served?: readonly string[];
  /** Rows that hold their units and are no sale, such as an owner's own stay. With `''` among them, only those are. */
  blocked?: readonly string[];
  /** Keeps the rows that meet these, written the same way. Of several `=` on one column, one is enough. */
  where?: readonly string[];
  /** Resources that are taken as one, each list after its new name, as in `standard=Double|Twin`. */
  merge?: readonly string[];
  /** Whether a row that ends on the day that it starts holds that day. By default, if a cell says "day use". */
  dayUse?: boolean;
  /** For dates such as 01/02/2026, when no row settles it. */
  dateOrder?: DateOrder;
  /** For numbers such as 1,234, when no row settles it. */
  decimal?: Decimal;
  /** The IANA zone, such as `Europe/Lisbon`, of times that have none of their own. */
  timeZone?: string;
  /** For times that are plain numbers. By default days, or Unix time when they are that large. */
  timeUnit?: TimeUnit;
  /** The sheet of a workbook. */
  sheet?: string;
  /** @internal The rows only bring some books up to date, so there may be none, and they need no value. */
  isUpdate?: boolean;
}

type ForecastOption =
  | 'capacity'
  | 'upgrades'
  | 'refresh'
  | 'resource'
  | 'loggedCapacity'
  | 'cycle'
  | 'smoothing'
  | 'from'
  | 'to'
  | 'now'
  | 'replan'
  | 'lengths';
export type OptionName = Exclude<keyof LogOptions, 'columns'> | `columns.${keyof Columns}` | ForecastOption;

/** The lists of conditions that say what became of a row. */
const MARKS = ['cancelled', 'served', 'blocked'] as const;
const LISTS = ['where', ...MARKS] as const;

/** An option as a message names it, with a value to give it if there is one. The command line turns it into a flag. */
export function option(name: OptionName, value?: string): string {
  if (value === undefined) return `\`${name}\``;
  return `\`${name}: ${LISTS.some((list) => list === name) ? `[${JSON.stringify(value)}]` : JSON.stringify(value)}\``;
}

export const flagOf = (name: string): string =>
  `--${name.replace(/^columns\.(\w+)/, '$1Column').replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** A user's text, which is always quoted, or else an option. */
const NAMED = /"(?:[^"\\]|\\.)*"|`([a-z][\w.]*)(?:: \[?("(?:[^"\\]|\\.)*")\]?)?`/g;

/** A message with flags in place of options. */
export const withFlags = (message: string): string =>
  message.replace(NAMED, (whole, name?: string, value?: string) => {
    if (name === undefined) return whole;
    return value === undefined ? flagOf(name) : `${flagOf(name)} ${value.replace(/^"([\w/.]+)"$/, '$1')}`;
  });

/** Options that say the same thing in different ways, so that only one of each group may be given. */
export const ALTERNATIVES: readonly (readonly OptionName[])[] = [
  ['columns.start', 'dateColumns'],
  ['columns.end', 'lengthColumns'],
  ['columns.value', 'rateColumn', 'rate'],
  ['columns.at', 'noticeColumn'],
];

/** The options that are given, by their names. */
export function entriesOf({ columns = {}, ...rest }: LogOptions): Map<OptionName, unknown> {
  const all = [...Object.entries(columns).map(([role, name]) => [`columns.${role}`, name]), ...Object.entries(rest)];
  return new Map(all.filter(([, value]) => value !== undefined) as [OptionName, unknown][]);
}

/** Whether an option names something, and does not only turn a guess off. */
export const isNaming = (value: unknown): boolean => (Array.isArray(value) ? value.some(Boolean) : Boolean(value));

export function optionsFrom(entries: Iterable<readonly [OptionName, unknown]>): LogOptions {
  const all = [...entries];
  const columns = all.flatMap(([name, value]) =>
    name.startsWith('columns.') ? [[name.slice('columns.'.length), value]] : [],
  );
  const rest = all.filter(([name]) => !name.startsWith('columns.'));
  return { ...(columns.length > 0 && { columns: Object.fromEntries(columns) }), ...Object.fromEntries(rest) };
}

/** The earlier options, less each condition to which the later ones give another meaning. */
function withoutContradicted(earlier: LogOptions, later: LogOptions): LogOptions {
  const plain = (condition: string) => condition.replace(/\s/g, '').toLowerCase();
  const lists = MARKS.map((name) => {
    const others = MARKS.flatMap((other) => (other === name ? [] : (later[other] ?? []))).map(plain);
    const kept = earlier[name]?.filter((condition) => condition === '' || !others.includes(plain(condition)));
    return [name, kept?.length ? kept : undefined];
  });
  return { ...earlier, ...Object.fromEntries(lists) };
}

/** Later options overrule earlier ones, their alternatives, and what they said of the same condition. */
export function overruled(earlier: LogOptions, later: LogOptions): LogOptions {
  const merged = entriesOf(withoutContradicted(earlier, later));
  const given = entriesOf(later);
  for (const [name, value] of given) {
    const group = isNaming(value) ? ALTERNATIVES.find((names) => names.includes(name)) : undefined;
    for (const other of group ?? []) if (!given.has(other)) merged.delete(other);
    merged.set(name, value);
  }
  return optionsFrom(merged);
}

/** The same, but lists of conditions are added to each other. */
export function mergeOptions(earlier: LogOptions, later: LogOptions): LogOptions {
  const kept = withoutContradicted(earlier, later);
  const lists = LISTS.filter((name) => kept[name] && later[name]).map(
    (name) => [name, [...new Set([kept[name], later[name]].flat())]] as const,
  );
  return { ...overruled(earlier, later), ...Object.fromEntries(lists) };
}

/** The options that a message names, each with the value that it suggests, if any. */
export function optionsNamed(message: string): { flag: string; value?: string }[] {
  const named = [...message.matchAll(NAMED)].filter(([, name]) => name !== undefined);
  const distinct = new Map(named.map((match) => [match[0], match])).values();
  return Array.from(distinct, ([, name, value]) => ({ flag: flagOf(name), value: value && JSON.parse(value) }));
}
