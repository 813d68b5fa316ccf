import { amount, count, percent } from '@prophet/views';
import { useMemo } from 'preact/hooks';
import { Stepper, useStep } from '../parts/stepper';
import type { SolvedSelection } from '../worker/solve';
import { Arrival } from './arrival';
import { Network } from './network';
import { type Fate, Legend, Timeline } from './timeline';

/** The timeline shows this many requests, around the one that has just come. */
const IN_VIEW = 40;

function Ending({ solved: { agents, steps, ours, hindsight, cancelled, certificate } }: { solved: SolvedSelection }) {
  const came = new Set(steps.slice(0, IN_VIEW).map(({ id }) => id));
  const choices = [
    { title: 'Our choice', ...ours },
    ...(hindsight ? [{ title: "The prophet's choice", ...hindsight }] : []),
  ];
  return (
    <>
      <p>
        {hindsight
          ? `The prophet saw this whole draw beforehand. Without that, the prices earned ${hindsight.welfare > 0 ? percent(ours.welfare / hindsight.welfare) : 'all'} of what he did; the guarantee is on the average over draws.`
          : "The prophet's choice is left out on a problem of this size."}
        {certificate.objective && ` Those are the values served. The buyers paid ${amount(ours.payments)}.`}
        {steps.length > IN_VIEW && ` The pictures show the first ${IN_VIEW} arrivals.`}
      </p>
      <div class="pair">
        {choices.map(({ title, accepted, welfare }) => {
          const taken = new Set(accepted);
          return (
            <div key={title}>
              <h3>
                {title}: {amount(welfare)} <span class="muted">from {count(accepted.length, 'request')}</span>
              </h3>
              <Timeline
                agents={agents.filter(({ id }) => came.has(id))}
                fateOf={(id) => (taken.has(id) ? 'taken' : cancelled.includes(id) ? 'cancelled' : 'refused')}
                label={`${title}: ${accepted.slice(0, IN_VIEW).join(', ') || 'no one'}`}
              />
            </div>
          );
        })}
      </div>
    </>
  );
}

export function Walkthrough({ solved }: { solved: SolvedSelection }) {
  const { agents, steps, arrivals, network } = solved;
  const [step, go] = useStep(
    steps,
    Math.max(
      0,
      steps.findIndex(({ reason }) => reason === 'below-price'),
    ),
  );
  const positions = useMemo(() => new Map(agents.map(({ id }, t) => [id, t])), [agents]);
  const now = steps.at(step);
  const turn = positions.get(now?.id ?? '') ?? 0;
  const first = Math.max(0, Math.min(turn - IN_VIEW / 4, agents.length - IN_VIEW));

  function fateOf(id: string): Fate {
    const past = steps.slice(0, step + 1);
    if (past.some(({ cancelled }) => cancelled.includes(id))) return 'cancelled';
    const decided = past.find((other) => other.id === id);
    if (decided) return decided.accepted ? 'taken' : 'refused';
    if (now?.price !== null && now?.terms.some(({ agent }) => agent === id)) return 'blocked';
    const position = positions.get(id) ?? 0;
    const sameSlot = agents[position].slot !== undefined && agents[position].slot === agents[turn].slot;
    return position < turn || sameSlot ? 'absent' : 'waiting';
  }

  return (
    <section class="card" aria-labelledby="walkthrough">
      <h2 id="walkthrough">One run, request by request</h2>
      <Stepper
        step={step}
        last={steps.length}
        go={go}
        position={now ? `Arrival ${step + 1} of ${amount(arrivals)}` : 'The end'}
      />
      {arrivals > steps.length && <p class="muted">Only the first {steps.length} arrivals can be stepped through.</p>}
      {now && (
        <>
          {network && <Network network={network} fateOf={fateOf} current={now.id} />}
          <Timeline
            agents={agents.slice(first, first + IN_VIEW)}
            fateOf={fateOf}
            current={now.id}
            label={`The requests by resource, when ${now.id} arrives`}
          />
          <Legend />
        </>
      )}
      <div aria-live="polite">
        {now && <Arrival step={now} forRevenue={solved.certificate.objective === 'revenue'} />}
        {!now && (steps.length > 0 ? <Ending solved={solved} /> : <p>No one came in this draw. Try another.</p>)}
      </div>
    </section>
  );
}
