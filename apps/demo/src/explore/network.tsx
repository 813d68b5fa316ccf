import { shorten } from '../format';
import type { SolvedSelection } from '../worker/solve';
import type { Fate } from './timeline';

interface Props {
  network: NonNullable<SolvedSelection['network']>;
  fateOf(id: string): Fate;
  current?: string;
}

/** A graphic matroid, with its nodes on a circle. */
export function Network({ network: { edges, conflicts }, fateOf, current }: Props) {
  const nodes = [...new Set(Object.values(edges).flat().map(String))];
  const place = (node: string | number) => {
    const angle = (2 * Math.PI * nodes.indexOf(String(node))) / nodes.length;
    return { x: 110 + 85 * Math.sin(angle), y: 102 - 85 * Math.cos(angle) };
  };
  return (
    <figure class="network">
      <svg width={220} height={204} role="img" aria-label="The network. The links that are taken may form no loop.">
        {Object.entries(edges).map(([id, ends]) => {
          const [a, b] = ends.map(place);
          return (
            <line
              key={id}
              class={`${fateOf(id)} ${id === current ? 'current' : ''}`}
              x1={a.x}
              y1={a.y}
              x2={b.x}
              y2={b.y}
            />
          );
        })}
        {nodes.map((node) => (
          <g key={node} transform={`translate(${place(node).x} ${place(node).y})`}>
            <circle r={14} />
            <text y={4} text-anchor="middle">
              {shorten(node, 3)}
            </text>
          </g>
        ))}
      </svg>
      <figcaption class="muted">
        The links taken may form no loop.{' '}
        {conflicts.length > 0 &&
          `These pairs clash: ${conflicts
            .slice(0, 12)
            .map((pair) => pair.join(' and '))
            .join('; ')}.`}
      </figcaption>
    </figure>
  );
}
