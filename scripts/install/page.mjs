// Runs a script as a page would: with none of Node's globals, and with the current folder as its site.
// usage: node page.mjs SCRIPT
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { createContext, runInContext } from 'node:vm';

const fileAt = (url) => readFileSync(basename(url));
const execute = (url) => runInContext(fileAt(url).toString(), page);

const page = createContext({
  ...{ atob, console, crypto, performance, setTimeout, clearTimeout, structuredClone },
  ...{ AbortController, TextDecoder, TextEncoder, URL },
  fetch: async (url) => new Response(fileAt(url), { headers: { 'content-type': 'application/wasm' } }),
  document: {
    currentScript: { tagName: 'SCRIPT', src: `file:///${process.argv[2]}` },
    getElementsByTagName: () => [],
    createElement: () => ({ setAttribute() {} }),
    head: {
      appendChild(script) {
        setTimeout(() => {
          execute(script.src);
          script.onload({ type: 'load' });
        });
      },
    },
  },
});
runInContext('globalThis.window = globalThis.self = globalThis', page);
execute(process.argv[2]);
