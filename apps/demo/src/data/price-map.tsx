import * as Plot from '@observablehq/plot';
import { useMemo, useState } from 'preact/hooks';
import { amount } from '../format';
import { Chart } from '../parts/chart';
import type { Backtested } from '../worker/backtest';
import { download, priceTableCsv } from './downloads';

export function PriceMap({ found }: { found: Backtested }) {
  const { prices, dates, policy } = found;
  const resources = [...new Set(prices.cells.map(({ resource }) => resource))];
  const [chosen, choose] = useState('');
  const resource = resources.includes(chosen) ? chosen : resources[0];
  const cells = useMemo(() => prices.cells.filter((cell) => cell.resource === resource), [prices, resource]);
  const highest = cells.reduce((most, { price }) => Math.max(most, price ?? 0), 0);
  const draw = (width: number): Plot.PlotOptions => ({
    height: 300,
    marginBottom: 52,
    x: {
      type: dates ? 'utc' : 'linear',
      label: 'Start of the request',
      labelAnchor: 'center',
      labelArrow: false,
      ticks: width / 90,
    },
    y: { type: 'band', label: `Length (${prices.unit})`, reverse: true, padding: 0.04, labelAnchor: 'top' },
    color: { scheme: 'cividis', domain: [0, highest || 1], label: 'Least price to accept', legend: true },
    marks: [
      Plot.barX(cells, {
        x1: 'start',
        x2: ({ start }) => start + prices.step,
        y: 'length',
        fill: 'price',
        shapeRendering: 'crispEdges',
      }),
    ],
  });
  return (
    <section class="card" aria-labelledby="prices">
      <h2 id="prices">Prices by start and length</h2>
      <p>
        The least that the guarded policy would accept for a whole request, before anything is sold. Its prices then
        move as units are sold and as time passes.
      </p>
      {resources.length > 1 && (
        <label class="field">
          Prices of
          <select value={resource} onChange={(event) => choose(event.currentTarget.value)}>
            {resources.map((name) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </select>
        </label>
      )}
      <Chart
        label={`A heat map of prices, from 0 to ${amount(highest)}. The price table has the same figures.`}
        data={cells}
        draw={draw}
      />
      <div class="row">
        <button
          type="button"
          class="primary"
          onClick={() => download('prices.csv', new Blob([priceTableCsv(found)], { type: 'text/csv' }))}
        >
          Download the price table
        </button>
        <button type="button" onClick={() => download('policy.json', policy)}>
          Download the policy
        </button>
      </div>
      <p class="muted">
        Both are for the window above, and <code>prophet decide</code> runs the policy. To price the future, use{' '}
        <code>prophet fit</code> and <code>prophet price</code>.
      </p>
    </section>
  );
}
