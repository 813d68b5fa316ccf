import { parseSettings, type Settings } from '@prophet/forecast/internal/settings';
import { FilePicker, type Upload } from '@prophet/views';
import { useRef, useState } from 'preact/hooks';
import hotel from '../../../../examples/hotel.csv?raw';
import { Notes } from './notes';
import { OneLog } from './one-log';

const EXAMPLE = { name: 'the example', bytes: new TextEncoder().encode(hotel) };
const NONE: Settings = {};

interface Opened {
  /** It counts the files, so that each starts afresh. */
  readonly number: number;
  readonly upload?: Upload;
  /** Settings to start from, and where they come from. */
  readonly saved?: { readonly source: string; readonly settings: Settings };
}

export function LogView() {
  const [{ number, upload, saved }, setOpened] = useState<Opened>({ number: 0 });
  const [fault, setFault] = useState<string>();
  const edits = useRef<Opened['saved']>(undefined);
  function open(news: Partial<Opened>): void {
    edits.current = undefined;
    setOpened((old) => ({ ...old, ...news, number: old.number + 1 }));
    setFault(undefined);
  }
  function load({ name, bytes }: Upload): void {
    try {
      const { $schema, ...settings } = parseSettings(bytes);
      open({ saved: { source: `of ${name}`, settings } });
    } catch (error) {
      setFault(`${name}: ${(error as Error).message}`);
    }
  }
  /** What was set for one export is kept for the next, as `prophet init` keeps it. */
  function edited(settings: Settings): void {
    if (upload !== EXAMPLE) edits.current = { source: `that you chose for ${upload?.name}`, settings };
  }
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
          <FilePicker label="Open a log" open={(next) => open({ upload: next, saved: edits.current ?? saved })}>
            <button type="button" onClick={() => open({ upload: EXAMPLE, saved: undefined })}>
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
        <Notes notes={saved ? [`The settings ${saved.source} are in use.`] : []} />
        <Notes notes={fault ? [fault] : []} kind="error" />
      </section>
      {upload && (
        <OneLog
          key={number}
          upload={upload}
          saved={saved?.settings ?? NONE}
          atOnce={upload === EXAMPLE}
          edited={edited}
        />
      )}
    </div>
  );
}
