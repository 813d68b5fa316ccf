import { CHOICES } from '@prophet/forecast/internal/flags';
import { type Form, Menu, Text } from './fields';

const NEEDED = [
  ['startColumn', 'Starts'],
  ['endColumn', 'Ends'],
  ['valueColumn', 'Total price'],
] as const;
const OPTIONAL = [
  ['atColumn', 'Booked at'],
  ['unitsColumn', 'Units'],
  ['cancelledAtColumn', 'Cancelled at'],
] as const;

export const columnsOf = (header: readonly string[]) => header.filter(Boolean).map((title) => [title, title] as const);

/** What overrules the guesses. Each change reads the log again. */
export function LogForm({ header, form }: { header: readonly string[]; form: Form }) {
  const columns = columnsOf(header);
  return (
    <>
      <fieldset class="fields">
        <legend>Change the columns</legend>
        {NEEDED.map(([name, label]) => (
          <Menu key={name} {...{ label, name, form }} choices={columns} />
        ))}
        {OPTIONAL.map(([name, label]) => (
          <Menu key={name} {...{ label, name, form }} choices={[['', 'None'], ...columns]} />
        ))}
        <Menu label="Or nightly price" name="rateColumn" form={form} choices={columns} />
        <Text label="Rate, if it has no prices" name="rate" hint="80/night" form={form} />
      </fieldset>
      <details>
        <summary>More settings</summary>
        <div class="fields">
          <Text label="Cancelled when" name="cancelled" hint="Status=Void" list form={form} />
          <Text label="Served when" name="served" hint="Status=Done" list form={form} />
          <Text label="Blocked when" name="blocked" hint="Guest=Owner" list form={form} />
          <Text label="Only rows where" name="where" hint="Site=North; Kind!=Test" list form={form} />
          <Text label="Sheet" name="sheet" hint="Automatic" form={form} />
          <Text label="Time zone" name="timeZone" hint="Europe/Lisbon" form={form} />
          <Menu
            label="Day use"
            name="dayUse"
            form={form}
            choices={[
              [true, 'Holds its day'],
              [false, 'Is skipped'],
            ]}
          />
          <Menu
            label="Order of dates"
            name="dateOrder"
            form={form}
            choices={Object.entries({ dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' })}
          />
          <Menu
            label="Plain numbers count"
            name="timeUnit"
            form={form}
            choices={CHOICES.timeUnit.map((unit) => [unit, unit])}
          />
          <Menu
            label="Decimal mark"
            name="decimal"
            form={form}
            choices={Object.entries({ point: 'Point: 1,234.5', comma: 'Comma: 1.234,5' })}
          />
        </div>
      </details>
    </>
  );
}
