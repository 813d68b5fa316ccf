import { count } from '@prophet/views';
import type { planOf } from '../views';

export type PlanView = Awaited<ReturnType<typeof planOf>>;

const TITLES = { ok: 'The plan is up to date', stale: 'The plan is out of date', empty: 'The plan is empty' };

function ageOf(seconds: number): string {
  if (seconds < 120) return count(seconds, 'second');
  return seconds < 7200 ? count(Math.round(seconds / 60), 'minute') : count(Math.round(seconds / 3600), 'hour');
}

export function Health({ plan }: { plan: PlanView }) {
  const { health, fixed, ageSeconds, planning, clock, time, warnings } = plan;
  const notes = plan.notes.filter((note) => !warnings.includes(note));
  return (
    <section class="card" aria-labelledby="health">
      <h2 id="health">{TITLES[health.status]}</h2>
      {[...(health.reason ? [health.reason] : []), ...warnings].map((warning) => (
        <p class="error" role="alert" key={warning}>
          {warning}
        </p>
      ))}
      <p>
        The {fixed ? 'fixed policy was loaded' : 'plan was made'} {ageOf(ageSeconds)} ago.
        {planning && ' A new one is being made.'}
        {clock === 'replay' && time !== undefined && ` This is a replay, and its time is ${time}.`}
      </p>
      {notes.length > 0 && (
        <details>
          <summary>{count(notes.length, 'note')} on the forecast</summary>
          {notes.map((note) => (
            <p key={note}>{note}</p>
          ))}
        </details>
      )}
    </section>
  );
}
