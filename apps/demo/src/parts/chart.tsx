import * as Plot from '@observablehq/plot';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

/** A ref for an element, and that element's width. */
export function useWidth() {
  const ref = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(Math.floor(contentRect.width)));
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, []);
  return [ref, width] as const;
}

/** A plot as wide as its place. `label` says in words what it shows, and `data` is what it is drawn from. */
export function Chart({ label, data, draw }: { label: string; data: unknown; draw(width: number): Plot.PlotOptions }) {
  const [ref, width] = useWidth();
  useLayoutEffect(() => {
    if (width === 0) return;
    const plot = Plot.plot({
      width,
      style: { fontSize: '12px', fontFamily: 'inherit', overflow: 'visible' },
      ...draw(width),
    });
    // Plot labels its groups for its own use; the whole picture has one label.
    for (const group of plot.querySelectorAll('[aria-label]')) group.removeAttribute('aria-label');
    ref.current?.replaceChildren(plot);
  }, [width, data]);
  return <div ref={ref} class="chart" role="img" aria-label={label} />;
}
