/** JSON with a line for each field, and for each agent. */
export function layOut(file: object): string {
  const write = (value: unknown) => JSON.stringify(value, null, 1).replace(/\n */g, ' ');
  const field = ([key, value]: [string, unknown]) =>
    `  "${key}": ${key === 'agents' ? `[\n${(value as unknown[]).map((agent) => `    ${write(agent)}`).join(',\n')}\n  ]` : write(value)}`;
  return `{\n${Object.entries(file)
    .filter(([key]) => key !== '$schema')
    .map(field)
    .join(',\n')}\n}\n`;
}

/** The text of a file in UTF-8 or UTF-16. Anything else stays as bytes, for the parser to refuse. */
export function decode(bytes: Uint8Array): string | Uint8Array {
  const encoding =
    bytes[0] === 0xff || bytes[1] === 0 ? 'utf-16le' : bytes[0] === 0xfe || bytes[0] === 0 ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, '\n');
  } catch {
    return bytes;
  }
}

/** The line that an error is about: the one it names, or else where its id or its key is written. */
export function locate(error: string, text: string): { line: number; from: number; to: number } | undefined {
  const lines = text.split('\n');
  const id = [...error.split(': ')[0].matchAll(/\((".*?")\)/g)].at(-1)?.[1];
  const key = /^unknown key (".*?")/.exec(error)?.[1] ?? `"${/^\w+/.exec(error)}"`;
  const holds = (content: string) =>
    id ? content.replace(/"id"\s*:\s*/g, '"id":').includes(`"id":${id}`) : content.includes(key);
  const line = Number(/^line (\d+)/.exec(error)?.[1] ?? 1 + (id ? lines.findLastIndex(holds) : lines.findIndex(holds)));
  if (line < 1 || line > lines.length) return undefined;
  const from = lines.slice(0, line - 1).reduce((length, content) => length + content.length + 1, 0);
  return { line, from, to: from + lines[line - 1].length };
}
