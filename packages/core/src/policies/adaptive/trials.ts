import { cached, type Pacer } from '@prophet/lp/internal/work';
import { estimate } from '../../base/estimate';
import { drawRun, STREAM } from '../../game/draws';
import type { Draw } from '../../game/game';
import { gameOf } from '../../game/selection';
import { playDraw } from '../../game/seller';
import { idOf } from '../../inventory/booking';
import { emptyResidual, type Pricing } from '../../pricing/price';
import { demandOf } from '../../problem/model';
import { AgentSeller } from '../agent-seller';
import { pricerFor, type Rule } from '../rule';

/** About how many decisions one rule may be tried on, and the runs that this may come to: time against a surer choice. */
const DECISIONS = 2e5;
const LEAST_RUNS = 2;
const MOST_RUNS = 2000;
/** Long runs differ little, so a few of them are enough, however many the decisions would allow. */
const LONG_RUN = 5000;
const LONG_RUNS = 3;
/** A comparison may stop after this many decisions, and each time that they double. Sooner, it could miss a rare high value. */
const FIRST_LOOK = 5000;
/** It stops at a lead of this many standard errors, given enough runs to tell them, or on long runs at this share of the welfare over √decisions. */
const CLEAR_ERRORS = 3;
const RUNS_FOR_ERROR = 16;
const CLEAR_SHARE = 0.5;

/** Compares rules on common draws, which come from a stream that no reported figure uses. */
export class Trials {
  private readonly runs: number;
  /** About how many decisions a run costs. */
  private readonly effort: number;
  private readonly draws: Draw[] = [];
  /** A small problem repeats its draws. Equal ones are one object, which is played once. */
  private readonly distinct = new Map<string, Draw>();
  private readonly playerOf = cached((rule: Rule) => {
    const pricer = pricerFor(this.pricing, rule);
    const welfare = new Map<Draw, number>();
    return (draw: Draw) => {
      const earned = welfare.get(draw) ?? playDraw(AgentSeller.start(this.pricing.problem.model, pricer), draw);
      welfare.set(draw, earned);
      return earned;
    };
  });

  constructor(
    private readonly pricing: Pricing,
    private readonly pacer: Pacer,
  ) {
    const { slotStart, held } = pricing.problem.model;
    const arrivals = demandOf(pricing.problem.model).probability.reduce((sum, probability) => sum + probability, 0);
    this.effort = arrivals + held.length + (slotStart.length + (emptyResidual(pricing)?.footprint ?? 0)) / 20;
    const most = this.effort >= LONG_RUN ? LONG_RUNS : MOST_RUNS;
    this.runs = Math.max(LEAST_RUNS, Math.min(most, Math.floor(DECISIONS / this.effort)));
  }

  private draw(run: number): Draw {
    if (run < this.draws.length) return this.draws[run];
    let draw = drawRun(gameOf(this.pricing.problem.model), 0, run, STREAM.tuning);
    if (this.runs === MOST_RUNS) {
      const gone = draw.cancellations.map(({ booking, turn }) => [idOf(this.pricing.problem.model, booking), turn]);
      const key = draw.outcomes.join() + JSON.stringify(gone);
      draw = this.distinct.get(key) ?? draw;
      this.distinct.set(key, draw);
    }
    this.draws.push(draw);
    return draw;
  }

  /** Whether a rule earns more than another, by more than `margin` standard errors. */
  async beats(rule: Rule, other: Rule, margin: number): Promise<boolean> {
    const { runs, effort, pacer } = this;
    const [play, playOther] = [this.playerOf(rule), this.playerOf(other)];
    const leads = new Float64Array(runs);
    let look = Math.ceil(FIRST_LOOK / effort);
    for (let done = 1; done <= runs; done++) {
      const draw = this.draw(done - 1);
      leads[done - 1] = play(draw) - playOther(draw);
      if (pacer.due) await pacer.pause('Comparing price rules', done / runs);
      if (done < look) continue;
      look *= 2;
      const { mean, stdErr } = estimate(leads.subarray(0, done));
      if (done >= RUNS_FOR_ERROR && Math.abs(mean) > CLEAR_ERRORS * stdErr) return mean > 0;
      if (effort >= LONG_RUN && Math.abs(mean) > (CLEAR_SHARE * playOther(draw)) / Math.sqrt(done * effort))
        return mean > 0;
    }
    const { mean, stdErr } = estimate(leads);
    return mean > margin * stdErr;
  }
}
