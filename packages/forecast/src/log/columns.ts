import { choices, invalid, show } from '@prophet/core/internal/input';
import type { Columns } from './types';

export type { Columns };
export type Role = keyof Columns;
export type Positions = Partial<Record<Role, number>>;

const dated = (stems: string) =>
  stems
    .split(' ')
    .flatMap((stem) =>
      ['', 'datetime', 'date', 'day', 'at', 'on', 'timestamp', 'ts', 'time', 'utc']
        .map((tail) => stem + tail)
        .concat(`date${stem}`, `dateof${stem}`, `time${stem}`),
    );

/** The usual names, the likeliest first. */
const USUAL = {
  start: [
    ...dated('start checkin arrival arrive pickup begin started starts from plugin connection connect startsat'),
    'anreise',
    'arrivee',
    'debut',
    'beginn',
    'von',
    'inicio',
    'entrada',
  ],
  end: [
    ...dated(
      'end checkout departure depart dropoff return returned finish finished ended ends stop until to plugout disconnect',
    ),
    'abreise',
    'ende',
    'fin',
    'bis',
    'salida',
  ],
  value:
    'value revenue totalrevenue total totalprice totalamount totalvalue totalcost amount amountpaid price fare fee charge cost paid payment income sales dollars umsatz betrag preis prix montant importe'.split(
      ' ',
    ),
  at: [
    ...dated(
      'booked booking reserved reservation requested request ordered order created creation submitted submit made',
    ),
    'at',
    'timestamp',
    'gebucht',
  ],
};

/** A header without case, accents, spacing or punctuation. */
const fold = (name: string) =>
  name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
/** The same, without a unit or a currency such as "(EUR)". "(per night)" stays, since a rate is not a total. */
const stem = (name: string) =>
  fold(name.normalize('NFKC').replace(/[([](?![^)\]]*(?:per|\/|ly\b)).*?[)\]]|[ _](?:usd|eur|gbp|chf)\s*$/gi, ''));

function named(header: readonly string[], name: string): number[] {
  const where = (same: (cell: string) => boolean) => [...header.keys()].filter((i) => same(header[i]));
  const exact = where((cell) => cell === name);
  return exact.length > 0 || fold(name) === '' ? exact : where((cell) => fold(cell) === fold(name));
}

/** Words that mark a start or an end within a longer name, such as "Hire start", unless it is of a place or a reading. */
const HINTS: Partial<Record<Role, RegExp>> = {
  start: /\b(?:start|begin|pick ?up|arrival|check ?in)\b/,
  end: /\b(?:end|finish|drop ?off|return|departure|check ?out)\b/,
};
const NOT_A_TIME =
  /\b(?:station|location|place|city|address|id|lat|lng|lon|soc|odometer|km|mileage|meter|year|month|week)\b/;

/** The column called just "date", or −1. */
export const dateColumn = (header: readonly string[]): number =>
  header.findIndex((cell) => ['date', 'datum', 'day'].includes(stem(cell)));

function usual(header: readonly string[], role: keyof typeof USUAL): number[] {
  const rank = header.map((cell) => USUAL[role].indexOf(stem(cell)));
  const exact = [...header.keys()].filter((i) => rank[i] >= 0).sort((a, b) => rank[a] - rank[b]);
  if (exact.length > 0) return exact;
  const words = header.map((cell) => cell.replace(/(?<=[a-z])(?=[A-Z])|[\W_]+/g, ' ').toLowerCase());
  const hinted = [...header.keys()].filter((i) => HINTS[role]?.test(words[i]) && !NOT_A_TIME.test(words[i]));
  return hinted.length === 0 && role === 'start' && dateColumn(header) >= 0 ? [dateColumn(header)] : hinted;
}

/** For each role, the columns that could have it, the likeliest first. */
export function candidates(header: readonly string[], given: Partial<Columns>): Record<Role, number[]> {
  const claimed = Object.values(given).flatMap((name) => (name ? named(header, name) : []));
  const find = (role: Role) => {
    const name = given[role];
    if (name !== undefined) return name === '' ? [] : named(header, name);
    return role === 'resource' ? [] : usual(header, role).filter((i) => !claimed.includes(i));
  };
  const found = {
    at: find('at'),
    start: find('start'),
    end: find('end'),
    value: find('value'),
    resource: find('resource'),
  };
  // In a log of sessions, the time that one was created is its start.
  return found.start.length === 0 && given.start === undefined && given.at === undefined
    ? { ...found, start: found.at, at: [] }
    : found;
}

const MEANING = {
  at: 'when a request was made',
  start: 'when a request starts',
  end: 'when a request ends',
  value: 'what a request is worth',
  resource: 'the resource',
};

/** Settles the columns, or says which flag would. */
export function chooseColumns(
  header: readonly string[],
  line: number,
  given: Partial<Columns>,
  notes: string[],
): Positions {
  const positions: Positions = {};
  const found = candidates(header, given);
  for (const role of ['start', 'end', 'value', 'at', 'resource'] as const) {
    const [first, ...others] = found[role];
    const flag = `--${role}-column`;
    if (first === undefined) {
      const problem = given[role]
        ? `there is no column ${show(given[role])}`
        : `no column has a usual name for ${MEANING[role]}`;
      if (given[role] || !['at', 'resource'].includes(role))
        throw invalid(`line ${line}`, `${problem}. Name one of ${choices(header.filter(Boolean))} with ${flag}.`);
      continue;
    }
    if (others.some((i) => stem(header[i]) === stem(header[first]))) {
      throw invalid(
        `line ${line}`,
        `two columns are called ${show(header[first])}, or nearly. Give them different names, and choose one with ${flag}.`,
      );
    }
    const rivals = others.filter((i) => i !== clockColumn(header, first)).map((i) => header[i]);
    if (rivals.length > 0)
      notes.push(
        `${show(header[first])} was taken for ${MEANING[role]}, and not ${choices(rivals)}. ${flag} changes that.`,
      );
    positions[role] = first;
  }
  return positions;
}

/** The column that holds the time of day for a column of dates, as "start time" does for "start date", or −1. */
export function clockColumn(header: readonly string[], position: number): number {
  const base = stem(header[position]).replace(/^date|(?:date|datum|day)$/, '');
  const names = [`${base}time`, `time${base}`, `${base}zeit`, `${base}hour`];
  return header.findIndex((cell, i) => i !== position && names.includes(stem(cell)));
}
