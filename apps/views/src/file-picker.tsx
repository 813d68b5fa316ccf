import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';

export interface Upload {
  readonly name: string;
  readonly bytes: Uint8Array;
}

const MAX_BYTES = 200_000_000;

/** A place to drop or choose a file. */
export function FilePicker({
  label,
  open,
  minor,
  children,
}: {
  label: string;
  open(upload: Upload): void;
  /** Whether another button on the page matters more. */
  minor?: boolean;
  children?: ComponentChildren;
}) {
  const [over, setOver] = useState(false);
  const [error, setError] = useState<string>();
  async function read(file: File | undefined): Promise<void> {
    if (!file) return;
    if (file.size > MAX_BYTES)
      return setError(`${file.name} is above this page's limit of 200 MB. Use the command line for it.`);
    const buffer = await file.arrayBuffer().catch(() => undefined);
    setError(buffer ? undefined : `${file.name} could not be read. Choose a file, not a folder.`);
    if (buffer) open({ name: file.name, bytes: new Uint8Array(buffer) });
  }
  function drag(event: DragEvent): void {
    event.preventDefault();
    setOver(event.type === 'dragover');
    if (event.type === 'drop') void read(event.dataTransfer?.files[0]);
  }
  async function choose({ currentTarget: input }: { currentTarget: HTMLInputElement }): Promise<void> {
    await read(input.files?.[0]);
    input.value = ''; // The same file may be chosen again, once it is mended.
  }
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: dropping is an extra way to do what the input does
    <div class={over ? 'drop over' : 'drop'} onDragOver={drag} onDragLeave={drag} onDrop={drag}>
      <label class={minor ? 'button' : 'button primary'}>
        {label}
        <input type="file" class="unseen" onChange={choose} />
      </label>
      {children}
      <span class="muted">or drop a file here</span>
      {error && (
        <p class="error" role="alert">
          {error}
        </p>
      )}
    </div>
  );
}
