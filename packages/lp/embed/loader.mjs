// Stands for the `highs` package in the built library. It imports nothing of Node's and looks for no file beside
// itself, so any bundler can take it anywhere.
import loadHighs from 'highs';

const { process } = globalThis;
const inNode = Boolean(process?.versions?.node) && process.type !== 'renderer';

function fromBase64(text) {
  if (inNode) return globalThis.Buffer.from(text, 'base64');
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}

/** The file at `address`, or the built-in copy. Before Node 20.16, only an import could reach the file system. */
async function binary(address) {
  const fs = address && process.getBuiltinModule?.('node:fs');
  if (fs) return fs.readFileSync(/^file:/.test(address) ? new URL(address) : address);
  return fromBase64((await import('highs/runtime')).default);
}

export default async function load(options) {
  const address = options.locateFile?.('highs.wasm');
  if (address && !inNode) return loadHighs(options);
  const compiled = await WebAssembly.compile(await binary(address));
  // highs 1.15.4 declares `wasmBinary` and `wasmModule`, but reads neither.
  return new Promise((resolve, reject) => {
    const instantiateWasm = (imports, receive) =>
      WebAssembly.instantiate(compiled, imports).then(receive).catch(reject);
    loadHighs({ ...options, instantiateWasm }).then(resolve, reject);
  });
}
