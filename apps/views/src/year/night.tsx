import type { Night, NightlyFloors } from '@prophet/forecast';
import { isDear } from '@prophet/forecast/internal/floors';
import { count, money } from '../format';
import { nameOf } from './blocks';

function adviceOf(night: Night): string {
  const { price, usual } = night;
  if (price === null) return night.booked > 0 ? 'Sold out.' : 'Closed, or needed for upgrades.';
  if (isDear(night)) return `Take no less than ${money(night.price)}. You usually take ${money(night.usual)}.`;
  if (usual === null) return price > 0 ? `Take no less than ${money(price)}.` : 'Any price is worth taking.';
  return `Charge your usual rate of ${money(usual)}.${price >= usual / 100 ? ` The floor is ${money(price)}.` : ''}`;
}

function yearBefore({ lastYear }: Night): string {
  if (!lastYear) return 'not in the log';
  return lastYear.rate === null ? 'none sold' : `${lastYear.sold} sold, at ${money(lastYear.rate)} on average`;
}

/** Why a night has its floor. `name` is that of the resource, where there are several. */
export function WhyThisNight({ night, unit, name }: { night: Night; unit: NightlyFloors['unit']; name?: string }) {
  const facts = {
    Booked: count(night.booked, 'unit'),
    'Left to sell': count(night.left, 'unit'),
    'Still expected': `requests for about ${night.expected.toFixed(night.expected < 10 ? 1 : 0)} units`,
    'A year earlier': yearBefore(night),
  };
  return (
    <aside class="night" aria-label="The chosen night" aria-live="polite">
      <h3>
        {nameOf(night.start, unit)} {name && <span class="muted">{name}</span>}
      </h3>
      <p>
        <strong>{adviceOf(night)}</strong>
      </p>
      <dl>
        {Object.entries(facts).map(([term, text]) => (
          <div key={term}>
            <dt>{term}</dt>
            <dd>{text}</dd>
          </div>
        ))}
      </dl>
      {name && <p class="muted">What is left or expected includes any better types.</p>}
    </aside>
  );
}
