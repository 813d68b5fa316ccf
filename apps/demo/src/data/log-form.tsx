import type { Columns, Cycle, DateOrder, Decimal, FitOptions, LogOptions, TimeUnit } from '@prophet/forecast';
import { useState } from 'preact/hooks';

interface Props {
  name: string;
  header: readonly string[];
  columns: Partial<Columns>;
  capacity?: number;
  submit(options: LogOptions & FitOptions): void;
}

const ROLES = { start: 'Starts', end: 'Ends', value: 'Worth in all', at: 'Made at', resource: 'Resource' };
const NONE: Partial<Record<keyof Columns, string>> = {
  value: 'None: use the rate',
  at: 'None: when it starts',
  resource: 'None: one pool',
};

function Menu({ label, name, choices }: { label: string; name: string; choices: Record<string, string> }) {
  return (
    <label class="field">
      {label}
      <select name={name}>
        <option value="">Automatic</option>
        {Object.entries(choices).map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

function readCapacity(text: string): FitOptions['capacity'] {
  if (!text.includes('=')) return Number(text);
  return Object.fromEntries(
    [...text.matchAll(/([^=]+)=\s*(\d+)\s*,?/g)].map(([, name, units]) => [name.trim(), Number(units)]),
  );
}

export function LogForm({ name, header, columns, capacity, submit }: Props) {
  const [chosen, setChosen] = useState(columns);
  function read(event: SubmitEvent): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget as HTMLFormElement);
    const text = (field: string) => String(form.get(field) ?? '').trim() || undefined;
    submit({
      columns: Object.fromEntries(Object.keys(ROLES).map((role) => [role, text(role) ?? ''])),
      capacity: readCapacity(text('capacity') ?? ''),
      rate: text('rate'),
      sheet: text('sheet'),
      from: text('from'),
      to: text('to'),
      cycle: text('cycle') as Cycle | undefined,
      timeUnit: text('timeUnit') as TimeUnit | undefined,
      dateOrder: text('dateOrder') as DateOrder | undefined,
      decimal: text('decimal') as Decimal | undefined,
    });
  }
  return (
    <form onSubmit={read}>
      <fieldset class="fields">
        <legend>Confirm the columns of {name}</legend>
        {(Object.keys(ROLES) as (keyof Columns)[]).map((role) => (
          <label class="field" key={role}>
            {ROLES[role]}
            <select
              name={role}
              required={!NONE[role]}
              value={chosen[role] ?? ''}
              onChange={(event) => setChosen({ ...chosen, [role]: event.currentTarget.value })}
            >
              <option value="">{NONE[role] ?? 'Choose a column'}</option>
              {[...new Set(header)].filter(Boolean).map((title) => (
                <option key={title} value={title}>
                  {title}
                </option>
              ))}
            </select>
          </label>
        ))}
        {!chosen.value && (
          <label class="field">
            Rate
            <input name="rate" placeholder="80/night" />
          </label>
        )}
        <label class="field">
          Capacity
          <input
            name="capacity"
            required
            defaultValue={capacity}
            placeholder="40, or van=3,truck=1"
            pattern="\s*\d+\s*|([^=]+=\s*\d+\s*,?)+"
          />
        </label>
      </fieldset>
      <details>
        <summary>More settings</summary>
        <div class="fields">
          <label class="field">
            Window from
            <input name="from" placeholder="2025-01-01" />
          </label>
          <label class="field">
            Window to
            <input name="to" placeholder="2026-01-01" />
          </label>
          <label class="field">
            Sheet
            <input name="sheet" placeholder="Automatic" />
          </label>
          <Menu label="Cycle" name="cycle" choices={{ year: 'Year', week: 'Week', day: 'Day' }} />
          <Menu
            label="Order of dates"
            name="dateOrder"
            choices={{ dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' }}
          />
          <Menu
            label="Plain numbers count"
            name="timeUnit"
            choices={{
              days: 'Days',
              hours: 'Hours',
              minutes: 'Minutes',
              seconds: 'Seconds',
              milliseconds: 'Milliseconds',
            }}
          />
          <Menu label="Decimal mark" name="decimal" choices={{ point: 'Point: 1,234.5', comma: 'Comma: 1.234,5' }} />
        </div>
      </details>
      <button type="submit" class="primary">
        Run the backtest
      </button>
    </form>
  );
}
