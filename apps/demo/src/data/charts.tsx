import * as Plot from '@observablehq/plot';
import { policyColour, signed } from '../format';
import { Chart } from '../parts/chart';
import type { Backtested } from '../worker/backtest';

/** Each line has its own width or dashes as well as its own colour. */
const strokeOf = (name: string) => ({
  stroke: policyColour(name),
  strokeDasharray: name === 'hindsight' ? '2 3' : '',
  strokeWidth: name === 'guarded' ? 3 : 1.75,
});

export function Swatch({ name }: { name: string }) {
  const { stroke, strokeDasharray, strokeWidth } = strokeOf(name);
  return (
    <svg width={28} height={10} aria-hidden="true">
      <line x2={26} y1={5} y2={5} style={{ stroke }} stroke-dasharray={strokeDasharray} stroke-width={strokeWidth} />
    </svg>
  );
}

function OverTime({
  found,
  y,
  label,
  marks,
}: {
  found: Backtested;
  y: Plot.ScaleOptions;
  label: string;
  marks(): Plot.Markish[];
}) {
  const draw = (width: number): Plot.PlotOptions => ({
    height: 300,
    marginLeft: 46,
    marginTop: 28,
    marginBottom: 40,
    x: { type: found.dates ? 'utc' : 'linear', label: null, ticks: width / 90 },
    y: { grid: true, zero: true, nice: true, labelArrow: false, ...y },
    marks: marks(),
  });
  return <Chart label={label} data={found} draw={draw} />;
}

/** The gain over first come with its interval: as estimated, if it is, and on the logged requests. */
export function GainChart({ found }: { found: Backtested }) {
  const { estimated, replays } = found;
  const cases = [
    ['Estimate', estimated?.results.guarded],
    [estimated ? 'If nobody was turned away' : 'Gain', replays.find(({ name }) => name === 'guarded')],
  ] as const;
  const rows = cases.flatMap(([name, result]) => {
    if (!result?.interval) return [];
    const { gain, interval } = result;
    const short = `${name}: ${signed(gain)}`;
    return { gain, ...interval, short, text: `${short} (${signed(interval.low)} to ${signed(interval.high)})` };
  });
  if (rows.length === 0) return null;
  const draw = (width: number): Plot.PlotOptions => ({
    height: 50 * rows.length + 56,
    marginLeft: 22,
    marginTop: 14,
    marginBottom: 42,
    x: {
      label: 'Gain over first come, with its 90% interval',
      tickFormat: '+~%',
      ticks: width / 110,
      nice: true,
      zero: true,
      grid: true,
      labelAnchor: 'center',
      labelArrow: false,
    },
    y: { domain: rows.map(({ text }) => text), axis: null, type: 'point', padding: 0.45 },
    marks: [
      Plot.ruleX([0], { strokeOpacity: 0.5 }),
      Plot.ruleY(rows, {
        x1: 'low',
        x2: 'high',
        y: 'text',
        stroke: 'var(--blue)',
        strokeWidth: 10,
        strokeOpacity: 0.35,
      }),
      Plot.dot(rows, { x: 'gain', y: 'text', fill: 'var(--blue)', r: 6 }),
      Plot.text(rows, {
        y: 'text',
        text: 'short',
        frameAnchor: 'left',
        dy: -19,
        fontSize: 13,
        fill: 'var(--ink)',
        stroke: 'var(--card)',
      }),
    ],
  });
  return <Chart label={rows.map(({ text }) => text).join('. ')} data={found} draw={draw} />;
}

export function PolicyCharts({ found }: { found: Backtested }) {
  const lines = (y: string) => () =>
    found.replays.map(({ name, points }) => Plot.line(points, { x: 'time', y, ...strokeOf(name) }));
  return (
    <div class="pair">
      <OverTime
        found={found}
        y={{ label: 'Cumulative revenue', tickFormat: '~s' }}
        label="Cumulative revenue of each policy. The table gives the totals."
        marks={lines('revenue')}
      />
      <OverTime
        found={found}
        y={{ label: 'Occupancy', tickFormat: '.0%', domain: [0, 1] }}
        label="Occupancy under each policy. The table gives the means."
        marks={lines('occupancy')}
      />
    </div>
  );
}

export function LostChart({
  found,
  estimated: { lost, full },
}: {
  found: Backtested;
  estimated: NonNullable<Backtested['estimated']>;
}) {
  const marks = () => [
    Plot.areaY(lost, { x: 'time', y: 'logged', fill: 'var(--blue)', fillOpacity: 0.55 }),
    Plot.areaY(lost, { x: 'time', y1: 'logged', y2: 'wanted', fill: 'var(--orange)', fillOpacity: 0.7 }),
    Plot.ruleY([1], { strokeDasharray: '3 3' }),
    Plot.ruleY(full, { x1: 'from', x2: 'to', y: 0, dy: -4, strokeWidth: 8, stroke: 'var(--ink)' }),
  ];
  return (
    <>
      <OverTime
        found={found}
        y={{ label: 'Occupancy and demand, as a share of the capacity', tickFormat: '.0%' }}
        label="The log's occupancy, the demand that is estimated lost, and when it was full."
        marks={marks}
      />
      <ul class="legend">
        <li>
          <i class="served" /> Served
        </li>
        <li>
          <i class="lost" /> Estimated to have been turned away
        </li>
        <li>
          <i class="full" /> When it was full
        </li>
      </ul>
    </>
  );
}
