import type { Grid } from '../demand/grid';
import { gridOf, momentAt, typicalLength, unitsHeld } from '../demand/grid';
import { knownWhen } from '../demand/knowledge';
import type { Outlook } from '../demand/outlook';
import { poolsOf } from '../demand/upgrades';
import type { LoggedRequest } from '../requests';
import { groupByResource } from '../requests';
import type { World } from './replay';
/** The mean error, in units held at a moment, of forecasts made some time ahead of it. */
export interface Accuracy {
  /** From and up to how many days ahead. */
  readonly ahead: { readonly from: number; readonly to: number };
  /** The units that were held on average, for scale. */
  readonly held: number;
  readonly error: number;
  /** The error of taking the same moment of the latest cycle that had passed. */
  readonly lastCycleError: number;
}

const DAYS_AHEAD = [0, 1, 7, 28, 91, Infinity];

/** Compares each forecast, together with what was then booked, with what the log says was held in the end. */
export class AccuracyMeter {
  private readonly grid: Grid;
  private readonly count: number;
  private readonly sums = DAYS_AHEAD.slice(1).map(() => ({
    moments: 0,
    held: 0,
    error: 0,
    lastCycleError: 0,
    furthest: 0,
  }));
  /** For each resource, its requests in the window, and what all its requests held in the end. */
  private readonly resources: { name: string; own: LoggedRequest[]; held: Float64Array }[];

  /** What the log could have held of each resource, where it has served requests only. */
  private readonly most: Map<string, number>;

  constructor(
    private readonly world: World,
    isServed: boolean,
  ) {
    const { frame, history, requests } = world;
    const pools = poolsOf(frame.upgrades, isServed ? frame.logged : {});
    this.most = new Map(frame.upgrades.names.map((name, r) => [name, pools[r].capacity]));
    this.grid = gridOf(requests, frame.window, { from: frame.window.observed.from, to: frame.window.to });
    this.count = momentAt(this.grid, frame.window.to);
    this.resources = Array.from(groupByResource([...history, ...requests]), ([name, all]) => ({
      name,
      own: all.filter(({ start }) => start >= frame.window.from),
      held: unitsHeld(this.grid, this.count, all, ({ units = 1, cancelled }) => (cancelled ? 0 : units)),
    }));
  }

  add(outlook: Outlook, now: number): void {
    const { grid, count, world } = this;
    const { from, period, day } = world.frame.window;
    // The window's first moments are also held by requests from before it, which nothing forecasts.
    const first = momentAt(grid, Math.max(now, from + typicalLength(world.requests, 0.95)));
    const agents = groupByResource(
      outlook.agents.map(({ twin: { resource, start, end, units = 1 }, probability, stay }) => ({
        resource,
        start,
        end,
        units: units * probability * stay,
      })),
    );
    this.resources.forEach(({ name, own, held }, position) => {
      const booked = world.replan === undefined ? [] : knownWhen(own, (time) => time < now);
      const standing = unitsHeld(grid, count, booked, (request) =>
        request.cancelled ? 0 : (request.units ?? 1) * outlook.chancesOfHeld(request).stay,
      );
      const coming = unitsHeld(grid, count, agents.get(name) ?? [], ({ units }) => units);
      const most = this.most.get(name) || Infinity;
      for (let i = first; i < Math.min(count, momentAt(grid, outlook.window.to)); i++) {
        const ahead = grid.origin + i * grid.spacing - now;
        const before = held[i - Math.round((Math.ceil(ahead / period) * period) / grid.spacing)];
        if (before === undefined) continue;
        const sums = this.sums[DAYS_AHEAD.findLastIndex((days) => days * day <= ahead)];
        sums.moments += position === 0 ? 1 : 0;
        sums.held += held[i];
        sums.error += Math.abs(Math.min(standing[i] + coming[i], most) - held[i]);
        sums.lastCycleError += Math.abs(before - held[i]);
        sums.furthest = Math.max(sums.furthest, Math.ceil(ahead / day));
      }
    });
  }

  read(): Accuracy[] {
    return this.sums.flatMap(({ moments, held, error, lastCycleError, furthest }, band) =>
      moments === 0
        ? []
        : [
            {
              ahead: { from: DAYS_AHEAD[band], to: furthest },
              held: held / moments,
              error: error / moments,
              lastCycleError: lastCycleError / moments,
            },
          ],
    );
  }
}
