import { useEffect, useState } from 'preact/hooks';

/** What the part of the address after # holds: the view, the example, its sliders and the seed. */
export type Address = Readonly<Record<string, string | undefined>>;

const read = (): Address => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

export function useAddress(): [Address, (next: Address, mode?: 'push' | 'replace') => void] {
  const [address, setAddress] = useState(read);
  useEffect(() => {
    const follow = () => setAddress(read());
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  function go(next: Address, mode = 'replace'): void {
    const entries = Object.entries(next).filter((entry): entry is [string, string] => entry[1] !== undefined);
    history[mode === 'push' ? 'pushState' : 'replaceState'](null, '', `#${new URLSearchParams(entries)}`);
    setAddress(next);
  }
  return [address, go];
}

/** A number from the address, moved to the nearest one that its control allows. */
export function numberIn(
  text: string | undefined,
  { min, max, step = 1, start }: { min: number; max: number; step?: number; start: number },
): number {
  const number = text ? Number(text) : Number.NaN;
  if (Number.isNaN(number)) return start;
  return Number((min + step * Math.round((Math.min(max, Math.max(min, number)) - min) / step)).toPrecision(12));
}
