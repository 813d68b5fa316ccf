import * as Plot from '@observablehq/plot';
import { count } from '@prophet/views';
import { policyColour, policyLabel, withMargin } from '../format';
import { Chart } from '../parts/chart';
import type { SolvedAuction, SolvedSelection } from '../worker/solve';

export function ComparisonCard({ solved }: { solved: SolvedSelection | SolvedAuction }) {
  const { runs } = solved.comparison;
  const policies = solved.comparison.policies
    .toSorted((a, b) => b.mean - a.mean)
    .map((policy) => ({
      ...policy,
      text: `${policyLabel(policy.name)}: ${withMargin(policy)}`,
    }));
  const bins = policies.flatMap(({ name, bins: own }) =>
    own.filter(({ share }) => share > 0).map((bin) => ({ name, ...bin })),
  );
  const tallest = Math.ceil(10 * Math.max(...bins.map(({ share }) => share)) - 1e-9) / 10;
  const draw = (): Plot.PlotOptions => ({
    height: 72 * policies.length + 64,
    marginLeft: 42,
    marginBottom: 42,
    marginTop: 24,
    x: {
      label: `${solved.certificate.objective ? 'Revenue' : 'Welfare'} in one run`,
      nice: true,
      labelAnchor: 'center',
      labelArrow: false,
      grid: true,
    },
    y: {
      label: 'Share of runs',
      labelArrow: false,
      labelAnchor: 'top',
      domain: [0, 1.5 * tallest],
      ticks: [0, tallest],
      tickFormat: '.0%',
    },
    fy: { domain: policies.map(({ name }) => name), axis: null, padding: 0.08 },
    marks: [
      Plot.rectY(bins, {
        x1: 'from',
        x2: 'to',
        y: 'share',
        fy: 'name',
        fill: ({ name }) => policyColour(name),
        insetLeft: 0.5,
      }),
      Plot.ruleY([0], { strokeOpacity: 0.4 }),
      Plot.ruleX(policies, { x: 'mean', y1: 0, y2: tallest, fy: 'name', strokeWidth: 2, strokeDasharray: '3 2' }),
      Plot.text(policies, { fy: 'name', text: 'text', frameAnchor: 'top-left', dx: 4, dy: 3, fontSize: 13 }),
    ],
  });

  return (
    <section class="card" aria-labelledby="comparison">
      <h2 id="comparison">The policies compared</h2>
      <p>
        Every policy met the same {count(runs, 'simulated run')}. A dashed line marks each mean, which is given with its
        95% interval.
        {solved.kind === 'selection' &&
          solved.isWrong &&
          ' The policies were made from the wrong forecast, so "Best online" is only the best for that forecast.'}
      </p>
      <Chart label={policies.map(({ text }) => text).join('. ')} data={solved} draw={draw} />
    </section>
  );
}
