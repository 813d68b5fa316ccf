import { FilePicker, type Upload } from '@prophet/views';
import { useState } from 'preact/hooks';
import type { ImportReport } from '../imports/apply';
import { describeImport } from '../imports/report';
import { read } from './api';

const FORCE = '?force=true';

interface Outcome {
  readonly summary?: string;
  readonly warnings?: readonly string[];
  /** An export that seemed to be another business's. */
  readonly refused?: Upload;
}

export function Import({ done }: { done(): void }) {
  const [{ summary, warnings = [], refused }, setOutcome] = useState<Outcome>({});
  async function send(upload: Upload, query = ''): Promise<void> {
    setOutcome({ summary: `Importing ${upload.name}…` });
    try {
      setOutcome(describeImport(await read<ImportReport>(`v1/imports${query}`, upload.bytes)));
      done();
    } catch (error) {
      const { message } = error as Error;
      const warning = `${upload.name}: ${message.replace(`add ${FORCE}`, 'import it anyway')}`;
      setOutcome({ warnings: [warning], refused: message.includes(FORCE) ? upload : undefined });
    }
  }
  return (
    <section class="card" aria-labelledby="import">
      <h2 id="import">Bring the bookings up to date</h2>
      <FilePicker label="Import an export" open={send} />
      <p role="status" class={summary ? 'note' : 'muted'}>
        {summary ?? 'Only the rows that have changed are applied, so it is safe to send the same file twice.'}
      </p>
      {warnings.map((warning) => (
        <p class="error" role="alert" key={warning}>
          {warning}
        </p>
      ))}
      {refused && (
        <button type="button" onClick={() => send(refused, FORCE)}>
          Import it anyway
        </button>
      )}
    </section>
  );
}
