import { useEffect, useState } from 'preact/hooks';
import type { Order } from '../worker/reading';

export interface Start {
  /** The log and its complete settings. Absent while it is being read, or cannot be. */
  readonly input?: Order;
  /** Whether there is no input, and none is coming. */
  readonly isStuck: boolean;
  /** Shows the user any field that must be corrected first. */
  isValid(): boolean;
}

type Action = (input: Order) => void;

/** A function that does something with the input as soon as there is one. A click may itself end an edit, and so begin a new reading. */
export function useWhenReady({ input, isStuck, isValid }: Start, first?: Action): (action: Action) => void {
  const [waiting, setWaiting] = useState({ action: first });
  useEffect(() => {
    if (!waiting.action || !(input || isStuck)) return;
    setWaiting({ action: undefined });
    if (input && isValid()) waiting.action(input);
  }, [waiting, input, isStuck]);
  return (action) => setWaiting({ action });
}
