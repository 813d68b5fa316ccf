// A log as it stands at some moment: what is known, what is on the books, and the window that is still to come.

import type { Time } from '@prophet/core';
import { formatCount, invalid, writeTime } from '@prophet/core/internal/input';
import { option } from '../base/options';
import type { Log, LoggedRequest } from '../requests';
import { type ForecastOptions, type Frame, frameOf } from './frame';
import { completeCancellations, knownWhen, onlyDays } from './knowledge';
import { noteStrays, splitStrays } from './strays';
import { checkLog, chooseWindow, dayLength, exportedAt, midnight, readBound } from './window';

export interface Present {
  readonly frame: Frame;
  readonly now: number;
  /** The bookings that are made from here on are still to come. */
  readonly since: number;
  /** It leaves out the strays, though those that stand are held. */
  readonly known: readonly LoggedRequest[];
  readonly held: readonly (LoggedRequest & { readonly id: string })[];
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

/** The books look cut short when they hold less than this share of what they held a cycle ago, and that was this many. */
const THIN_BOOKS = { share: 0.2, least: 10 };

/** Each booking with an id of its own: its code, or else its line. */
function withIds<Request extends LoggedRequest>(requests: readonly Request[]): (Request & { id: string })[] {
  const taken = new Set<string>();
  return requests.map((request) => {
    let id = request.id || `line ${request.line}`;
    while (taken.has(id)) id += ` (line ${request.line})`;
    taken.add(id);
    return { ...request, id };
  });
}

export const isOnBooks = ({ cancelled, refused, end }: LoggedRequest, now: number): boolean =>
  !cancelled && !refused && end > now;

/** By default the end of the log's last day of bookings, or the clock's time if that is earlier. */
export function presentOf(whole: Log, options: ForecastOptions & { now?: Time }): Present {
  checkLog(whole, options);
  const { log, notes } = completeCancellations(whole);
  const clock = log.times === 'date' ? Date.now() : Infinity;
  const given = readBound(log, 'now', options.now);
  const day = dayLength(log, log.requests, options);
  const now = given ?? Math.min(exportedAt({ ...log, requests: splitStrays(log.requests, day).usual }, options), clock);
  // What is dated after the clock's time is in the log all the same, so it has been booked.
  const booked = log.requests.map((request) =>
    request.at > clock && !log.columns.at ? { ...request, at: Math.min(now, request.at) } : request,
  );
  const all = given === undefined ? booked : knownWhen(booked, (time) => time <= now);
  const { usual: known, strays } = splitStrays(all, day);
  const time = (moment: number) => writeTime(moment, log.times, known.at(-1)?.offset);
  if (!known.some(({ start }) => start < now))
    throw invalid(option('now'), `no request starts before ${time(now)}, so there is no history.`);
  const exact = log.times === 'date' ? new Date(now).toISOString() : now;
  const first = chooseWindow({ ...log, requests: known }, { ...options, from: exact, to: undefined }, 'fit');
  const { from, to } =
    options.from === undefined && options.to === undefined
      ? first
      : chooseWindow(
          { ...log, requests: known },
          { ...options, cycle: first.cycle, from: options.from ?? exact },
          'fit',
        );
  const window = { ...first, from: options.from === undefined ? midnight(now, first.day, first.offset) : from, to };
  const blocks = (whole.blocks ?? []).filter(
    (block) => isOnBooks(block, now) && (given === undefined || block.at <= now),
  );
  const held = withIds([...all.filter((request) => isOnBooks(request, now)), ...blocks]);

  const ago = now - window.period;
  const ahead = held.filter(({ start }) => start >= now).length;
  const aheadThen = known.filter(({ at, start, cancelled }) => at < ago && start >= ago && !cancelled).length;
  const thin = `The log holds ${formatCount(ahead)} bookings that start after ${time(now)}, and a cycle earlier it held ${formatCount(aheadThen)} ahead. If the export leaves out future bookings, prices will be too low: export them too, or give an earlier ${option('now')}.`;
  const wholeDay = given !== undefined && onlyDays(known, window.day);
  return {
    frame: frameOf(log, all.concat(blocks), window, options),
    now,
    since: wholeDay ? midnight(now, window.day, window.offset) + window.day : now,
    known,
    held,
    notes: [...notes, ...noteStrays(strays)],
    warnings: aheadThen >= THIN_BOOKS.least && ahead < THIN_BOOKS.share * aheadThen ? [thin] : [],
  };
}
