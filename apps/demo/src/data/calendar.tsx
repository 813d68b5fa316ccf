import { useState } from 'preact/hooks';
import { Table } from '../parts/table';
import type { Backtested } from '../worker/backtest';
import { Notes } from './notes';

const price = new Intl.NumberFormat('en', { minimumFractionDigits: 2, maximumFractionDigits: 2 });

function download(csv: string): void {
  const href = URL.createObjectURL(new Blob(['\ufeff', csv], { type: 'text/csv' }));
  Object.assign(document.createElement('a'), { href, download: 'prices.csv' }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function Prices({
  calendar: { now, unit, prices, warnings, csv },
}: {
  calendar: Exclude<Backtested['calendar'], string>;
}) {
  const resources = [...new Set(prices.map(({ resource }) => resource))];
  const [chosen, choose] = useState('');
  const resource = resources.includes(chosen) ? chosen : resources[0];
  const own = prices.filter((cell) => cell.resource === resource);
  const lengths = [...new Set(own.map(({ length }) => length))];
  const rows = own.flatMap((_, i) => (i % lengths.length === 0 ? [own.slice(i, i + lengths.length)] : []));
  const highest = Math.max(...own.map((cell) => (cell.price ?? 0) / cell.length), Number.MIN_VALUE);
  return (
    <>
      <Notes notes={warnings} kind="error" />
      <p>
        The least to accept for one unit, in all, given what was on the books at {now}. At 0, nothing better is
        expected: charge your usual rate. Darker cells ask more for their length.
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
      <Table
        label="The coming prices"
        head={['Start', 'Left', ...lengths.map((length) => `${length} ${length === 1 ? unit.slice(0, -1) : unit}`)]}
      >
        {rows.map((cells) => (
          <tr key={cells[0].start}>
            <th scope="row">{cells[0].start}</th>
            <td>{cells[0].left}</td>
            {cells.map((cell) => (
              <td
                key={cell.length}
                class="heat"
                style={{ '--heat': `${(35 * (cell.price ?? 0)) / cell.length / highest}%` }}
              >
                {cell.price === null ? <span class="muted">sold out</span> : price.format(cell.price)}
              </td>
            ))}
          </tr>
        ))}
      </Table>
      <div class="row">
        <button type="button" class="primary" onClick={() => download(csv)}>
          Download the calendar
        </button>
      </div>
      <p class="muted">
        These move with each booking. <code>prophet serve</code> keeps them up to date for a booking system.
      </p>
    </>
  );
}

export function Calendar({ calendar }: Pick<Backtested, 'calendar'>) {
  return (
    <section class="card" aria-labelledby="prices">
      <h2 id="prices">The coming prices</h2>
      {typeof calendar === 'string' ? <Notes notes={[calendar]} kind="error" /> : <Prices calendar={calendar} />}
    </section>
  );
}
