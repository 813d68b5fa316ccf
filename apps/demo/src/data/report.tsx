import { amount, count, percent, Table } from '@prophet/views';
import { policyLabel, signed } from '../format';
import type { Backtested } from '../worker/backtest';
import { GainChart, LostChart, PolicyCharts, Swatch } from './charts';
import { Notes } from './notes';

type Row = Omit<Backtested['replays'][number], 'points'>;

function Earnings({ label, rows }: { label: string; rows: readonly Row[] }) {
  return (
    <Table label={label} head={['Policy', 'Earned', 'Over first come', 'Of hindsight', 'Accepted', 'Occupancy']}>
      {rows.map(({ name, value, share, gain, accepted, occupancy }) => (
        <tr key={name}>
          <th scope="row">
            <Swatch name={name} /> {policyLabel(name)}
          </th>
          <td>{amount(value)}</td>
          <td>{signed(gain)}</td>
          <td>{percent(share)}</td>
          <td>{amount(Math.round(accepted))}</td>
          <td>{percent(occupancy)}</td>
        </tr>
      ))}
    </Table>
  );
}

/** More types than these wait for a click. */
const TYPES_SHOWN = 8;

function ByType({ rows = {} }: { rows: Row['byResource'] }) {
  const types = Object.entries(rows);
  if (types.length === 0) return null;
  const hasUpgrades = types.some(([, { upgraded }]) => upgraded !== undefined);
  return (
    <details open={types.length <= TYPES_SHOWN}>
      <summary>The gain by type</summary>
      <Table
        label="What each type earned"
        head={['Booked as', 'Earned', 'Over first come', ...(hasUpgrades ? ['Upgraded'] : [])]}
      >
        {types.map(([name, { value, extraValue, upgraded }]) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            <td>{amount(Math.round(value))}</td>
            <td>{signed(Math.round(extraValue), amount)}</td>
            {hasUpgrades && <td>{amount(Math.round(upgraded ?? 0))}</td>}
          </tr>
        ))}
      </Table>
    </details>
  );
}

export function Report({ found }: { found: Backtested }) {
  const { headline, warnings, replays, estimated, accuracy, requests, from, to, notes } = found;
  const [lead, ...rest] = headline.split(/(?<=\.) (?=[A-Z])/);
  const logged = (
    <>
      <Earnings label="What each policy earned from the logged requests" rows={replays} />
      <PolicyCharts found={found} />
    </>
  );
  return (
    <>
      <Notes notes={warnings} kind="error" />
      <h3 id="earned" class="headline">
        {lead.replace(/\.$/, '')}
      </h3>
      <p>{rest.join(' ')}</p>
      <GainChart found={found} />
      {estimated ? (
        <>
          <Earnings
            label="What each policy is estimated to earn"
            rows={Object.entries(estimated.results).map(([name, row]) => ({ name, ...row }))}
          />
          <LostChart found={found} estimated={estimated} />
          <details>
            <summary>The logged requests alone</summary>
            {logged}
          </details>
        </>
      ) : (
        logged
      )}
      <ByType rows={(estimated?.results.guarded ?? replays.find(({ name }) => name === 'guarded'))?.byResource} />
      <details>
        <summary>How good the forecast was</summary>
        <Table
          label="The forecast's mean error, in units held"
          head={['Days ahead', 'Units held', "The forecast's error", "Last cycle's error"]}
        >
          {accuracy.map(({ ahead, held, error, lastCycleError }) => (
            <tr key={ahead.from}>
              <th scope="row">{`${ahead.from} to ${ahead.to}`}</th>
              <td>{held.toFixed(1)}</td>
              <td>{error.toFixed(1)}</td>
              <td>{lastCycleError.toFixed(1)}</td>
            </tr>
          ))}
        </Table>
      </details>
      <p class="muted">
        This is a replay of the {count(requests, 'logged request')} that start from {from} until {to}, and no guarantee.
        Each plan knew only what was known by then.
      </p>
      <Notes notes={notes} />
    </>
  );
}
