import { FilePicker, type Upload } from '@prophet/views';
import { useState } from 'preact/hooks';
import type { ImportReport } from '../imports/apply';
import { describeImport } from '../imports/report';
import { read } from './api';

export function Import({ done }: { done(): void }) {
  const [{ summary, warnings = [] }, setOutcome] = useState<{ summary?: string; warnings?: string[] }>({});
  async function send({ name, bytes }: Upload): Promise<void> {
    setOutcome({ summary: `Importing ${name}…` });
    try {
      setOutcome(describeImport(await read<ImportReport>('v1/imports', bytes)));
      done();
    } catch (error) {
      setOutcome({ warnings: [`${name}: ${(error as Error).message}`] });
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
    </section>
  );
}
