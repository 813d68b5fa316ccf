// The second step: the types, their upgrades, and how many units there are.
import { parseMerges, type Settings } from '@prophet/forecast/internal/settings';
import { amount, count, Table } from '@prophet/views';
import type { House } from '../worker/reading';
import { type Form, Menu, Text } from './fields';
import { columnsOf } from './log-form';
import { Notes } from './notes';

type Capacity = NonNullable<Settings['capacity']>;

function Units({ label, value, change }: { label: string; value: number; change(units: number): void }) {
  return (
    <input
      type="number"
      aria-label={label}
      min={1}
      required
      key={value}
      defaultValue={value}
      onChange={({ currentTarget }) => currentTarget.reportValidity() && change(currentTarget.valueAsNumber)}
    />
  );
}

function Capacities({ house, capacity, change }: { house: House; capacity: Capacity; change(next: Capacity): void }) {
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
  const mergedInto = parseMerges(house.settings.merge);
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
                {units === undefined && mergedInto.has(name) ? (
                  'merged'
                ) : (
                  <Units
                    label={`Units of ${name}`}
                    value={units ?? 0}
                    change={(own) => change({ ...capacity, [name]: own })}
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
    </>
  );
}

interface Props {
  readonly header: readonly string[];
  readonly house: House | string;
  readonly form: Form;
  /** As the user has corrected it, which needs no new reading. */
  readonly capacity?: Capacity;
  setCapacity(capacity: Capacity): void;
}

export function HouseForm({ header, house, form, capacity, setCapacity }: Props) {
  const { resourceColumn, upgrades, merge } = typeof house === 'string' ? form.settings : house.settings;
  const settings = { resourceColumn, upgrades, merge };
  // Other types need other capacities, and other upgrades.
  const fresh = { capacity: undefined, upgrades: undefined };
  const byColumn: Form = { settings, change: (some) => form.change({ ...fresh, merge: undefined, ...some }) };
  const byMerge: Form = {
    settings,
    change: (some) => form.change({ ...settings, ...fresh, ...(upgrades?.length === 0 && { upgrades }), ...some }),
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
          <Capacities house={house} capacity={capacity ?? house.settings.capacity ?? 1} change={setCapacity} />
          <p class="muted">
            The suggestion is the fewest units that could have served the log. Give your real numbers.
          </p>
        </>
      )}
    </>
  );
}
