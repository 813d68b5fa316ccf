// A step that computes something from the log when it is asked to. Its result goes as soon as anything in it is outdated.
import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import type { Order } from '../worker/reading';
import { type Start, useWhenReady } from './when-ready';
import { labelOf } from './words';

interface Props {
  readonly start: Start;
  /** Whether the first input is run without a click. */
  readonly atOnce: boolean;
  readonly id: string;
  readonly title: string;
  readonly button: string;
  /** The times that may be given, each with an example. */
  readonly hints: NonNullable<Order['times']>;
  children(order: Order): ComponentChildren;
}

export function Step({ id, title, button, hints, start, atOnce, children }: Props) {
  const [asked, setAsked] = useState<{ input: Order; order: Order }>();
  const run = (times?: Order['times']) => (input: Order) => setAsked({ input, order: { ...input, times } });
  const whenReady = useWhenReady(start, atOnce ? run() : undefined);
  function submit(event: Event): void {
    event.preventDefault();
    const fields = [...new FormData(event.currentTarget as HTMLFormElement)];
    const times = Object.fromEntries(fields.map(([name, text]) => [name, String(text).trim() || undefined]));
    whenReady(run(times));
  }
  return (
    <section class="card" aria-labelledby={id}>
      <h2 id={id}>{title}</h2>
      <form class="row step" onSubmit={submit} onInput={() => setAsked(undefined)}>
        <button type="submit" class="primary" disabled={start.isStuck}>
          {button}
        </button>
        {Object.entries(hints).map(([name, hint]) => (
          <label class="field" key={name}>
            {labelOf(name)} (optional)
            <input name={name} placeholder={`Such as ${hint}`} />
          </label>
        ))}
      </form>
      {asked && asked.input === start.input && children(asked.order)}
    </section>
  );
}
