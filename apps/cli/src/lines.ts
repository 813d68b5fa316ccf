import { encodingOf } from '@prophet/core/internal/input';

/** A longer line would allow a larger bid, and let one request take more memory. */
export const MAX_LINE = 10_000_000;

/** The lines of a stream in UTF-8 or UTF-16, as many at a time as have come. One past the limit is null. */
export async function* readLines(stream: AsyncIterable<Uint8Array>): AsyncIterable<(string | null)[]> {
  let decoder: TextDecoder | undefined;
  let rest: string | null = '';
  const join = (start: string | null, end: string) =>
    start === null || start.length + end.length > MAX_LINE ? null : start + end;
  for await (const chunk of stream) {
    decoder ??= new TextDecoder(encodingOf(chunk));
    const [first, ...others] = decoder.decode(chunk, { stream: true }).split(/[\r\n]/);
    const lines: (string | null)[] = [join(rest, first), ...others];
    rest = lines.pop() as string | null;
    yield lines;
  }
  yield [join(rest, decoder?.decode() ?? '')];
}
