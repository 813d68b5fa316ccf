import { parseSettings, type Settings } from '@prophet/forecast/internal/settings';
import { FilePicker, type Upload } from '@prophet/views';
import { useState } from 'preact/hooks';
import hotel from '../../../../examples/hotel.csv?raw';
import { Notes } from './notes';
import { OneLog } from './one-log';

const EXAMPLE = { name: 'the example', bytes: new TextEncoder().encode(hotel) };
const NONE: Settings = {};

/** Settings, with the name of their own file or of the log that they were chosen for. */
interface Named {
  readonly name: string;
  readonly settings: Settings;
}

interface Opened {
  /** It counts the files, so that each starts afresh. */
  readonly number: number;
  readonly upload?: Upload;
  /** A settings file, which holds for every log. */
  readonly saved?: Named;
  /** What the user chose for an earlier log. It is only offered, since this one may be another business's. */
  readonly earlier?: Named;
  readonly usesEarlier?: boolean;
}

export function LogView() {
  const [{ number, upload, saved, earlier, usesEarlier }, setOpened] = useState<Opened>({ number: 0 });
  const [fault, setFault] = useState<string>();
  const [edits, setEdits] = useState<Named>();
  function open(news: Partial<Opened>): void {
    setOpened((old) => ({ ...old, usesEarlier: false, ...news, number: old.number + 1 }));
    setFault(undefined);
  }
  function load({ name, bytes }: Upload): void {
    try {
      const { $schema, ...settings } = parseSettings(bytes);
      open({ saved: { name, settings } });
    } catch (error) {
      setFault(`${name}: ${(error as Error).message}`);
    }
  }
  function edited(settings: Settings): void {
    if (upload && upload !== EXAMPLE) setEdits({ name: upload.name, settings });
  }
  const start = (usesEarlier ? earlier : saved)?.settings ?? NONE;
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
        <div class="pair">
          <FilePicker label="Open a log" open={(next) => open({ upload: next, earlier: edits })}>
            <button type="button" onClick={() => open({ upload: EXAMPLE, saved: undefined, earlier: undefined })}>
              Load the example
            </button>
          </FilePicker>
          <FilePicker label="Load saved settings" open={load} minor>
            {saved && (
              <button type="button" onClick={() => open({ saved: undefined })}>
                Forget them
              </button>
            )}
          </FilePicker>
        </div>
        <Notes notes={saved && !usesEarlier ? [`The settings of ${saved.name} are in use.`] : []} />
        {earlier && (
          <p>
            <button type="button" onClick={() => open({ usesEarlier: !usesEarlier })}>
              {usesEarlier ? 'Stop using' : 'Use'} what you chose for {earlier.name}
            </button>
          </p>
        )}
        <Notes notes={fault ? [fault] : []} kind="error" />
      </section>
      {upload && <OneLog key={number} upload={upload} saved={start} atOnce={upload === EXAMPLE} edited={edited} />}
    </div>
  );
}
