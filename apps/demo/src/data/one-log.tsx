// The steps of `prophet init` for one log, and then its backtest and its floors.
import { answersTo, overruledBy, type Settings, settingsText } from '@prophet/forecast/internal/settings';
import { download, type Upload } from '@prophet/views';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { Status } from '../parts/status';
import type { Order } from '../worker/reading';
import { useJob } from '../worker/use-job';
import type { Form } from './fields';
import { ForecastForm } from './forecast-form';
import { type Capacity, capacityOf, HouseForm } from './house-form';
import { LogForm } from './log-form';
import { Notes } from './notes';
import { Questions } from './questions';
import { HowItWasRead } from './reading';
import { Results } from './results';
import { useWhenReady } from './when-ready';

interface Props {
  readonly upload: Upload;
  readonly saved: Settings;
  /** Whether the results come without a click. */
  readonly atOnce: boolean;
  /** Hears of all that the user has set, after each change. */
  edited(settings: Settings): void;
}

const isAboutMerges = (note: string) => answersTo(note).some(({ name }) => name === 'merge');

export function OneLog({ upload: { name, bytes }, saved, atOnce, edited }: Props) {
  const [settings, setSettings] = useState(saved);
  const [typed, setTyped] = useState<{ column?: string; capacity: Capacity }>();
  const read = useJob(
    'inspect',
    useMemo(() => ({ bytes, settings }), [settings]),
  );
  const form: Form = {
    settings,
    change(some) {
      const kept = Object.entries(settings).filter(([key]) => !(key in some));
      setSettings(overruledBy(Object.fromEntries(kept), some));
    },
  };
  const { header, reading, house: found } = read.result ?? {};
  const house = typeof found === 'object' ? found : undefined;
  const own = typed && typed.column === house?.column ? typed.capacity : settings.capacity;
  const input = useMemo((): Order | undefined => {
    if (!house || read.state !== 'idle') return undefined;
    return { bytes, settings: { ...house.settings, capacity: capacityOf(house, own) } };
  }, [house, own, read.state]);
  useEffect(() => {
    if (!input || (!typed && settings === saved)) return;
    const { resourceColumn, upgrades, merge, capacity } = input.settings;
    edited(own === undefined ? settings : { ...settings, resourceColumn, upgrades, merge, capacity });
  }, [input]);
  const fields = useRef<HTMLFormElement>(null);
  const isStuck = !input && read.state !== 'running';
  const start = { input, isStuck, isValid: () => fields.current?.reportValidity() ?? true };
  const whenReady = useWhenReady(start);
  const notes = typeof reading === 'object' ? reading.notes : [];
  return (
    <>
      <section class="card" aria-labelledby="reading" aria-busy={read.state === 'running'}>
        <h2 id="reading">1. Check how {name} was read</h2>
        <Status job={read} />
        {reading && (
          <Questions
            messages={typeof reading === 'string' ? [reading] : reading.warnings}
            settings={settings}
            answer={setSettings}
          />
        )}
        {typeof reading === 'object' && (
          <HowItWasRead reading={{ ...reading, notes: notes.filter((note) => !isAboutMerges(note)) }} />
        )}
        {header && <LogForm header={header} form={form} />}
      </section>
      {header && (found || settings.resourceColumn || settings.merge) && (
        <form class="card" aria-labelledby="house" ref={fields} onSubmit={(event) => event.preventDefault()}>
          <h2 id="house">2. Say what you have</h2>
          <Notes notes={notes.filter(isAboutMerges)} kind="error" />
          <HouseForm
            {...{ header, form, own }}
            house={found ?? 'The log must be read first.'}
            setCapacity={(next) => setTyped({ column: house?.column, capacity: next })}
          />
          <ForecastForm form={form} />
          <button
            type="button"
            disabled={isStuck}
            onClick={() => whenReady((ready) => download('prophet.json', settingsText(ready.settings)))}
          >
            Save the settings
          </button>
          <p class="muted">
            Load the saved file here next time, or give it to any <code>prophet</code> command as{' '}
            <code>--settings</code>.
          </p>
        </form>
      )}
      <Results {...{ start, atOnce }} />
    </>
  );
}
