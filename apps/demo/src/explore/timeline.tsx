import type { AgentSpec } from '@prophet/core';
import { amount } from '@prophet/views';
import { shorten } from '../format';
import { useWidth } from '../parts/chart';
import { layOut } from './lanes';

/** How a request is drawn. Each has its own outline or sign as well as its own colour. */
const FATES = {
  taken: { label: 'Taken', sign: '✓ ' },
  refused: { label: 'Turned away', sign: '✕ ' },
  cancelled: { label: 'Cancelled', sign: '↩ ' },
  blocked: { label: 'Later, and part of her π', sign: '' },
  waiting: { label: 'May still come', sign: '' },
  absent: { label: 'Did not come', sign: '' },
};
export type Fate = keyof typeof FATES;

interface Props {
  agents: readonly AgentSpec[];
  fateOf(id: string): Fate;
  current?: string;
  label: string;
}

const LANE = 24;
const TITLE = 22;
const AXIS = 40;
const EDGE = 2;
const LETTER = 6.6;

function ticksOf([low, high]: readonly [number, number], dates: boolean, width: number) {
  const span = (high - low) / Math.max(2, width / 90);
  const steps = dates
    ? [1, 5, 15, 60, 180, 360, 1440, 2880, 10_080].map((minutes) => minutes * 60_000)
    : [1, 2, 5, 10].map((k) => k * 10 ** Math.floor(Math.log10(span)));
  const step = steps.find((size) => size >= span) ?? Math.ceil(span / 86_400_000) * 86_400_000;
  const format = new Intl.DateTimeFormat('en-GB', {
    timeZone: 'UTC',
    ...(step < 86_400_000 ? { hour: '2-digit', minute: '2-digit' } : { day: 'numeric', month: 'short' }),
  });
  return Array.from(
    { length: Math.floor(high / step) - Math.ceil(low / step) + 1 },
    (_, i) => (Math.ceil(low / step) + i) * step,
  ).map((time) => ({ at: (time - low) / (high - low), text: dates ? format.format(time) : amount(time) }));
}

export function Timeline({ agents, fateOf, current, label }: Props) {
  const [ref, width] = useWidth();
  const { groups, range, dates } = layOut(agents);
  const x = (share: number) => EDGE + share * Math.max(0, width - 2 * EDGE);
  const tops = groups.map((_, i) => groups.slice(0, i).reduce((sum, { lanes }) => sum + TITLE + lanes * LANE + 4, 0));
  const bottom = groups.reduce((sum, { lanes }) => sum + TITLE + lanes * LANE + 4, 0);
  return (
    <div ref={ref} class="chart">
      <svg class="timeline" width={width} height={bottom + (range ? AXIS : 0)} role="img" aria-label={label}>
        {range && (
          <g class="axis">
            {ticksOf(range, dates, width).map(({ at, text }) => (
              <g key={at}>
                <line x1={x(at)} x2={x(at)} y1={TITLE} y2={bottom + 4} />
                <text x={x(at)} y={bottom + 17} text-anchor={at < 0.03 ? 'start' : at > 0.97 ? 'end' : 'middle'}>
                  {text}
                </text>
              </g>
            ))}
            <text x={x(0.5)} y={bottom + 35} text-anchor="middle">
              Time for which the resource is held
            </text>
          </g>
        )}
        {groups.map(({ name, bars }, i) => (
          <g key={name} transform={`translate(0 ${tops[i]})`}>
            <text class="group" x={EDGE} y={15}>
              {shorten(name, 40)}
            </text>
            {bars.map(({ id, lane, from, to }) => {
              const fate = fateOf(id);
              const length = Math.max(3, x(to) - x(from) - 3);
              return (
                <g
                  key={`${id} ${from}`}
                  class={`bar ${fate} ${id === current ? 'current' : ''}`}
                  transform={`translate(${x(from) + 1} ${TITLE + lane * LANE})`}
                >
                  <title>{`${id}: ${FATES[fate].label}`}</title>
                  <rect width={length} height={LANE - 4} rx={4} />
                  <text x={4} y={14}>
                    {shorten(FATES[fate].sign + id, Math.floor((length - 5) / LETTER)) ||
                      (length > 12 ? FATES[fate].sign : '')}
                  </text>
                </g>
              );
            })}
          </g>
        ))}
      </svg>
    </div>
  );
}

export function Legend() {
  return (
    <ul class="legend">
      {Object.entries(FATES).map(([fate, { label, sign }]) => (
        <li key={fate}>
          <svg width={24} height={16} aria-hidden="true" class={`bar ${fate}`}>
            <rect x={1} y={1} width={22} height={14} rx={3} />
            <text x={7} y={12}>
              {sign}
            </text>
          </svg>
          {label}
        </li>
      ))}
    </ul>
  );
}
