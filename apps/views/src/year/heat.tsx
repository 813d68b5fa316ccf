// How a night's floor compares with the usual rate, as one of a few colours.
import type { Night } from '@prophet/forecast';
import { highestOf, isDear } from '@prophet/forecast/internal/floors';

const HEATS = {
  low: 'Floor under half your usual rate',
  near: 'Up to your usual rate',
  above: 'Above it',
  far: 'Over 20% above it',
  gone: 'Sold out',
};
type Heat = keyof typeof HEATS;

/** `highest` is the highest floor, which stands in for a usual rate that is not known. */
export function heatOf(night: Night, highest: number): Heat {
  const { price, usual } = night;
  if (price === null) return 'gone';
  if (isDear(night)) return night.price > 1.2 * night.usual ? 'far' : 'above';
  return price > (usual ?? highest) / 2 ? 'near' : 'low';
}

const WITHOUT_USUAL = { low: 'Floor up to half the highest', near: 'Over half the highest', gone: HEATS.gone };

export function Legend({ hasUsual }: { hasUsual: boolean }) {
  return (
    <ul class="legend">
      {Object.entries(hasUsual ? HEATS : WITHOUT_USUAL).map(([heat, words]) => (
        <li key={heat}>
          <i class={`heat ${heat}`} /> {words}
        </li>
      ))}
    </ul>
  );
}

/** All of a resource's nights in one line. */
export function Strip({ nights }: { nights: readonly Night[] }) {
  const highest = highestOf(nights);
  const heats = nights.map((night) => heatOf(night, highest));
  const starts = heats.flatMap((heat, i) => (heat === heats[i - 1] ? [] : i));
  return (
    <svg class="strip" viewBox={`0 0 ${nights.length} 1`} preserveAspectRatio="none" aria-hidden="true">
      {starts.map((start, i) => (
        <rect
          key={start}
          class={`heat ${heats[start]}`}
          x={start}
          width={(starts[i + 1] ?? heats.length) - start}
          height={1}
        />
      ))}
    </svg>
  );
}
