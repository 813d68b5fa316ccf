// The third step: the window, and what to do with the settings.
import { type Form, Menu } from './fields';

export interface Span {
  readonly from?: string;
  readonly to?: string;
}

export function RunForm({
  form,
  isReady,
  run,
  save,
}: {
  form: Form;
  isReady: boolean;
  run(span: Span): void;
  save(): void;
}) {
  function submit(event: Event): void {
    event.preventDefault();
    const fields = new FormData(event.currentTarget as HTMLFormElement);
    const [from, to] = ['from', 'to'].map((name) => String(fields.get(name)).trim() || undefined);
    run({ from, to });
  }
  return (
    <form id="run" onSubmit={submit}>
      <details>
        <summary>Window and forecast</summary>
        <div class="fields">
          <label class="field">
            Window from
            <input name="from" placeholder="2025-01-01" />
          </label>
          <label class="field">
            Window to
            <input name="to" placeholder="2026-01-01" />
          </label>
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
      <div class="row">
        <button type="submit" class="primary" disabled={!isReady}>
          Run the backtest
        </button>
        <button
          type="button"
          disabled={!isReady}
          onClick={({ currentTarget }) => currentTarget.form?.reportValidity() && save()}
        >
          Save the settings
        </button>
      </div>
      <p class="muted">
        Load the saved file here next time, or give it to any <code>prophet</code> command as <code>--settings</code>.
      </p>
    </form>
  );
}
