import { inFormWords } from './words';

export function Notes({ notes, kind = 'note' }: { notes: readonly string[]; kind?: 'note' | 'error' }) {
  return (
    <>
      {notes.map((note) => (
        <p class={kind} key={note} role={kind === 'error' ? 'alert' : undefined}>
          {inFormWords(note)}
        </p>
      ))}
    </>
  );
}
