import type { DateOrder, Decimal, LogOptions, TimeUnit } from '@prophet/forecast';
import { fieldsOf, Menu, Text } from './fields';

const NEEDED = { start: 'Starts', end: 'Ends', value: 'Worth in all' };
const OPTIONAL = { at: 'Made at', units: 'Units', resource: 'Resource', cancelledAt: 'Cancelled at' };
const TIME_UNITS = ['days', 'hours', 'minutes', 'seconds', 'milliseconds'];
const NONE = 'none';

/** What overrules the guesses. Each change reads the log again. */
export function LogForm({ header, change }: { header: readonly string[]; change(options: LogOptions): void }) {
  function read(event: Event): void {
    const text = fieldsOf(event);
    const column = (role: string) => (text(role) === NONE ? '' : text(role) && header[Number(text(role))]);
    const conditions = (name: string) => text(name)?.split(/\s*;\s*/);
    change({
      columns: {
        start: column('start'),
        end: column('end'),
        value: column('value'),
        at: column('at'),
        resource: column('resource'),
      },
      unitsColumn: column('units'),
      cancelledAtColumn: column('cancelledAt'),
      cancelled: conditions('cancelled'),
      where: conditions('where'),
      rate: text('rate'),
      sheet: text('sheet'),
      timeZone: text('timeZone'),
      dayUse: text('dayUse') === undefined ? undefined : text('dayUse') === 'yes',
      timeUnit: text('timeUnit') as TimeUnit | undefined,
      dateOrder: text('dateOrder') as DateOrder | undefined,
      decimal: text('decimal') as Decimal | undefined,
    });
  }
  const columns = header.flatMap((title, i) => (title ? [[`${i}`, title] as const] : []));
  return (
    <form onChange={read} onSubmit={read}>
      <fieldset class="fields">
        <legend>Change the columns</legend>
        {Object.entries({ ...NEEDED, ...OPTIONAL }).map(([role, label]) => (
          <Menu
            key={role}
            label={label}
            name={role}
            choices={role in NEEDED ? columns : [[NONE, 'None'], ...columns]}
          />
        ))}
        <Text label="Rate, if it has no values" name="rate" hint="80/night" />
      </fieldset>
      <details>
        <summary>More settings</summary>
        <div class="fields">
          <Text label="Cancelled when" name="cancelled" hint="Status=Void" />
          <Text label="Only rows where" name="where" hint="Site=North; Kind!=Test" />
          <Text label="Sheet" name="sheet" hint="Automatic" />
          <Text label="Time zone" name="timeZone" hint="Europe/Lisbon" />
          <Menu label="Day use" name="dayUse" choices={Object.entries({ yes: 'Holds its day', no: 'Is skipped' })} />
          <Menu
            label="Order of dates"
            name="dateOrder"
            choices={Object.entries({ dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' })}
          />
          <Menu label="Plain numbers count" name="timeUnit" choices={TIME_UNITS.map((unit) => [unit, unit])} />
          <Menu
            label="Decimal mark"
            name="decimal"
            choices={Object.entries({ point: 'Point: 1,234.5', comma: 'Comma: 1.234,5' })}
          />
        </div>
      </details>
    </form>
  );
}
