// Chooses the booking's code, and finds what several rows for one stay mean.
import { show } from '@prophet/core/internal/input';
import { option } from '../base/options';
import { reads, says } from '../table/words';
import type { Choice } from './choice';
import { LEAST_ROWS } from './evidence';
import { columnsOf } from './moment';
import { type Profile, share } from './profile';
import { preferring } from './rules';
import type { When } from './when';

export interface Coding {
  readonly code?: Profile;
  /** What a row is for, such as its room. Rows that differ here are not one request, whatever their code. */
  readonly things: readonly Profile[];
  /** What the rows of one code and stay are, where the sample shows it: a unit each, or its nights or payments. */
  readonly repeats?: 'units' | 'parts';
}

/** Each of these columns is kept in memory, and the first few nearly always tell rows apart. */
const MOST_THINGS = 4;
/** The rows at the top of a sample follow each other in the file. In a large file, the others do not. */
const FIRST_ROWS = 50;

const keysOf = (choice: Choice, columns: readonly Profile[]) =>
  choice.sample.map((_, row) => JSON.stringify(columns.map(({ cells }) => cells[row])));

function chooseCode(choice: Choice, stay: readonly Profile[]): Profile | undefined {
  const holdsCodes = (column: Profile) =>
    10 * column.distinct >= column.filled.length && (column.kind === 'text' || column.within(0, Infinity));
  // The rows of one booking have a few dates between them. Those of one channel or room have many.
  const isOfBookings = (column: Profile) =>
    2 * column.distinct >= new Set(keysOf(choice, [column, ...stay]).filter((_, row) => column.cells[row])).size;
  return choice.pick(
    'code',
    'codeColumn',
    choice.options.codeColumn,
    [
      {
        why: "its header names a booking's code",
        test: (column) =>
          says(column.words, 'booking', 'stay', 'job') &&
          reads(column.words, ['code', 'number', 'booking'], ['stay', 'job']) &&
          holdsCodes(column),
      },
      {
        why: 'its header names a code, and few rows share one',
        test: (column) => reads(column.words, ['code'], ['number']) && holdsCodes(column) && isOfBookings(column),
      },
    ],
    ({ words }) => !says(words, 'code', 'number'),
    ({ words }) => !says(words, 'booking'),
    // One order may hold several bookings.
    ({ name }) => /order|commande|pedido|bestell/i.test(name),
  );
}

function repeatsOf(choice: Choice, key: readonly Profile[]): Coding['repeats'] {
  const firsts = new Map<string, number>();
  const differences = keysOf(choice, key).flatMap((text, row) => {
    const first = firsts.get(text) ?? row;
    firsts.set(text, first);
    return first === row || !key[0].cells[row]
      ? []
      : [choice.columns.filter(({ cells }) => cells[row] !== cells[first])];
  });
  if (share(differences, ({ length }) => length === 0) > 0.5) return 'units';
  return share(differences, (columns) => columns.some(({ kind }) => kind === 'date')) > 0.5 ? 'parts' : undefined;
}

/** A file with a row for each guest marks the first of each party, and the others repeat her dates. */
function doubtGuests(choice: Choice, stay: readonly Profile[]): void {
  const stays = keysOf(choice, stay).slice(0, FIRST_ROWS);
  const repeating = [...stays.keys()].filter((row) => stays[row] === stays[row - 1]);
  const leading = [...stays.keys()].filter((row) => stays[row] !== stays[row - 1]);
  if (Math.min(repeating.length, leading.length) < LEAST_ROWS) return;
  const mark = choice.examinable.find(({ cells, distinct }) => {
    const others = [...stays.keys()].filter((row) => cells[row] !== cells[0]);
    return distinct === 2 && others.length >= LEAST_ROWS && others.every((row) => repeating.includes(row));
  });
  if (!mark || choice.options.where?.length) return;
  const kept = `${mark.name}=${mark.cells[0]}`;
  choice.doubt(
    `Each row was taken as a booking, but ${show(mark.name)} marks rows that repeat the dates above them. If they are further guests in the same room, give ${option('where', kept)}.`,
  );
}

export function chooseCoding(choice: Choice, { start, end }: When): Coding {
  const stay = [start, end].flatMap((moment) => (moment ? columnsOf(moment) : []));
  const code = chooseCode(choice, stay);
  const named = choice.free.filter(({ words }) =>
    reads(words, ['thing', 'things'], ['number', 'code', 'kind', 'unknown', 'booking']),
  );
  const things = preferring(
    code ? named : [],
    ({ words }) => !says(words, 'number', 'code'),
    ({ words }) => says(words, 'things', 'kind', 'unknown', 'booking'),
  ).slice(0, MOST_THINGS);
  const repeats = choice.options.repeats ?? (code && repeatsOf(choice, [code, ...stay, ...things]));
  const isJoined = code && code.distinct < code.filled.length;
  if (!isJoined) doubtGuests(choice, stay);
  return { code, things, repeats };
}
