import { type Form, Menu } from './fields';

export function ForecastForm({ form }: { form: Form }) {
  return (
    <details>
      <summary>The forecast's settings</summary>
      <div class="fields">
        <Menu
          label="Cycle"
          name="cycle"
          form={form}
          choices={Object.entries({ year: 'Year', week: 'Week', day: 'Day' })}
        />
        <Menu
          label="Capacity of the log"
          name="loggedCapacity"
          form={form}
          choices={[['none', 'None: it holds every request']]}
        />
      </div>
    </details>
  );
}
