import { FilePicker, type Upload } from '@prophet/views';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import vanHire from '../../../../examples/van-hire.json';
import { SEEDS, SeedField } from '../parts/seed-field';
import { Solved } from '../parts/solved';
import { Status } from '../parts/status';
import { useJob } from '../worker/use-job';
import { decode, layOut, locate } from './text';

/** A longer text would make the editor slow. It is solved without being shown. */
const MAX_EDITED = 300_000;

export function EditorView({ start }: { start?: string }) {
  const [source, setSource] = useState<{ text: string | Uint8Array; name?: string }>();
  const [seed, setSeed] = useState(SEEDS.start);
  const area = useRef<HTMLTextAreaElement>(null);
  useEffect(() => setSource({ text: layOut(start ? JSON.parse(start) : vanHire) }), [start]);
  const job = useJob(
    'solve',
    useMemo(() => source && { text: source.text, seed }, [source, seed]),
  );
  const shown = typeof source?.text === 'string' && source.text.length <= MAX_EDITED ? source.text : undefined;
  const place = job.error && shown ? locate(job.error, shown) : undefined;

  const open = ({ name, bytes }: Upload) => setSource({ name, text: decode(bytes) });
  function showPlace(): void {
    const editor = area.current;
    if (!editor || !place) return;
    editor.focus();
    editor.setSelectionRange(place.from, place.to);
    editor.scrollTop = (place.line - 3) * Number.parseFloat(getComputedStyle(editor).lineHeight);
  }

  return (
    <div class="stack">
      <div class="intro">
        <h1>A problem file</h1>
        <p class="lead">
          Edit the forecast, or open one of your own: a selection problem or an auction. It is priced again as you type.
        </p>
      </div>
      <section class="card" aria-label="The file">
        <FilePicker label="Open a problem file" open={open} />
        <label class="field">
          {source?.name ?? 'Problem (JSON)'}
          <textarea
            ref={area}
            rows={14}
            wrap="off"
            spellcheck={false}
            value={shown ?? ''}
            placeholder={shown === undefined ? 'This file cannot be shown here. Typing replaces it.' : ''}
            aria-invalid={Boolean(job.error)}
            aria-describedby={job.error ? 'file-error' : undefined}
            onInput={(event) => setSource({ ...source, text: event.currentTarget.value })}
          />
        </label>
        <Status job={job} errorId="file-error" />
        <div class="row">
          {place && (
            <button type="button" class="primary" onClick={showPlace}>
              Go to line {place.line}
            </button>
          )}
          <SeedField seed={seed} change={setSeed} />
        </div>
      </section>
      <Solved job={job} />
    </div>
  );
}
