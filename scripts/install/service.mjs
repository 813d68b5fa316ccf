import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { root } from './support.mjs';

/** Serves the example log from the command that is installed in a folder, sells a night, and opens the page. */
export async function tryService(folder) {
  const args = ['serve', join(root, 'examples/bookings.csv'), '--capacity', '8', '--port', '0'];
  const child = spawn(join(folder, 'node_modules/.bin/prophet'), args, {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  try {
    const [url] = await Promise.race([once(child.stdout, 'data'), exited]);
    const body = JSON.stringify({
      id: 'a',
      uses: [{ resource: 'default', from: '2026-11-03', to: '2026-11-04' }],
      value: 5000,
    });
    const response = await fetch(`${String(url).trim()}/v1/requests`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
    });
    assert.equal((await response.json()).accepted, true);
    assert.match(await (await fetch(String(url).trim())).text(), /Nightly floors/);
  } finally {
    child.kill();
  }
  assert.deepEqual(await exited, [0, null]);
}
