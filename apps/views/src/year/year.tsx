// A year of nightly floors at a glance: where to act, a line for each resource, and the months of the chosen one.
import type { Night, NightlyFloors } from '@prophet/forecast';
import { groupByResource, isDear } from '@prophet/forecast/internal/floors';
import { useMemo, useRef, useState } from 'preact/hooks';
import { count } from '../format';
import { Legend, Strip } from './heat';
import { Months } from './months';
import { WhyThisNight } from './night';

/** The rest wait for a click. */
const SHOWN = { stretches: 5, resources: 8 };

type Choice = Pick<Night, 'resource' | 'start'>;

/** The first few of a list, and a button for the rest if there are any. */
function useFirst<Item>(items: readonly Item[], most: number, noun: string) {
  const [showsAll, showAll] = useState(false);
  const shown = showsAll ? items : items.slice(0, most);
  const more = shown.length < items.length && (
    <p>
      <button type="button" onClick={() => showAll(true)}>
        Show all {items.length} {noun}
      </button>
    </p>
  );
  return [shown, more] as const;
}

function Stretches({ floors, named, choose }: { floors: NightlyFloors; named: boolean; choose(choice: Choice): void }) {
  const [shown, more] = useFirst(floors.stretches, SHOWN.stretches, 'stretches');
  if (shown.length === 0)
    return (
      <p class="note">
        No {floors.unit.slice(0, -1)} has a floor above your usual rate. If the log has all your coming bookings, there
        is nothing to change.
      </p>
    );
  return (
    <>
      <h3>
        Where to ask more than you usually do <span class="muted">the most at stake first</span>
      </h3>
      <ul class="stretches">
        {shown.map(({ resource, first, advice }) => (
          <li key={`${resource} ${first}`}>
            <button type="button" onClick={() => choose({ resource, start: first })}>
              {named && <b>{resource}, </b>}
              {advice}
            </button>
          </li>
        ))}
      </ul>
      {more}
    </>
  );
}

/** `save` downloads the floors. */
export function Year({ floors, save }: { floors: NightlyFloors; save(): void }) {
  const { unit, nights, stretches } = floors;
  const groups = useMemo(() => groupByResource(nights), [nights]);
  const lines = useMemo(() => {
    const all = Array.from(groups, ([name, own]) => ({ name, own, dear: own.filter(isDear).length }));
    return all.length > SHOWN.resources ? all.sort((a, b) => b.dear - a.dear) : all;
  }, [groups]);
  const [shown, more] = useFirst(lines, SHOWN.resources, 'resources');
  const [choice, setChoice] = useState<Choice>();
  const map = useRef<HTMLDivElement>(null);

  const first = stretches[0] ? { resource: stretches[0].resource, start: stretches[0].first } : nights[0];
  const { resource, start } = choice && groups.has(choice.resource) ? choice : first;
  const own = groups.get(resource) as Night[];
  const chosen = Math.max(
    own.findIndex((night) => night.start === start),
    0,
  );
  const named = groups.size > 1;
  const hasUsual = nights.some(({ usual }) => usual !== null);
  function goTo(next: Choice): void {
    setChoice(next);
    requestAnimationFrame(() =>
      map.current?.querySelector('[aria-pressed="true"]')?.scrollIntoView({ block: 'center' }),
    );
  }

  return (
    <>
      {hasUsual ? (
        <Stretches floors={floors} named={named} choose={goTo} />
      ) : (
        <p class="note">This plan does not know your usual rates, so compare these floors with them yourself.</p>
      )}
      <h3>
        Each {unit.slice(0, -1)} {hasUsual && 'against your usual rate'}
      </h3>
      <Legend hasUsual={hasUsual} />
      {named && (
        <div class="lines">
          {shown.map(({ name, own: line, dear }) => (
            <button
              type="button"
              key={name}
              aria-pressed={name === resource}
              onClick={() => setChoice({ resource: name, start })}
            >
              <b>{name}</b>
              <Strip nights={line} />
              {hasUsual && <span class="muted">{count(dear, unit.slice(0, -1))} above</span>}
            </button>
          ))}
          {more}
        </div>
      )}
      <div class="year" ref={map}>
        <Months nights={own} unit={unit} chosen={chosen} choose={(position) => setChoice(own[position])} />
        <WhyThisNight night={own[chosen]} unit={unit} name={named ? resource : undefined} />
      </div>
      <p class="muted">
        A floor is the lowest rate to accept for one unit, and a stay should pay the sum of its floors.
      </p>
      <button type="button" class="primary" onClick={save}>
        Download the floors
      </button>
    </>
  );
}
