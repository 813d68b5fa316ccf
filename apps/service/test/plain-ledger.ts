// A ledger of whole nights, kept in the plainest way. It shares no code with the service.

export class PlainLedger {
  /** By id: `{ status, uses, value, price }`, where a use is `{ resource, from, to, units }` in numbers of nights. */
  entries = new Map();
  /** A later one overrides an earlier one. */
  capacities = [];
  hasUpgrades = false;
  lastImported = new Map();
  erasedRows = new Map();
  /** By id, what it has been booked as since a row last moved it. */
  stays = new Map();

  standing(id) {
    const entry = this.entries.get(id);
    return entry?.status === 'booked' || entry?.status === 'held' ? entry.uses : [];
  }

  /** The sets of resources whose rooms a stay must fit in. A single may be given a double, if there are upgrades. */
  setsOf(resource) {
    const both = ['single', 'double'];
    if (!this.hasUpgrades || !both.includes(resource)) return [[resource]];
    return resource === 'single' ? [both] : [['double'], both];
  }

  static unitsOf(uses, set, night) {
    const covering = uses.filter((use) => set.includes(use.resource) && use.from <= night && night < use.to);
    return covering.reduce((sum, { units }) => sum + units, 0);
  }

  leftIn(set, night) {
    const capacities = set.map(
      (resource) =>
        this.capacities.findLast(
          ({ resource: name, from = -Infinity, to = Infinity }) => name === resource && from <= night && night < to,
        ).capacity,
    );
    const all = [...this.entries.keys()].flatMap((id) => this.standing(id));
    return capacities.reduce((a, b) => a + b) - PlainLedger.unitsOf(all, set, night);
  }

  left(resource, night) {
    return Math.min(...this.setsOf(resource).map((set) => this.leftIn(set, night)));
  }

  /** For each night of some uses: the units that they add to what the id has, and the units left. */
  nightsOf(id, uses) {
    return uses.flatMap(({ resource, from, to }) =>
      this.setsOf(resource).flatMap((set) =>
        Array.from({ length: to - from }, (_, i) => ({
          more: PlainLedger.unitsOf(uses, set, from + i) - PlainLedger.unitsOf(this.standing(id), set, from + i),
          left: this.leftIn(set, from + i),
        })),
      ),
    );
  }

  fits(id, uses) {
    return this.nightsOf(id, uses).every(({ more, left }) => more <= 0 || more <= left);
  }

  excess(id, uses) {
    return Math.max(0, ...this.nightsOf(id, uses).map(({ more, left }) => more - left));
  }

  erase(id) {
    const row = this.lastImported.get(id);
    if (row) this.erasedRows.set(id, [...(this.erasedRows.get(id) ?? []), datesOf(row)]);
    this.lastImported.delete(id);
    this.stays.delete(id);
    this.entries.delete(id);
  }

  /** Returns how many rows were applied. */
  merge(rows) {
    const news = rows.filter((row) =>
      this.lastImported.has(row.id)
        ? JSON.stringify(this.lastImported.get(row.id)) !== JSON.stringify(row)
        : !this.erasedRows.get(row.id)?.includes(datesOf(row)),
    );
    return news.filter((row) => this.apply(row)).length;
  }

  /** A new value alone changes only that, and a row that shows a stay which the routes have replaced changes nothing. */
  apply(row) {
    const { id, status, use, value = 0 } = row;
    const [last, entry] = [this.lastImported.get(id), this.entries.get(id)];
    this.lastImported.set(id, row);
    if (last && stayOf(last.status, [last.use]) === stayOf(status, [use])) {
      entry.value = value;
      return true;
    }
    const stay = stayOf(status, [use]);
    if (this.stays.get(id)?.includes(stay) && stayOf(entry.status, entry.uses) !== stay) return false;
    this.entries.set(id, { status, uses: [use], value });
    this.stays.set(id, status === 'booked' ? [stay] : []);
    return true;
  }

  /** Call it after each step. */
  rememberStays() {
    for (const [id, { status, uses }] of this.entries)
      if (status === 'booked') this.stays.set(id, [...new Set([...(this.stays.get(id) ?? []), stayOf(status, uses)])]);
  }
}

const datesOf = ({ use }) => `${use.resource} ${use.from} ${use.to}`;
const stayOf = (status, uses) => `${status} ${uses.map((use) => `${datesOf({ use })} ${use.units}`)}`;
