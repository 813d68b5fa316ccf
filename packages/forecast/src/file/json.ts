// JSON and JSON Lines. A record is an object, whose nested keys are joined by dots, or a list under a header.
import { checkLimit, choices, invalid, show } from '@prophet/core/internal/input';
import { clean, isFraction, textOf } from './cells';
import { checkColumns, checkRows, type Scan, tableOf, type Wanted } from './gather';
import { best, headerMerit } from './header';
import { parse, type Visit, walk } from './json-walk';
import type { ScoreHeader, Table } from './table';
import type { Text } from './text';

const MAX_LISTS = 1000;
/** So many entries of each list are looked at, to choose among lists and to find the names of columns. */
const FIRST_ENTRIES = 500;

interface List {
  /** Undefined for the values at the top of the file. */
  readonly path?: string;
  readonly first: unknown[];
  readonly line: number;
  count: number;
  lastLine: number;
  /** Whether two entries start on one line. */
  crowded: boolean;
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A key of the records, with its column once it has had a value, and the keys that were nested in it. */
interface Key {
  readonly name: string;
  position?: number;
  readonly inner: Map<string, Key>;
}

/** Turns objects into cells, and gives each new key a column. */
class Flattener {
  readonly header: string[] = [];
  private readonly root: Key = { name: '', inner: new Map() };
  private keys = 0;

  /** `typed` is given the positions of the columns that have a fraction. */
  constructor(private readonly typed?: Set<number>) {}

  cells(record: Record<string, unknown>, wanted: Wanted): string[] {
    const cells = this.header.map(() => '');
    this.fill(cells, record, this.root, wanted);
    return cells;
  }

  private fill(cells: string[], record: Record<string, unknown>, outer: Key, wanted: Wanted): void {
    for (const name in record) {
      let key = outer.inner.get(name);
      if (!key) {
        checkColumns(++this.keys);
        key = { name: outer === this.root ? name : `${outer.name}.${name}`, inner: new Map() };
        outer.inner.set(name, key);
      }
      const value = record[name];
      if (isObject(value)) this.fill(cells, value, key, wanted);
      else if (value !== null) {
        key.position ??= this.header.push(clean(key.name)) - 1;
        if (isFraction(value)) this.typed?.add(key.position);
        cells[key.position] = wanted !== 'none' && wanted[key.position] !== false ? textOf(value) : '';
      }
    }
  }
}

function listsOf(text: Text): List[] {
  const lists = new Map<string | undefined, List>();
  const add = (json: string, line: number, path?: string) => {
    const list = lists.get(path) ?? { path, first: [], line, count: 0, lastLine: 0, crowded: false };
    if (list.count === 0) lists.set(path, list);
    checkLimit('or more lists in the JSON', lists.size, MAX_LISTS, 'Put the requests in one list.');
    if (list.count < FIRST_ENTRIES) list.first.push(parse(json, line));
    // One entry may be a header.
    checkRows(list.count++);
    list.crowded ||= line === list.lastLine;
    list.lastLine = line;
  };
  const single = walk(text, 'lists', add);
  const hasRecords = [...lists.values()].some(({ first }) => typeof first[0] === 'object');
  if (!single || (!hasRecords && text.top.trimStart().startsWith('{'))) {
    lists.clear();
    walk(text, 'top', (json, line) => add(json, line));
  }
  return [...lists.values()];
}

/** The names of a list's columns. Rows that are lists have them in the first row, or in another list beside them. */
function headerOf(list: List, lists: readonly List[], scoreHeader: ScoreHeader): { names: string[]; skip: number } {
  const [top] = list.first;
  if (!Array.isArray(top)) {
    const flattener = new Flattener();
    for (const record of list.first.filter(isObject)) flattener.cells(record, 'none');
    return { names: flattener.header, skip: 0 };
  }
  const nameOf = (entry: unknown) => clean(textOf(isObject(entry) ? (entry.name ?? entry.label ?? entry.id) : entry));
  const beside = lists
    .filter(({ first, count }) => count === top.length && !Array.isArray(first[0]))
    .map(({ first }) => ({ names: first.map(nameOf), skip: 0 }));
  return best([{ names: top.map(nameOf), skip: 1 }, ...beside], ({ names }) => headerMerit(names, scoreHeader));
}

export function jsonTable(text: Text, scoreHeader: ScoreHeader, notes: string[]): Table {
  const lists = listsOf(text);
  const tables = lists
    .filter(({ first }) => typeof first[0] === 'object')
    .map((list) => ({ ...list, ...headerOf(list, lists, scoreHeader) }))
    .sort((a, b) => b.count - a.count);
  if (tables.length === 0)
    throw invalid('', 'The JSON has no records. A log needs a list with an object for each request.');
  const chosen = best(tables, ({ names }) => scoreHeader(names));
  const { path, crowded, skip } = chosen;
  const others = tables.filter((other) => other !== chosen).map((other) => other.path ?? '');
  if (others.length > 0) notes.push(`The list ${show(path)} was read, and not ${choices(others)}.`);
  if (crowded) notes.push('The JSON has several records on a line, so "line 3" means its third record.');

  const typed = new Set<number>();
  const cellOf = (value: unknown, position: number) => {
    if (isFraction(value)) typed.add(position);
    return textOf(value);
  };
  const flattener = Array.isArray(chosen.first[0]) ? undefined : new Flattener(typed);
  const scan: Scan = (sink) => {
    let count = 0;
    const visit: Visit = (json, at, within) => {
      if (path !== undefined && within !== path) return;
      count++;
      if (count <= skip) return;
      const line = crowded ? count : at;
      const record = parse(json, at);
      if (flattener && isObject(record)) sink.add(line, flattener.cells(record, sink.wanted));
      else if (!flattener && Array.isArray(record)) sink.add(line, record.map(cellOf));
      else
        throw invalid(
          `line ${line}`,
          `expected ${flattener ? 'an object' : 'a list'} like the first record, but found ${show(record)}.`,
        );
    };
    walk(text, path === undefined ? 'top' : 'lists', visit);
  };
  return tableOf(flattener?.header ?? chosen.names, crowded ? 1 : chosen.line, scan, notes, typed);
}
