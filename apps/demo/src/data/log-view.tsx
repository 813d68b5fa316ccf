import type { FitOptions, LogOptions } from '@prophet/forecast';
import { useMemo, useState } from 'preact/hooks';
import bookings from '../../../../examples/bookings.csv?raw';
import { FilePicker, type Upload } from '../parts/file-picker';
import { Status } from '../parts/status';
import { useJob } from '../worker/use-job';
import { LogForm } from './log-form';
import { Report } from './report';

const EXAMPLE = { name: 'the generated example, a guesthouse with 8 rooms', bytes: new TextEncoder().encode(bookings) };
const EXAMPLE_OPTIONS = { capacity: 8 };

/** The form has a control for each flag that a message names. */
const CONTROLS: [RegExp, string][] = [
  [/--(at|start|end|value|resource)-column/g, 'the column menus'],
  [/give --date-order.*?ymd/g, 'choose the order of dates, under More settings'],
  [/give --decimal.*?comma/g, 'choose the decimal mark, under More settings'],
  [/--sheet/g, '"Sheet", under More settings,'],
  [/--rate(?![\w-])/g, '"Rate"'],
  [/--time-unit/g, '"Plain numbers count", under More settings,'],
  [/--(capacity|cycle|from|to)\b/g, '"$1"'],
];
const inFormWords = (message: string) => CONTROLS.reduce((text, [flag, words]) => text.replace(flag, words), message);

export function LogView() {
  const [upload, setUpload] = useState<Upload>();
  const [options, setOptions] = useState<LogOptions & FitOptions>();
  const preview = useJob('preview', upload?.bytes);
  const job = useJob(
    'backtest',
    useMemo(() => upload && options && { bytes: upload.bytes, options }, [upload, options]),
  );

  function open(next: Upload): void {
    setUpload(next);
    setOptions(next === EXAMPLE ? EXAMPLE_OPTIONS : undefined);
  }
  return (
    <div class="stack">
      <div class="intro">
        <h1>What would pricing have earned you?</h1>
        <p class="lead">
          Bring a log with a row for each past request: when it starts, when it ends, what it was worth and, if you have
          it, when it was made. It may be CSV, .xlsx, JSON or iCalendar, and it never leaves your browser.
        </p>
      </div>
      <section class="card" aria-labelledby="log">
        <h2 id="log">Your log</h2>
        <FilePicker label="Open a log" open={open}>
          <button type="button" onClick={() => open(EXAMPLE)}>
            Load the example
          </button>
        </FilePicker>
        <Status job={preview} />
        {upload && preview.result && preview.state === 'idle' && (
          <LogForm
            name={upload.name}
            {...preview.result}
            capacity={upload === EXAMPLE ? EXAMPLE_OPTIONS.capacity : undefined}
            submit={setOptions}
          />
        )}
        <Status job={{ ...job, error: job.error && inFormWords(job.error) }} />
      </section>
      {job.result && (
        <div class="stack" aria-busy={job.state === 'running'}>
          <Report found={job.result} notes={job.result.notes.map(inFormWords)} />
        </div>
      )}
    </div>
  );
}
