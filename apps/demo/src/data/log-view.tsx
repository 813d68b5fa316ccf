import type { ForecastOptions, LogOptions } from '@prophet/forecast';
import { useMemo, useState } from 'preact/hooks';
import guesthouse from '../../../../examples/guesthouse.csv?raw';
import { FilePicker, type Upload } from '../parts/file-picker';
import { Status } from '../parts/status';
import { useJob } from '../worker/use-job';
import { Calendar } from './calendar';
import { LogForm } from './log-form';
import { Notes } from './notes';
import { HowItWasRead } from './reading';
import { Report } from './report';
import { RunForm } from './run-form';
import { inFormWords } from './words';

const EXAMPLE = {
  name: 'the generated guesthouse',
  bytes: new TextEncoder().encode(guesthouse),
};

function OneLog({ upload: { name, bytes } }: { upload: Upload }) {
  const [reading, setReading] = useState<LogOptions>({});
  const [options, setOptions] = useState<ForecastOptions>();
  const read = useJob(
    'inspect',
    useMemo(() => ({ bytes, options: reading }), [reading]),
  );
  const job = useJob(
    'backtest',
    useMemo(() => options && { bytes, reading, options }, [reading, options]),
  );
  function change(next: LogOptions): void {
    setReading(next);
    setOptions(undefined);
  }
  const { header, reading: found, fault } = read.result ?? {};
  return (
    <>
      <section class="card" aria-labelledby="reading" aria-busy={read.state === 'running'}>
        <h2 id="reading">How {name} was read</h2>
        <Status job={read} />
        <Notes notes={fault ? [fault] : []} kind="error" />
        {found && <HowItWasRead reading={found} />}
        {header && <LogForm header={header} change={change} />}
        {found && <RunForm peaks={found.summary.peaks} submit={setOptions} />}
        <Status job={{ ...job, error: job.error && inFormWords(job.error) }} />
      </section>
      {job.result && (
        <div class="stack" aria-busy={job.state === 'running'}>
          <Report found={job.result} />
          <Calendar calendar={job.result.calendar} />
        </div>
      )}
    </>
  );
}

export function LogView() {
  const [{ upload, number }, setOpened] = useState<{ upload?: Upload; number: number }>({ number: 0 });
  const open = (next: Upload) => setOpened({ upload: next, number: number + 1 });
  return (
    <div class="stack">
      <div class="intro">
        <h1>What would pricing have earned you?</h1>
        <p class="lead">
          Bring your booking system's export as it is, cancellations and all. It may be CSV, .xlsx, JSON or iCalendar,
          and it never leaves your browser.
        </p>
      </div>
      <section class="card" aria-labelledby="log">
        <h2 id="log">Your log</h2>
        <FilePicker label="Open a log" open={open}>
          <button type="button" onClick={() => open(EXAMPLE)}>
            Load the example
          </button>
        </FilePicker>
      </section>
      {upload && <OneLog key={number} upload={upload} />}
    </div>
  );
}
