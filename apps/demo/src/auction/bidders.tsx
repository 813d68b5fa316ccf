import { amount, count, Table } from '@prophet/views';
import { bundleValue, supportingClause } from '@prophet/xos';
import { Stepper, useStep } from '../parts/stepper';
import type { SolvedAuction } from '../worker/solve';

type Step = SolvedAuction['steps'][number];

const ITEMS_SHOWN = 40;
const nameOf = (item: string, bidder: string) => (item.startsWith(`${bidder}/`) ? item.slice(bidder.length + 1) : item);
const bundleOf = ({ id, bundle }: Step) => bundle.map((item) => nameOf(item, id)).join(', ') || 'nothing';

function why({ accepted, price, value, tau = 0 }: Step): string {
  if (price === null) return 'Everything that she values is already taken.';
  if (!accepted) return 'No bundle is worth its price to her, so she pays nothing.';
  const parts = tau > 0 ? `, of which ${amount(tau)} is for the room it uses in the matroid (τ)` : '';
  return `It is worth ${amount(value)} to her, and she pays ${amount(price)}${parts}. No other bundle would leave her more than this ${amount(value - price)}.`;
}

function Bidder({ step }: { step: Step }) {
  const { id, accepted, bundle, items, clauses, clauseCount, value } = step;
  const used = accepted && bundleValue(step, bundle) >= value * (1 - 1e-9) ? supportingClause(step, bundle) : undefined;
  return (
    <div class="panel">
      <h3>
        {id}{' '}
        <span
          class={accepted ? 'verdict taken' : 'verdict refused'}
        >{`${accepted ? '✓' : '✕'} Takes ${bundleOf(step)}`}</span>
      </h3>
      <p>{why(step)}</p>
      <Table
        label="Her clauses and the prices of her items"
        head={['Item', 'Price alone', ...clauses.map((_, c) => `Clause ${c + 1}`)]}
      >
        {items.slice(0, ITEMS_SHOWN).map((item) => (
          <tr key={item.id}>
            <th scope="row">{nameOf(item.id, id)}</th>
            <td>{item.price === null ? 'not available' : amount(item.price)}</td>
            {clauses.map((clause, c) => {
              const worth = Object.hasOwn(clause, item.id) ? amount(clause[item.id]) : '–';
              return <td key={c}>{clause === used && bundle.includes(item.id) ? <mark>✓ {worth}</mark> : worth}</td>;
            })}
          </tr>
        ))}
      </Table>
      <p class="muted">
        A clause gives each item a value, and a bundle is worth its best clause's sum.
        {(clauseCount > clauses.length || items.length > ITEMS_SHOWN) &&
          ` This shows part of her ${count(clauseCount, 'clause')} and ${count(items.length, 'item')}.`}
      </p>
    </div>
  );
}

export function Bidders({ solved: { steps, arrivals } }: { solved: SolvedAuction }) {
  const [step, go] = useStep(steps, 0);
  const served = steps.slice(0, step + 1);
  const total = (part: (one: Step) => number | null) => amount(served.reduce((sum, one) => sum + (part(one) ?? 0), 0));
  return (
    <section class="card" aria-labelledby="bidders">
      <h2 id="bidders">One auction, bidder by bidder</h2>
      {steps.length === 0 ? (
        <p>No one came in this draw. Try another.</p>
      ) : (
        <>
          <Stepper step={step} last={steps.length - 1} go={go} position={`Bidder ${step + 1} of ${amount(arrivals)}`} />
          {arrivals > steps.length && (
            <p class="muted">Only the first {steps.length} bidders can be stepped through.</p>
          )}
          <div aria-live="polite">
            <Bidder step={steps[step]} />
          </div>
          <h3>So far</h3>
          <Table label="The bundles sold so far" head={['Bidder', 'Bundle', 'Worth', 'Paid']}>
            {served.slice(-8).map((one) => (
              <tr key={one.id}>
                <th scope="row">{one.id}</th>
                <td>{bundleOf(one)}</td>
                <td>{amount(one.value)}</td>
                <td>{amount(one.price ?? 0)}</td>
              </tr>
            ))}
            <tr class="total">
              <th scope="row" colSpan={2}>
                Welfare and payments
              </th>
              <td>{total((one) => one.value)}</td>
              <td>{total((one) => one.price)}</td>
            </tr>
          </Table>
        </>
      )}
    </section>
  );
}
