import { readFileSync } from 'node:fs';
import { expect } from 'vitest';

const modules = import.meta.glob('../../packages/*/src/index.ts');
const load = (name) =>
  name.startsWith('@prophet/') ? modules[`../../packages/${name.slice(9)}/src/index.ts`]() : import(name);

/** What a comment promises, where a decimal stands for any number that rounds to it. */
function approximately(value) {
  if (typeof value === 'number' && !Number.isInteger(value))
    return expect.closeTo(value, String(value).split('.')[1].length);
  if (typeof value === 'number') return expect.closeTo(value, 9);
  if (Array.isArray(value)) return value.map(approximately);
  if (typeof value !== 'object' || value === null) return value;
  return expect.objectContaining(
    Object.fromEntries(Object.entries(value).map(([key, part]) => [key, approximately(part)])),
  );
}

/** Runs the `js` blocks of a Markdown file as one program. A line `expression; // => value` is an assertion. */
export async function runSnippets(url) {
  const blocks = [...readFileSync(url, 'utf8').matchAll(/^```js\n(.*?)^```/gms)].map((match) => match[1]);
  const code = blocks
    .join('\n')
    .replace(/^import (\{.*?\}) from ('.*?');/gms, 'var $1 = await load($2);')
    .replace(/^(.*); *\/\/ => (.*)$/gm, 'same($1, $2);');
  let assertions = 0;
  const same = (found, promised) => {
    assertions++;
    expect(ArrayBuffer.isView(found) ? [...found] : found).toEqual(approximately(promised));
  };
  await (async () => {}).constructor('load', 'same', code)(load, same);
  return assertions;
}
