// The options of a forecast, checked.
import { invalid, show } from '@prophet/core/internal/input';
import { option } from '../base/options';
import type { Log, LoggedRequest } from '../requests';
import { capacitiesOf } from './capacities';
import { REACH } from './model';
import { type Upgrades, upgradesOf } from './upgrades';
import type { Window, WindowOptions } from './window';

/** The options that say how to forecast. */
export interface ForecastOptions extends WindowOptions {
  /** The units of each resource, by name, or one number for all. */
  capacity: number | Readonly<Record<string, number>>;
  /** Chains such as `standard<deluxe<suite`, in which each resource may be served by those after it. */
  upgrades?: readonly string[];
  /**
   * Over how many steps on either side each request is spread. In a yearly cycle these are weeks, and by default
   * the most, 30. Otherwise they are hours: by default 1 when the history has fewer than 5 cycles, and else 0.
   */
  smoothing?: number;
  /**
   * The capacity under which the log was made, from which the requests that were turned away are estimated. By default
   * `capacity`. `none` says that the log holds every request.
   */
  loggedCapacity?: number | Readonly<Record<string, number>> | 'none';
}

/** What stays the same from one plan to the next. It is plain data. */
export interface Frame {
  readonly window: Window;
  readonly zone?: string;
  readonly resources: Readonly<Record<string, number>>;
  readonly upgrades: Upgrades;
  /** The capacities under which the log was made. Empty when it holds every request. */
  readonly logged: Readonly<Record<string, number>>;
  readonly smoothing?: number;
  /** What holds units and is no sale. One with a negative value was a sale, which any price would have refused. */
  readonly blocks: readonly LoggedRequest[];
}

export function frameOf(log: Log, requests: readonly LoggedRequest[], window: Window, options: ForecastOptions): Frame {
  const { capacity, loggedCapacity = capacity, smoothing } = options;
  if (smoothing !== undefined && !(Number.isInteger(smoothing) && smoothing >= 0 && smoothing <= REACH))
    throw invalid(option('smoothing'), `expected a whole number from 0 to ${REACH}, but found ${show(smoothing)}.`);
  const resources = capacitiesOf(log, requests, capacity);
  const logged = loggedCapacity === 'none' ? {} : capacitiesOf(log, requests, loggedCapacity, option('loggedCapacity'));
  const blocks = (log.blocks ?? []).filter(
    ({ resource, cancelled, value }) => Object.hasOwn(resources, resource) && !cancelled && value >= 0,
  );
  const upgrades = upgradesOf(Object.keys(resources), options.upgrades);
  return {
    window,
    zone: log.times === 'date' ? log.timeZone : undefined,
    resources,
    upgrades,
    logged,
    smoothing,
    blocks,
  };
}
