import { flagOf, withFlags } from '@prophet/forecast/internal/flags';

/** What the forms call the settings that a message may name. */
const LABELS: Record<string, string> = {
  startColumn: 'Starts',
  endColumn: 'Ends',
  valueColumn: 'Total price',
  rateColumn: 'Or nightly price',
  atColumn: 'Booked at',
  unitsColumn: 'Units',
  cancelledAtColumn: 'Cancelled at',
  resourceColumn: 'Column of types',
  rate: 'Rate',
  cancelled: 'Cancelled when',
  served: 'Served when',
  blocked: 'Blocked when',
  where: 'Only rows where',
  sheet: 'Sheet',
  timeZone: 'Time zone',
  dayUse: 'Day use',
  dateOrder: 'Order of dates',
  timeUnit: 'Plain numbers count',
  decimal: 'Decimal mark',
  capacity: 'Capacity',
  upgrades: 'Upgrades',
  merge: 'Merged types',
  loggedCapacity: 'Capacity of the log',
  cycle: 'Cycle',
  from: 'Window from',
  to: 'Window to',
  now: 'Price as of',
};

/** A setting with no control keeps the name of its flag. */
export const labelOf = (name: string): string => LABELS[name] ?? flagOf(name);

const BY_FLAG = new Map(Object.entries(LABELS).map(([name, label]) => [flagOf(name), `“${label}”`]));

export const inFormWords = (message: string): string =>
  withFlags(message).replace(/--[a-z-]+/g, (flag) => BY_FLAG.get(flag) ?? flag);
