import type { Cycle, ForecastOptions } from '@prophet/forecast';
import { fieldsOf, Menu, Text } from './fields';

const CAPACITY = '\\s*\\d+\\s*|([^=]+=\\s*\\d+\\s*,?)+';

function readCapacity(text: string): ForecastOptions['capacity'] {
  if (!text.includes('=')) return Number(text);
  return Object.fromEntries(
    [...text.matchAll(/([^=]+)=\s*(\d+)\s*,?/g)].map(([, name, units]) => [name.trim(), Number(units)]),
  );
}

/** `peaks` are the most units of each resource that the log ever held. */
export function RunForm({
  peaks,
  submit,
}: {
  peaks: Readonly<Record<string, number>>;
  submit(options: ForecastOptions): void;
}) {
  const pools = Object.entries(peaks).map(([name, peak]) => [name, Math.max(peak, 1)]);
  const suggested = pools.length === 1 ? `${pools[0][1]}` : pools.map((pool) => pool.join('=')).join();
  function read(event: Event): void {
    const text = fieldsOf(event);
    const logged = text('logged');
    submit({
      capacity: readCapacity(text('capacity') ?? ''),
      loggedCapacity: logged === undefined || logged === 'none' ? logged : readCapacity(logged),
      from: text('from'),
      to: text('to'),
      cycle: text('cycle') as Cycle | undefined,
    });
  }
  return (
    <form onSubmit={read}>
      <div class="fields">
        <label class="field">
          Capacity
          <input
            key={suggested}
            name="capacity"
            required
            defaultValue={suggested}
            pattern={CAPACITY}
            aria-describedby="suggested"
          />
        </label>
      </div>
      <p class="muted" id="suggested">
        The suggestion is the most that the log ever held at once. Correct it if you have more.
      </p>
      <details>
        <summary>Window and forecast</summary>
        <div class="fields">
          <Text label="Window from" name="from" hint="2025-01-01" />
          <Text label="Window to" name="to" hint="2026-01-01" />
          <Menu label="Cycle" name="cycle" choices={Object.entries({ year: 'Year', week: 'Week', day: 'Day' })} />
          <Text label="Capacity of the log" name="logged" hint="The same, or none" />
        </div>
      </details>
      <button type="submit" class="primary">
        Run the backtest
      </button>
    </form>
  );
}
