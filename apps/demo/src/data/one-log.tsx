// The steps of `prophet init` for one log, and then its backtest and its floors.
import { overruledBy, type Settings, settingsText } from '@prophet/forecast/internal/settings';
import { download, type Upload, Year } from '@prophet/views';
import { useMemo, useState } from 'preact/hooks';
import { Status } from '../parts/status';
import type { Order } from '../worker/backtest';
import { useJob } from '../worker/use-job';
import type { Form } from './fields';
import { HouseForm } from './house-form';
import { LogForm } from './log-form';
import { Notes } from './notes';
import { Questions } from './questions';
import { HowItWasRead } from './reading';
import { Report } from './report';
import { RunForm } from './run-form';
import { inFormWords } from './words';

function Results({ order }: { order: Order }) {
  const backtest = useJob('backtest', order);
  const { result: floors, error } = useJob('floors', order);
  return (
    <>
      <Status job={{ ...backtest, error: backtest.error && inFormWords(backtest.error) }} />
      <div class="stack" aria-busy={backtest.state === 'running'}>
        {backtest.result && <Report found={backtest.result} />}
      </div>
      {(floors || (error && error !== backtest.error)) && (
        <section class="card" aria-labelledby="floors">
          <h2 id="floors">Nightly floors</h2>
          <Notes notes={floors?.warnings ?? (error ? [error] : [])} kind="error" />
          {floors && (
            <>
              <p>These are the floors at {floors.now}, where the log ends. They move with each booking.</p>
              <Year floors={floors} save={() => download('floors.csv', floors.csv)} />
            </>
          )}
        </section>
      )}
    </>
  );
}

export function OneLog({ upload: { name, bytes }, saved }: { upload: Upload; saved: Settings }) {
  const [settings, setSettings] = useState(saved);
  const [typed, setTyped] = useState<{ types: string; capacity: Settings['capacity'] }>();
  const [order, setOrder] = useState<Order>();
  const read = useJob(
    'inspect',
    useMemo(() => ({ bytes, settings }), [settings]),
  );
  function replace(next: Settings): void {
    setSettings(next);
    setOrder(undefined);
  }
  const form: Form = {
    settings,
    change(some) {
      const kept = Object.entries(settings).filter(([key]) => !(key in some));
      replace(overruledBy(Object.fromEntries(kept), some));
    },
  };
  const { header, reading, house } = read.result ?? {};
  // Capacities that were typed hold for as long as the types stay the same.
  const types =
    typeof house === 'object'
      ? JSON.stringify([house.column, house.resources.map(({ name }) => name).sort(), house.settings.merge ?? []])
      : '';
  const capacity = typed?.types === types ? typed.capacity : undefined;
  const isReady = read.state === 'idle' && typeof house === 'object';
  const all = () => {
    const own = typeof house === 'object' ? house.settings : {};
    return { ...own, capacity: capacity ?? own.capacity ?? 1 };
  };
  return (
    <>
      <section class="card" aria-labelledby="reading" aria-busy={read.state === 'running'}>
        <h2 id="reading">1. Check how {name} was read</h2>
        <Status job={read} />
        {reading && (
          <Questions
            messages={typeof reading === 'string' ? [reading] : reading.warnings}
            settings={settings}
            answer={replace}
          />
        )}
        {typeof reading === 'object' && <HowItWasRead reading={reading} />}
        {header && <LogForm header={header} form={form} />}
      </section>
      {header && (house || settings.resourceColumn || settings.merge) && (
        <section class="card" aria-labelledby="house">
          <h2 id="house">2. Say what you have</h2>
          <HouseForm
            {...{ header, form, capacity }}
            house={house ?? 'The log must be read first.'}
            setCapacity={(next) => {
              setTyped({ types, capacity: next });
              setOrder(undefined);
            }}
          />
          <RunForm
            {...{ form, isReady }}
            run={(span) => setOrder({ bytes, settings: all(), span })}
            save={() => download('prophet.json', settingsText(all()))}
          />
        </section>
      )}
      {order && <Results order={order} />}
    </>
  );
}
