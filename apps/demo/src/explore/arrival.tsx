import { amount, count } from '@prophet/views';
import type { Step } from '../worker/solve';

const TERMS_LISTED = 6;
const OBSTACLES: Record<string, string> = {
  'sold-out': 'every unit is already taken for part of the time that she needs',
  declined: 'any price that she might pay would earn less than she shuts out',
  conflict: 'she clashes with a request that was already taken',
  matroid: 'the limit on what may be taken together (the matroid) leaves no room for her',
};

function why({ accepted, value, price, reason, tau = 0, pi = 0 }: Step, forRevenue: boolean): string {
  if (price === null) return `She offers ${amount(value)}, but no offer would do: ${OBSTACLES[reason]}.`;
  if (price === 0) return `She offers ${amount(value)}, and stands in the way of nothing that is worth waiting for.`;
  const cause = forRevenue
    ? 'the one that expects the most above the worth of what she would shut out'
    : `the worth of what she would shut out${price > 1.000001 * (tau + pi) ? ', over her chance of staying' : ''}`;
  return `She ${forRevenue ? 'would pay up to' : 'offers'} ${amount(value)}, which ${accepted ? 'covers' : 'is less than'} her price of ${amount(price)}: ${cause}.`;
}

/** One arrival: her value against her price, and what the price is made of. */
export function Arrival({ step, forRevenue }: { step: Step; forRevenue: boolean }) {
  const { id, accepted, value, price, tau = 0, pi = 0, termCount } = step;
  const terms = step.terms.slice(0, TERMS_LISTED);
  const width = (part: number) => ({ width: `${(100 * part) / Math.max(value, price ?? 0)}%` });
  const rest = pi - terms.reduce((sum, term) => sum + term.amount, 0);
  return (
    <div class="arrival">
      <div>
        <h3>
          {id}{' '}
          <span class={accepted ? 'verdict taken' : 'verdict refused'}>{accepted ? '✓ Taken' : '✕ Turned away'}</span>
        </h3>
        {step.cancelled.length > 0 && <p>Just before, {step.cancelled.join(', ')} cancelled.</p>}
        <p>{why(step, forRevenue)}</p>
        {price !== null && (
          <>
            <div class="meter">
              <span>Her value</span>
              <div class="track">
                <i class="value" style={width(value)} />
              </div>
              <b>{amount(value)}</b>
              <span>Her price</span>
              <div class="track">
                <i class="tau" style={width(tau)} />
                <i class="pi" style={width(pi)} />
                <i class="value" style={width(Math.max(price - tau - pi, 0))} />
              </div>
              <b>{amount(price)}</b>
            </div>
            <ul class="legend">
              <li>
                <i class="tau" /> Room she uses in the matroid (τ): {amount(tau)}
              </li>
              <li>
                <i class="pi" /> Later requests she blocks (π): {amount(pi)}
              </li>
            </ul>
          </>
        )}
      </div>
      {price !== null && terms.length > 0 && (
        <div>
          <h4>The later requests in her π</h4>
          <div class="meter terms">
            {terms.map((term) => [
              <span key="name">{term.agent}</span>,
              <div key="bar" class="track">
                <i class="pi" style={{ width: `${(100 * term.amount) / terms[0].amount}%` }} />
              </div>,
              <b key="amount">{amount(term.amount)}</b>,
            ])}
          </div>
          {termCount > terms.length && (
            <p class="muted">{`and ${amount(rest)} from ${count(termCount - terms.length, 'other')}`}</p>
          )}
        </div>
      )}
    </div>
  );
}
