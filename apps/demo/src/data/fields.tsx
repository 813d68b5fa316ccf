// The controls of the forms. Each shows one setting, and an empty one leaves it to the program.
import type { Settings } from '@prophet/forecast/internal/settings';

export interface Form {
  readonly settings: Settings;
  /** A setting that is undefined is removed. */
  change(some: Settings): void;
}

interface Field {
  readonly label: string;
  readonly name: keyof Settings;
  readonly form: Form;
}

export function Menu({ label, name, form, choices }: Field & { choices: readonly (readonly [unknown, string])[] }) {
  const value = form.settings[name];
  const all =
    value === undefined || choices.some(([one]) => one === value) ? choices : [...choices, [value, `${value}`]];
  return (
    <label class="field">
      {label}
      <select
        value={all.findIndex(([one]) => one === value)}
        onChange={(event) => form.change({ [name]: all[Number(event.currentTarget.value)]?.[0] })}
      >
        <option value={-1}>Automatic</option>
        {all.map(([, text], i) => (
          <option key={i} value={i}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

/** The items of a `list` have semicolons between them. `empty` is what an empty field sets. */
export function Text({ label, name, form, hint, list, empty }: Field & { hint: string; list?: boolean; empty?: [] }) {
  const shown = [form.settings[name] ?? []].flat().join('; ');
  function read({ currentTarget: { value } }: { currentTarget: HTMLInputElement }): void {
    const text = value.trim();
    form.change({ [name]: text === '' ? empty : list ? text.split(/\s*;\s*/) : text });
  }
  return (
    <label class="field">
      {label}
      <input key={shown} defaultValue={shown} placeholder={hint} onChange={read} />
    </label>
  );
}
