// The second step: the types, their upgrades, and how many units there are.
import { parseMerges, type Settings } from '@prophet/forecast/internal/settings';
import { amount, count, Table } from '@prophet/views';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { House } from '../worker/reading';
import { type Form, Menu, Text } from './fields';
import { columnsOf } from './log-form';
import { Notes } from './notes';

export type Capacity = NonNullable<Settings['capacity']>;

/** The user's `own` numbers, added up where types are merged, or else the suggestion. A type of the log that they lack has 0. */
export function capacityOf({ settings, resources }: House, own: Capacity | undefined): Capacity {
  if (typeof own !== 'object') return own ?? settings.capacity ?? 1;
  const mergedInto = parseMerges(settings.merge);
  const units = new Map<string, number>();
  const given = Object.entries(own).filter(([, count]) => count > 0);
  for (const [name, count] of [...resources.map(({ name }) => [name, 0] as const), ...given]) {
    const type = mergedInto.get(name) ?? name;
    units.set(type, (units.get(type) ?? 0) + count);
  }
  return Object.fromEntries(units);
}

/** Some numbers with that of one type changed. Other types keep their parts, in case their merge is undone. */
function withUnits({ settings }: House, numbers: Capacity, type: string, units: number): Capacity {
  const mergedInto = parseMerges(settings.merge);
  const others = Object.entries(numbers).filter(([name]) => mergedInto.get(name) !== type);
  return { ...Object.fromEntries(others), [type]: units };
}

function Units({ label, value, change }: { label: string; value: number; change(units: number): void }) {
  const input = useRef<HTMLInputElement>(null);
  // What is being typed, such as 05 on the way to 205, is left as it is.
  useLayoutEffect(() => {
    if (input.current && (input.current.valueAsNumber || 0) !== value) input.current.value = `${value}`;
  }, [value]);
  return (
    <input
      ref={input}
      type="number"
      aria-label={label}
      min={1}
      required
      onInput={({ currentTarget }) => change(currentTarget.valueAsNumber || 0)}
    />
  );
}

function Capacities({ house, own, change }: { house: House; own?: Capacity; change(next: Capacity): void }) {
  const capacity = capacityOf(house, own);
  const { resources, column, perDay } = house;
  if (typeof capacity === 'number')
    return (
      <div class="fields">
        {/* biome-ignore lint/a11y/noLabelWithoutControl: Units is an input */}
        <label class="field">
          {column ? `Units of each of the ${amount(resources.length)}` : 'Capacity'}
          <Units label="Capacity" value={capacity} change={change} />
        </label>
      </div>
    );
  const names = [...new Set([...resources.map(({ name }) => name), ...Object.keys(capacity)])];
  const lacking = Object.keys(capacity).filter((name) => capacity[name] < 1);
  const total = Object.values(capacity).reduce((sum, units) => sum + units, 0);
  return (
    <>
      <Table label="The types" head={['Type', 'Units', `Mean rate${perDay ? ' a day' : ''}`, 'Rows', 'Most at once']}>
        {names.map((name) => {
          const { rate = Number.NaN, requests = 0, peak = 0 } = resources.find((one) => one.name === name) ?? {};
          const units = Object.hasOwn(capacity, name) ? capacity[name] : undefined;
          return (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td class="field">
                {units === undefined ? (
                  'merged'
                ) : (
                  <Units
                    label={`Units of ${name}`}
                    value={units}
                    change={(next) => change(withUnits(house, own ?? capacity, name, next))}
                  />
                )}
              </td>
              <td>{Number.isFinite(rate) ? amount(Number(rate.toPrecision(3))) : ''}</td>
              <td>{amount(requests)}</td>
              <td>{amount(peak)}</td>
            </tr>
          );
        })}
      </Table>
      <p>That makes {count(total, 'unit')} in all.</p>
      <Notes
        notes={lacking.map((name) => `Give the units of "${name}", or merge it into another type.`)}
        kind="error"
      />
    </>
  );
}

interface Props {
  readonly header: readonly string[];
  readonly house: House | string;
  readonly form: Form;
  /** As the user has typed or loaded it. */
  readonly own?: Capacity;
  setCapacity(capacity: Capacity): void;
}

export function HouseForm({ header, house, form, own, setCapacity }: Props) {
  const { resourceColumn, upgrades, merge } = typeof house === 'string' ? form.settings : house.settings;
  const settings = { resourceColumn, upgrades, merge };
  // Other types need other capacities. Upgrades that were only suggested are suggested again after a merge.
  const fresh = { capacity: undefined, upgrades: undefined, merge: undefined };
  const byColumn: Form = { settings, change: (some) => form.change({ ...fresh, ...some }) };
  const byMerge: Form = {
    settings,
    change: (some) => form.change({ ...settings, upgrades: form.settings.upgrades, ...some }),
  };
  const byUpgrades: Form = { settings, change: (some) => form.change({ ...settings, ...some }) };
  const hasTypes = resourceColumn && (typeof house === 'string' || house.kind !== 'units');
  return (
    <>
      <div class="fields wide">
        <Menu
          label="Column of types"
          name="resourceColumn"
          form={byColumn}
          choices={[['', 'None: all units are alike'], ...columnsOf(header)]}
        />
        {hasTypes && (
          <>
            <Text label="Upgrades" name="upgrades" hint="Such as Standard<Suite" list empty={[]} form={byUpgrades} />
            <Text label="Merged types" name="merge" hint="Such as Suite=Attic|Loft" list empty={[]} form={byMerge} />
          </>
        )}
      </div>
      {upgrades?.some(Boolean) && (
        <p class="muted">
          A guest may be given any type to the right of the one that was booked, and may have to change rooms during a
          stay.
        </p>
      )}
      {typeof house === 'string' ? (
        <Notes notes={[house]} kind="error" />
      ) : (
        <>
          <Notes notes={house.untyped ? [`${count(house.untyped, 'row')} with no type will be left out.`] : []} />
          <Capacities house={house} own={own} change={setCapacity} />
          {own === undefined && (
            <p class="muted">These are the fewest units that could have served the log. Give your real numbers.</p>
          )}
        </>
      )}
    </>
  );
}
