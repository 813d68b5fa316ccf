import type { Engine } from '../engine';
import type { Planner } from '../planning/planner';

/** The upper ends of the buckets of time, in seconds. */
const BUCKETS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, Infinity];

const add = (counts: Map<string, number>, labels: string) => counts.set(labels, (counts.get(labels) ?? 0) + 1);

const family = (
  name: string,
  type: string,
  help: string,
  samples: Iterable<readonly [suffix: string, value: number]>,
) =>
  `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n${Array.from(samples, ([suffix, value]) => `${name}${suffix} ${value}\n`).join('')}`;

/** No label holds a caller's text. */
export class Metrics {
  private readonly requests = new Map<string, number>();
  private readonly decisions = new Map<string, number>();
  private readonly buckets = BUCKETS.map(() => 0);
  private seconds = 0;

  count(route: string, status: number, seconds: number): void {
    add(this.requests, `{route="${route}",status="${status}"}`);
    for (let i = BUCKETS.length - 1; seconds <= BUCKETS[i]; i--) this.buckets[i]++;
    this.seconds += seconds;
  }

  countDecision(reason: string): void {
    add(this.decisions, `{reason="${reason}"}`);
  }

  text({ state, trouble }: Engine, { failures, health }: Planner): string {
    const buckets = BUCKETS.map(
      (end, i) => [`_bucket{le="${end === Infinity ? '+Inf' : end}"}`, this.buckets[i]] as const,
    );
    return [
      family('prophet_http_requests_total', 'counter', 'Requests answered.', this.requests),
      family('prophet_http_request_seconds', 'histogram', 'The time to answer.', [
        ...buckets,
        ['_sum', this.seconds],
        ['_count', this.buckets[BUCKETS.length - 1]],
      ]),
      family('prophet_decisions_total', 'counter', 'Decisions answered, repeats included.', this.decisions),
      family('prophet_last_event', 'gauge', 'The number of the last event seen.', [['', state.last.seq]]),
      family('prophet_plan_age_seconds', 'gauge', 'The time since the plan in force was made.', [
        ['', (Date.now() - state.prices.plan.made) / 1000],
      ]),
      family('prophet_plan_failures_total', 'counter', 'Plans that could not be made.', [['', failures]]),
      family('prophet_plan_ok', 'gauge', '0 when the plan is empty or stale.', [['', health.status === 'ok' ? 1 : 0]]),
      family('prophet_database_up', 'gauge', '0 when the database has just failed.', [['', trouble ? 0 : 1]]),
    ].join('');
  }
}
