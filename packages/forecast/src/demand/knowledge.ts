// What a log says happened, and what of that was known at a given time.

import { formatCount, invalid } from '@prophet/core/internal/input';
import { option } from '../base/options';
import type { Log, LoggedRequest } from '../requests';

/** Whether the log knows only the day on which these requests were made. */
export const onlyDays = (requests: readonly LoggedRequest[], day: number): boolean =>
  requests.every(({ at, offset }) => (at + offset) % day === 0);

/** The share of a day, before its end, at which its cancellations come: after its requests, and before the next day's. */
const LAST_MOMENT = 1 / 86_400;

/** When a request is made and cancelled, given the length of a day if the log has only days, or else 0. */
export const madeAt = ({ at }: { at: number }, wholeDay: number): number => at + wholeDay / 2;
export function goneAt(
  request: Pick<LoggedRequest, 'at' | 'cancelledAt' | 'offset' | 'end'>,
  wholeDay: number,
): number {
  const { cancelledAt, offset, end } = request;
  if (cancelledAt === undefined) return Infinity;
  const time =
    wholeDay > 0 && (cancelledAt + offset) % wholeDay === 0 ? cancelledAt + (1 - LAST_MOMENT) * wholeDay : cancelledAt;
  return Math.max(Math.min(time, end), madeAt(request, wholeDay));
}

export function uncancelled(request: LoggedRequest): LoggedRequest {
  const { cancelled: _, cancelledAt: __, ...standing } = request;
  return standing;
}

/** The requests that had been made by some time, with only the cancellations that had been. */
export function knownWhen(requests: readonly LoggedRequest[], hasHappened: (time: number) => boolean): LoggedRequest[] {
  return requests
    .filter(({ at }) => hasHappened(at))
    .map((request) =>
      request.cancelledAt === undefined || hasHappened(request.cancelledAt) ? request : uncancelled(request),
    );
}

/** How much each earlier request counts in the going rate, against the next. Nearer to 1 is steadier, and follows the seasons later. */
const MEMORY = 0.98;

/** Many systems wipe the value of a cancelled booking. It is then taken to have had the going rate when it was made. */
function withWipedValues(requests: readonly LoggedRequest[]): LoggedRequest[] {
  const valued = [...requests];
  const going = new Map<string, { value: number; size: number }>();
  for (const i of [...requests.keys()].sort((a, b) => requests[a].at - requests[b].at)) {
    const { value, start, end, units = 1, resource, cancelled } = requests[i];
    const size = units * (end - start);
    const sums = going.get(resource) ?? { value: 0, size: 0 };
    if (value > 0) going.set(resource, { value: MEMORY * sums.value + value, size: MEMORY * sums.size + size });
    else if (cancelled && sums.size > 0) valued[i] = { ...requests[i], value: (size * sums.value) / sums.size };
  }
  return valued;
}

/** A log in which every cancelled request has a time of cancelling and a value, and what was done to make it so. */
export function completeCancellations(log: Log): { log: Log; notes: string[] } {
  const notes: string[] = [];
  let requests = log.requests.filter(({ cancelled, cancelledAt }) => !cancelled || cancelledAt !== undefined);
  if (requests.length === 0)
    throw invalid('', `Every request was cancelled. ${option('cancelled')} says which rows were.`);
  if (requests.length < log.requests.length) {
    const count = formatCount(log.requests.length - requests.length);
    notes.push(
      `Cancelled requests with no time of cancelling are left out, as if cancelled at once: ${count}. ${option('cancelledAtColumn')} gives one.`,
    );
  }
  const cancelled = requests.filter((request) => request.cancelled);
  if (2 * cancelled.filter(({ value }) => value === 0).length > cancelled.length) {
    requests = withWipedValues(requests);
    notes.push('Most cancelled requests have no value, so each is taken to have had the going rate when it was made.');
  }
  return { log: { ...log, requests }, notes };
}
