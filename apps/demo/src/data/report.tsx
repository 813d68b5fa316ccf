import * as Plot from '@observablehq/plot';
import { amount, count, percent, policyColour, policyLabel } from '../format';
import { Chart } from '../parts/chart';
import { Table } from '../parts/table';
import type { Backtested } from '../worker/backtest';
import { PriceMap } from './price-map';

/** Each line has its own dashes as well as its own colour. */
const DASHES: Record<string, string> = {
  guarded: '',
  adaptive: '1 5',
  threshold: '7 3',
  'bid-price': '7 3 1 3',
  'first-come': '',
  hindsight: '2 3',
};
const strokeOf = (name: string) => ({
  stroke: policyColour(name),
  strokeDasharray: DASHES[name],
  strokeWidth: name === 'guarded' ? 3 : 1.75,
});

function Swatch({ name }: { name: string }) {
  const { stroke, strokeDasharray, strokeWidth } = strokeOf(name);
  return (
    <svg width={28} height={10} aria-hidden="true">
      <line x2={26} y1={5} y2={5} style={{ stroke }} stroke-dasharray={strokeDasharray} stroke-width={strokeWidth} />
    </svg>
  );
}

function Lines({
  found,
  figure,
  y,
  label,
}: {
  found: Backtested;
  figure: 'revenue' | 'occupancy';
  y: Plot.ScaleOptions;
  label: string;
}) {
  const draw = (width: number): Plot.PlotOptions => ({
    height: 300,
    marginLeft: 46,
    marginTop: 28,
    marginBottom: 52,
    x: {
      type: found.dates ? 'utc' : 'linear',
      label: figure === 'revenue' ? 'Start of the request' : 'Time',
      labelAnchor: 'center',
      labelArrow: false,
      ticks: width / 90,
    },
    y: { grid: true, zero: true, labelArrow: false, ...y },
    marks: found.replays.map(({ name, points }) => Plot.line(points, { x: 'time', y: figure, ...strokeOf(name) })),
  });
  return <Chart label={label} data={found} draw={draw} />;
}

export function Report({ found, notes }: { found: Backtested; notes: readonly string[] }) {
  const { replays, forecast, requests, skipped } = found;
  const [guarded] = replays;
  return (
    <>
      <section class="card" aria-labelledby="earned">
        <h2 id="earned">
          Pricing would have earned {percent(Math.abs(guarded.gain))} {guarded.gain < 0 ? 'less' : 'more'} than first
          come, first served
        </h2>
        <p>
          This replays the {count(requests, 'request')} that start from {forecast.from} until {forecast.to}, in the
          order that they were made. Prices came only from the {count(forecast.history, 'request')} before them, with a
          cycle of one {forecast.cycle}.
        </p>
        <Table
          label="What each policy earned"
          head={['Policy', 'Earned', 'Of hindsight', 'Over first come', 'Accepted', 'Occupancy']}
        >
          {replays.map(({ name, value, share, gain, accepted, occupancy }) => (
            <tr key={name}>
              <th scope="row">
                <Swatch name={name} /> {policyLabel(name)}
              </th>
              <td>{amount(value)}</td>
              <td>{percent(share)}</td>
              <td>{`${gain > 0 ? '+' : ''}${percent(gain)}`}</td>
              <td>{amount(accepted)}</td>
              <td>{percent(occupancy)}</td>
            </tr>
          ))}
        </Table>
        <div class="pair">
          <Lines
            found={found}
            figure="revenue"
            y={{ label: 'Cumulative revenue', tickFormat: '~s' }}
            label="Cumulative revenue of each policy. The table gives the totals."
          />
          <Lines
            found={found}
            figure="occupancy"
            y={{ label: 'Occupancy', tickFormat: '.0%', domain: [0, 1] }}
            label="Occupancy under each policy. The table gives the means."
          />
        </div>
        <p class="muted">
          This is one replay, not a guarantee. Requests that were turned away are not in a log, so it understates
          demand. The forecast knows all that started before the window, which is more than was known at its first
          bookings.
        </p>
        {notes.map((note) => (
          <p class="note" key={note}>
            {note}
          </p>
        ))}
        {skipped.count > 0 && (
          <details>
            <summary>{count(skipped.count, 'row')} could not be used</summary>
            <ul>
              {skipped.rows.map(({ line, reason }) => (
                <li key={line}>{`Line ${line}: ${reason}`}</li>
              ))}
            </ul>
          </details>
        )}
      </section>
      <PriceMap found={found} />
    </>
  );
}
