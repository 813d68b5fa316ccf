import type { Night, NightlyFloors } from '@prophet/forecast';
import { highestOf } from '@prophet/forecast/internal/floors';
import { useMemo, useState } from 'preact/hooks';
import { money } from '../format';
import { blocksOf, nameOf } from './blocks';
import { heatOf } from './heat';

/** A year's months are all shown. Of more blocks, such as days of hours, the rest wait for a click. */
const BLOCKS_SHOWN = 14;

interface Props {
  readonly nights: readonly Night[];
  readonly unit: NightlyFloors['unit'];
  readonly chosen: number;
  choose(position: number): void;
}

/** The heat map of one resource. Only the chosen night takes the tab key, and the arrows move from it. */
export function Months({ nights, unit, chosen, choose }: Props) {
  const blocks = useMemo(() => blocksOf(nights, unit), [nights, unit]);
  const highest = highestOf(nights);
  const [showsAll, showAll] = useState(false);
  const needed = blocks.findLastIndex(({ cells }) => cells[0].position <= chosen) + 1;
  const shown = showsAll ? blocks : blocks.slice(0, Math.max(BLOCKS_SHOWN, needed));

  function move(event: KeyboardEvent, from: number, columns: number): void {
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns }[event.key];
    if (!step || !nights[from + step]) return;
    event.preventDefault();
    choose(from + step);
    const map = (event.currentTarget as HTMLElement).closest('.months');
    map?.querySelectorAll('button')[from + step]?.focus();
  }

  return (
    <div>
      <div class="months">
        {shown.map(({ title, columns, heads = [], blanks, cells }) => (
          <div key={title}>
            <h4>{title}</h4>
            <div class={`month of-${columns}`}>
              {heads.map((letter, i) => (
                <span key={i} aria-hidden="true">
                  {letter}
                </span>
              ))}
              {Array.from({ length: blanks }, (_, i) => (
                <span key={`blank ${i}`} />
              ))}
              {cells.map(({ night, position, text }) => (
                <button
                  type="button"
                  key={position}
                  class={`heat ${heatOf(night, highest)}`}
                  aria-label={`${nameOf(night.start, unit)}: ${night.price === null ? 'sold out' : `floor ${money(night.price)}`}`}
                  aria-pressed={position === chosen}
                  tabIndex={position === chosen ? 0 : -1}
                  onClick={() => choose(position)}
                  onKeyDown={(event) => move(event, position, columns)}
                >
                  {text}
                </button>
              ))}
            </div>
          </div>
        ))}
      </div>
      {shown.length < blocks.length && (
        <p>
          <button type="button" onClick={() => showAll(true)}>
            Show the whole plan
          </button>
        </p>
      )}
    </div>
  );
}
