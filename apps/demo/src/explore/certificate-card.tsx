import * as Plot from '@observablehq/plot';
import { amount, percent } from '@prophet/views';
import { withMargin } from '../format';
import { Chart } from '../parts/chart';
import type { SolvedAuction, SolvedSelection } from '../worker/solve';
import { Timeline } from './timeline';

export function CertificateCard({ solved }: { solved: SolvedSelection | SolvedAuction }) {
  const { certificate, witness, comparison } = solved;
  const { floor, upperBound, d1, d2, load, objective } = certificate;
  const simulated = (name: string, label: string, fill: string) =>
    comparison.policies
      .filter((policy) => policy.name === name)
      .map(({ mean, margin }) => ({
        label: `${label}: ${withMargin({ mean, margin })}`,
        value: mean,
        margin,
        fill,
      }));
  const prophet = solved.kind === 'selection' ? solved.exactProphet : undefined;
  const isWrong = solved.kind === 'selection' && solved.isWrong;
  const proven = (what: string) => (isWrong ? `The forecast's ${what}` : `Proven ${what}`);
  const rows = [
    { label: `${proven('floor')}: ${amount(floor)}`, value: floor, margin: 0, fill: 'var(--blue)' },
    ...simulated('threshold', "The paper's prices", 'var(--green)'),
    ...(prophet === undefined
      ? simulated('prophet', 'The prophet', 'var(--grey)')
      : [
          {
            label: `The ${objective ? 'best auction' : 'prophet'}, exactly: ${amount(prophet)}`,
            value: prophet,
            margin: 0,
            fill: 'var(--grey)',
          },
        ]),
    { label: `${proven('upper bound')}: ${amount(upperBound)}`, value: upperBound, margin: 0, fill: 'var(--blue)' },
  ];
  const draw = (): Plot.PlotOptions => ({
    height: 46 * rows.length + 54,
    marginLeft: 6,
    marginTop: 12,
    marginBottom: 42,
    x: {
      label: objective
        ? 'Expected revenue (the sum of the prices paid)'
        : 'Expected welfare (the sum of the values taken)',
      nice: true,
      labelAnchor: 'center',
      labelArrow: false,
      grid: true,
      zero: true,
    },
    y: { domain: rows.map(({ label }) => label), axis: null, padding: 0.68 },
    marks: [
      Plot.barX(rows, { x: 'value', y: 'label', fill: 'fill', r: 2 }),
      Plot.ruleY(
        rows.filter(({ margin }) => margin > 0),
        {
          x1: (row) => Math.max(0, row.value - row.margin),
          x2: (row) => row.value + row.margin,
          y: 'label',
          strokeWidth: 2,
          marker: 'tick',
        },
      ),
      Plot.text(rows, { x: 0, y: 'label', text: 'label', textAnchor: 'start', dy: -16, fontSize: 13 }),
    ],
  });

  return (
    <section class="card" aria-labelledby="certificate">
      <h2 id="certificate">What is proven</h2>
      <p>
        On average the paper's prices earn at least{' '}
        <strong>{upperBound > 0 ? percent(floor / upperBound) : 'all'}</strong> of what{' '}
        {objective ? 'any truthful auction' : 'any prophet'} could, if requests come as forecast. A figure with ± is
        simulated, and the whisker is its 95% interval.
      </p>
      {isWrong && <p class="note">Here requests do not come as forecast, so nothing is proven about what is earned.</p>}
      <Chart label={rows.map(({ label }) => label).join('. ')} data={solved} draw={draw} />
      <dl class="facts">
        <div>
          <dt>A matroid? (d1)</dt>
          <dd>
            <b>{d1}</b> {d1 ? 'Yes, which halves the guarantee.' : 'No, so τ is always 0.'}
          </dd>
        </div>
        <div>
          <dt>Blockers (d2)</dt>
          <dd>
            <b>{d2 ? (d2.lower === d2.upper ? d2.upper : `${d2.lower} to ${d2.upper}`) : '–'}</b>{' '}
            {d2
              ? 'The most earlier requests that fit together and each block the same one.'
              : 'With several units of a resource, or cancellations, the load takes its place.'}
          </dd>
        </div>
        <div>
          <dt>Load</dt>
          <dd>
            <b>{amount(load)}</b> The most planned demand in the way of one request.
          </dd>
        </div>
      </dl>
      {witness && (
        <>
          <h3>The witness of d2</h3>
          <p>
            <mark>{witness.blocked}</mark> is blocked by {witness.blockers.length > 1 && 'each of '}
            {witness.blockers.slice(0, 12).join(', ')}
            {witness.blockers.length > 12 && ' and others'}
            {witness.blockers.length > 1
              ? ', which come earlier and can all be taken together.'
              : ', which comes earlier.'}
          </p>
          {witness.agents.length > 0 && (
            <Timeline
              agents={witness.agents}
              fateOf={(id) => (id === witness.blocked ? 'refused' : 'taken')}
              label="The witness of d2"
            />
          )}
        </>
      )}
    </section>
  );
}
