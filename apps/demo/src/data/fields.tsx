export function Menu({
  label,
  name,
  choices,
}: {
  label: string;
  name: string;
  choices: readonly (readonly [value: string, text: string])[];
}) {
  return (
    <label class="field">
      {label}
      <select name={name}>
        <option value="">Automatic</option>
        {choices.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

export function Text({ label, name, hint }: { label: string; name: string; hint: string }) {
  return (
    <label class="field">
      {label}
      <input name={name} placeholder={hint} />
    </label>
  );
}

/** A reader of what a form's fields hold. An empty one is undefined. */
export function fieldsOf(event: Event): (name: string) => string | undefined {
  event.preventDefault();
  const form = new FormData(event.currentTarget as HTMLFormElement);
  return (name) => String(form.get(name) ?? '').trim() || undefined;
}
