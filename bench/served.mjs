const DAY = 86_400_000;

/**
 * The log that a hotel with so many rooms would have kept. Of the requests that start before `until`, it leaves out those
 * that first come, first served would have refused. The requests are in order of booking.
 */
export function served(requests, rooms, until = Infinity) {
  const guests = new Map();
  return requests.filter((request) => {
    if (request.start >= until) return true;
    const nights = Array.from({ length: (request.end - request.start) / DAY }, (_, i) => request.start + i * DAY);
    const standing = (night) => (guests.get(night) ?? []).filter(({ cancelledAt }) => !(cancelledAt < request.at));
    if (nights.some((night) => standing(night).length >= rooms)) return false;
    for (const night of nights) guests.set(night, [...standing(night), request]);
    return true;
  });
}
