// A step that computes something from the log when it is asked to. Its result goes as soon as anything in it is outdated.
import type { ComponentChildren } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Order } from '../worker/reading';
import { labelOf } from './words';

export interface Start {
  /** The log and its complete settings. Absent while it is being read, or cannot be. */
  readonly input?: Order;
  /** Whether the first input is run without a click. */
  readonly atOnce: boolean;
  /** Shows the user any field that must be corrected first. */
  isValid(): boolean;
}

interface Props extends Start {
  readonly id: string;
  readonly title: string;
  readonly button: string;
  /** The times that may be given, each with an example. */
  readonly hints: NonNullable<Order['times']>;
  children(order: Order): ComponentChildren;
}

export function Step({ id, title, button, hints, input, atOnce, isValid, children }: Props) {
  const [asked, setAsked] = useState<{ input: Order; order: Order }>();
  const isWaiting = useRef(atOnce);
  useEffect(() => {
    if (!input || !isWaiting.current) return;
    isWaiting.current = false;
    setAsked({ input, order: input });
  }, [input]);
  function submit(event: Event): void {
    event.preventDefault();
    const fields = [...new FormData(event.currentTarget as HTMLFormElement)];
    const times = Object.fromEntries(fields.map(([name, text]) => [name, String(text).trim() || undefined]));
    if (input && isValid()) setAsked({ input, order: { ...input, times } });
  }
  return (
    <section class="card" aria-labelledby={id}>
      <h2 id={id}>{title}</h2>
      <form class="row step" onSubmit={submit} onInput={() => setAsked(undefined)}>
        <button type="submit" class="primary" disabled={!input}>
          {button}
        </button>
        {Object.entries(hints).map(([name, hint]) => (
          <label class="field" key={name}>
            {labelOf(name)} (optional)
            <input name={name} placeholder={`Such as ${hint}`} />
          </label>
        ))}
      </form>
      {asked && asked.input === input && children(asked.order)}
    </section>
  );
}
